import { readFileSync } from 'node:fs';
import { membersOf } from '../core/arrays.js';
import { HubhopError } from '../core/errors.js';
import { compiledFile } from '../core/pool.js';
import type { DaySpan } from '../model/day.js';
import { MAX_TRIPS_PER_LINE } from '../model/lines.js';
import { arrivalEvent, departureTime, type Network } from '../model/network.js';
import { visitAccess } from '../search/journey.js';
import { afterWalking, BOARDS, firstLabel, isNovel, LANES, RECORD, WALK_MASK } from './lane-format.js';
import { MAX_RIDES } from './packing.js';
import type { Steps } from './steps.js';
import type { Targets } from './targets.js';

/** Node has WebAssembly, but its types come only with the browser's. */
declare const WebAssembly: {
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernel };
};

/** See kernel/lanes.ts. */
interface Kernel {
  rideLine(
    firstEvent: number,
    callCount: number,
    tripCount: number,
    boardingsAt: number,
    indexAt: number,
    boardedAt: number,
    scratchAt: number,
    marksAt: number,
    poolSize: number,
  ): number;
  sweepTarget(
    stepsAt: number,
    stepCount: number,
    indexAt: number,
    roundAt: number,
    boardingsAt: number,
    lineMarksAt: number,
    recordsAt: number,
    dayEndLabel: number,
  ): number;
}

const PAGE_BYTES = 1 << 16;
const MEMORY_BYTES = 2 ** 32 - PAGE_BYTES;
const VECTOR_BYTES = 4 * LANES;
const RESERVED_VECTORS = 3;

function tooLarge(): HubhopError {
  return new HubhopError(
    'limit',
    'The network is too large for tables: the search from 16 origins needs more than 4 GB.',
  );
}

function widestGap(first: Int32Array): number {
  return first.reduce((widest, start, index) => (index === 0 ? 0 : Math.max(widest, start - first[index - 1])), 0);
}

/**
 * Finds every optimal journey from 16 origins at once, for all departure times. Each arrival event gets a label for each
 * origin and number of rides: the latest departure that reaches it, and then the least walking. Such labels extend
 * exactly, so a round is two passes with no queue: along each line's trips, and through each target's steps.
 */
export class LaneSearch {
  /** The records of the stop that `run` is reporting. */
  readonly records: Int32Array;

  private readonly kernel: Kernel;
  /** Vectors of labels. */
  private readonly pool: Int32Array;
  private poolSize = RESERVED_VECTORS;
  /** For each number of rides, the pool's first vector of that round. */
  private readonly roundStart = new Int32Array(MAX_RIDES + 1);
  /** For each number of rides, each event's vector in the pool. An event with nothing new keeps that of the round before. */
  private readonly indexes: Int32Array[];
  /** For each number of rides and each event, numbered as in `arrivals`, the lanes that do best to board there. */
  private readonly boarded: Uint16Array[];
  /** For each event, the labels that can board its departure in the next round. */
  private readonly boardings: Uint32Array;
  private readonly lineMarks: Uint8Array;
  private readonly callMarks: Uint8Array;
  private readonly lineScratch: Uint8Array;
  private readonly targetSteps: Int32Array;
  private readonly targetMarks: Uint8Array;

  /** `order` lists the targets so that neighbours are near each other, which keeps their events in the cache. */
  constructor(
    private readonly span: DaySpan,
    private readonly network: Network,
    private readonly targets: Targets,
    private readonly steps: Steps,
    private readonly order: Int32Array,
  ) {
    const events = network.arrivals.length;
    const [mostCalls, mostSteps] = [widestGap(network.firstCall), widestGap(steps.first)];
    const sizes = [
      4 * events * (MAX_RIDES + 1),
      2 * events * (MAX_RIDES + 1),
      VECTOR_BYTES * events,
      network.tripCount.length,
      mostCalls,
      VECTOR_BYTES * MAX_TRIPS_PER_LINE,
      8 * mostSteps,
      4 * RECORD.size * (mostSteps + 2),
    ];
    const aligned = sizes.map((bytes) => Math.ceil(bytes / VECTOR_BYTES) * VECTOR_BYTES);
    const fixedBytes = aligned.reduce((sum, bytes) => sum + bytes, 0);
    const poolBytes = Math.min(MEMORY_BYTES - fixedBytes, VECTOR_BYTES * (RESERVED_VECTORS + 1 + MAX_RIDES * events));
    if (poolBytes < VECTOR_BYTES * events) throw tooLarge();
    const memory = new WebAssembly.Memory({ initial: Math.ceil((poolBytes + fixedBytes) / PAGE_BYTES) });
    const module = new WebAssembly.Module(readFileSync(compiledFile('tnr/lanes.wasm')));
    this.kernel = new WebAssembly.Instance(module, { env: { memory } }).exports;

    const { buffer } = memory;
    const [indexes, boarded, boardings, lineMarks, callMarks, lineScratch, targetSteps, records] = aligned.map(
      (_, part) => aligned.slice(0, part).reduce((sum, bytes) => sum + bytes, poolBytes),
    );
    this.pool = new Int32Array(buffer, 0, poolBytes / 4);
    this.indexes = Array.from(
      { length: MAX_RIDES + 1 },
      (_, rides) => new Int32Array(buffer, indexes + 4 * events * rides, events),
    );
    this.boarded = this.indexes.map((_, rides) => new Uint16Array(buffer, boarded + 2 * events * rides, events));
    this.boardings = new Uint32Array(buffer, boardings, LANES * events);
    this.lineMarks = new Uint8Array(buffer, lineMarks, network.tripCount.length);
    this.callMarks = new Uint8Array(buffer, callMarks, mostCalls);
    this.lineScratch = new Uint8Array(buffer, lineScratch, VECTOR_BYTES * MAX_TRIPS_PER_LINE);
    this.targetSteps = new Int32Array(buffer, targetSteps, 2 * mostSteps);
    this.records = new Int32Array(buffer, records, RECORD.size * (mostSteps + 2));
    this.targetMarks = new Uint8Array(targets.count);
  }

  /** Calls `report` for each number of rides and each stop that has optimal journeys with that many. */
  run(origins: readonly number[], report: (rides: number, stop: number, recordCount: number) => void): void {
    this.poolSize = RESERVED_VECTORS;
    for (const [lane, origin] of origins.entries()) this.leave(origin, lane);
    for (let rides = 1; rides <= MAX_RIDES && this.lineMarks.includes(1); rides++) {
      this.rideLines(rides);
      this.sweepTargets(rides, report);
    }
    if (this.lineMarks.includes(1)) this.boardings.fill(0);
    this.lineMarks.fill(0);
  }

  label(rides: number, event: number, lane: number): number {
    return this.pool[LANES * this.indexes[rides][event] + lane];
  }

  /** The call at which the rider of an arrival's novel label boarded. */
  boardingOf(rides: number, call: number, trip: number, lane: number): number {
    const boarded = this.boarded[rides];
    const offset = arrivalEvent(this.network, call, trip) - call;
    let board = call - 1;
    while ((boarded[offset + board] & (1 << lane)) === 0) board--;
    return board;
  }

  /** The last step, at or before `step`, whose arrival gave a novel label to the target. */
  sourceOf(rides: number, step: number, lane: number, label: number): number {
    const { steps } = this.steps;
    const { pool } = this;
    const index = this.indexes[rides];
    for (let source = step; source >= 0; source--) {
      const detail = steps[2 * source + 1];
      if (detail & BOARDS) continue;
      const vector = index[steps[2 * source]];
      if (vector < this.roundStart[rides]) continue;
      const arrived = pool[LANES * vector + lane];
      if (afterWalking(arrived, detail & WALK_MASK) === label && isNovel(arrived)) return source;
    }
    throw new Error('A label has no source');
  }

  private leave(origin: number, lane: number): void {
    const lastTime = this.span.end + this.span.horizon;
    const { network, boardings } = this;
    visitAccess({ stops: [origin], seconds: [0], walksOn: true }, network.walksOut, (stop, walking) => {
      for (const port of membersOf(network.portsAt, stop)) {
        for (const call of membersOf(network.boardings, port)) {
          const line = network.callLine[call];
          this.lineMarks[line] = 1;
          for (let trip = 0; trip < network.tripCount[line]; trip++) {
            const departure = departureTime(network, call, trip) - walking;
            if (departure >= 0 && departure <= lastTime)
              boardings[LANES * (network.firstDeparture[call] + trip) + lane] = firstLabel(departure, walking);
          }
        }
      }
    });
  }

  private rideLines(rides: number): void {
    const { firstCall, tripCount, firstDeparture, arrivalPort } = this.network;
    const { first, to } = this.targets.links;
    const { lineMarks, callMarks, targetMarks } = this;
    const index = this.indexes[rides];
    index.set(this.indexes[rides - 1]);
    this.roundStart[rides] = this.poolSize;
    for (let line = lineMarks.indexOf(1); line >= 0; line = lineMarks.indexOf(1, line)) {
      lineMarks[line] = 0;
      const callCount = firstCall[line + 1] - firstCall[line];
      if (LANES * (this.poolSize + callCount * tripCount[line]) > this.pool.length) throw tooLarge();
      this.poolSize = this.kernel.rideLine(
        firstDeparture[firstCall[line]],
        callCount,
        tripCount[line],
        this.boardings.byteOffset,
        index.byteOffset,
        this.boarded[rides].byteOffset,
        this.lineScratch.byteOffset,
        callMarks.byteOffset,
        this.poolSize,
      );
      for (let position = 1; position < callCount; position++) {
        const port = arrivalPort[firstCall[line] + position];
        if (port < 0 || !callMarks[position]) continue;
        for (let link = first[port]; link < first[port + 1]; link++) targetMarks[to[link]] = 1;
      }
    }
  }

  private sweepTargets(rides: number, report: (rides: number, stop: number, recordCount: number) => void): void {
    const { first, steps } = this.steps;
    for (const target of this.order) {
      if (!this.targetMarks[target]) continue;
      this.targetMarks[target] = 0;
      this.targetSteps.set(steps.subarray(2 * first[target], 2 * first[target + 1]));
      const recordCount = this.kernel.sweepTarget(
        this.targetSteps.byteOffset,
        first[target + 1] - first[target],
        this.indexes[rides].byteOffset,
        VECTOR_BYTES * this.roundStart[rides],
        this.boardings.byteOffset,
        this.lineMarks.byteOffset,
        this.records.byteOffset,
        firstLabel(this.span.end, WALK_MASK),
      );
      if (recordCount > 0 && target < this.network.stopCount) report(rides, target, recordCount);
    }
  }
}
