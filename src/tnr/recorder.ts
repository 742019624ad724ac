import { IntList } from '../core/arrays.js';
import { accessSeconds, visitAccess } from '../search/journey.js';
import { BlockWriter } from './block-writer.js';
import type { Groundwork } from './groundwork.js';
import { departureOf, ENDS_INSTANT, LANES, RECORD, STEP_DETAIL_SHIFT } from './lane-format.js';
import { LaneMemo } from './lane-memo.js';
import type { LaneSearch } from './lane-search.js';
import { besideTrip, DAY_SLOTS, MAX_RIDES, rowKey, slotOf, timeFlags, tripOf } from './packing.js';
import { PieceSet, type Pieces } from './pieces.js';
import { SPLIT, Splitter } from './splitter.js';

/** Turns the optimal journeys of one batch of origins into pieces, keeping those that some query of the day can need. */
export class Recorder {
  private readonly pieces: PieceSet;
  private readonly splitter: Splitter;
  /** For each lane, one bit for each stop. */
  private readonly local: Int32Array[];
  /** For each head and lane, the departure from the origin, or -1 if the lane does not use it. */
  private readonly headDepartures = new IntList();
  /** For each flag cell of destinations, the time flags of each head row and lane. */
  private readonly headFlags: IntList[];
  /** The time flags of the destination in hand, by row key, and the keys that have any. */
  private readonly tailFlags: Uint16Array;
  private readonly flaggedKeys = new IntList();
  /** The results of `Splitter.split` in this round. */
  private readonly knownSplits: LaneMemo;
  private rides = 0;
  /** `slotOf` each time. */
  private readonly slots: Uint8Array;
  /** For each lane, the slot in which the next better journey to the destination in hand arrives. */
  private readonly nextSlot = new Uint8Array(LANES);
  /** The time flags of each lane of the record in hand. */
  private readonly laneFlags = new Int32Array(LANES);

  constructor(
    private readonly groundwork: Groundwork,
    private readonly search: LaneSearch,
    private readonly origins: readonly number[],
  ) {
    const { span, network, layout } = groundwork;
    this.pieces = new PieceSet(groundwork);
    this.splitter = new Splitter(groundwork, search, this.pieces);
    this.headFlags = Array.from({ length: layout.flagCellCount }, () => new IntList());
    this.tailFlags = new Uint16Array(MAX_RIDES * layout.nodeCall.length);
    this.knownSplits = new LaneMemo(network.arrivals.length);
    this.slots = new Uint8Array(span.end + span.horizon + 2).map((_, time) => slotOf(span, time));
    this.local = origins.map((origin) => {
      const local = new Int32Array((network.stopCount + 31) >> 5);
      visitAccess({ stops: [origin], seconds: [0], walksOn: true }, network.walksOut, (stop) => {
        local[stop >> 5] |= 1 << (stop & 31);
      });
      return local;
    });
  }

  /** Takes in the search's records for one destination, last first. */
  record(rides: number, destination: number, recordCount: number): void {
    const { flagCell } = this.groundwork.layout;
    const { first, slotSteps } = this.groundwork.steps;
    const { records } = this.search;
    const { local, flaggedKeys, tailFlags } = this;
    if (rides !== this.rides) this.knownSplits.clear();
    this.rides = rides;
    this.nextSlot.fill(DAY_SLOTS + 1);
    let wanted = 0;
    for (let lane = 0; lane < local.length; lane++)
      if (!(local[lane][destination >> 5] & (1 << (destination & 31)))) wanted |= 1 << lane;

    let slot = DAY_SLOTS + 1;
    for (let at = RECORD.size * (recordCount - 1); at >= 0 && wanted !== 0; at -= RECORD.size) {
      const improved = records[at + RECORD.improved] & wanted;
      if (improved === 0) continue;
      const step = first[destination] + records[at + RECORD.step];
      while (step < slotSteps[(DAY_SLOTS + 2) * destination + slot]) slot--;
      const needed = this.flagLanes(at, improved, slot);
      if (needed !== 0) wanted &= ~this.keepRecord(at, step, needed, destination);
      // Of the journeys that arrive before the day, only the last can be an answer.
      if (slot === 0) wanted &= ~improved;
    }

    for (let index = 0; index < flaggedKeys.length; index++) {
      const key = flaggedKeys.values[index];
      this.pieces.flagTail(destination, key, flagCell[this.origins[0]], tailFlags[key]);
      tailFlags[key] = 0;
    }
    flaggedKeys.length = 0;
  }

  finish(): Pieces {
    const { network, layout } = this.groundwork;
    const { paths } = this.pieces;
    const heads = this.splitter.heads.triples.values;
    const writer = new BlockWriter('heads', paths);
    for (const [lane, origin] of this.origins.entries()) {
      const from = { stops: [origin], seconds: [0], walksOn: true };
      for (let head = 0; LANES * head < this.headDepartures.length; head++) {
        const departure = this.headDepartures.values[LANES * head + lane];
        if (departure < 0) continue;
        const [path, entered, board] = [heads[3 * head], heads[3 * head + 1], heads[3 * head + 2]];
        const walking = accessSeconds(from, network.walksOut, network.callStop[board]) + paths.walking(path);
        writer.add(rowKey(besideTrip(entered), paths.changes(path)), departure, tripOf(entered), walking, path);
      }
      const flagsOf = (key: number): ((cell: number) => number) => {
        const at = LANES * this.splitter.headRows.intern(key, 0, 0) + lane;
        return (cell) => (at < this.headFlags[cell].length ? this.headFlags[cell].values[at] : 0);
      };
      this.pieces.heads.set(origin, writer.finishStop(layout.flagCellCount, flagsOf, this.local[lane]));
    }
    this.splitter.closeTails();
    return this.pieces.pieces();
  }

  /**
   * Fills in `laneFlags`, and returns the lanes that have any. A journey answers depart-at queries from just after the
   * departure that it improves on, and arrive-by queries until the next better one arrives.
   */
  private flagLanes(at: number, improved: number, arrivalSlot: number): number {
    const { records } = this.search;
    const { slots, nextSlot, laneFlags } = this;
    let needed = 0;
    for (let lanes = improved; lanes !== 0; lanes &= lanes - 1) {
      const lane = lowestLane(lanes);
      const departAt = timeFlags(
        slots[departureOf(records[at + RECORD.before + lane]) + 1],
        slots[departureOf(records[at + RECORD.after + lane])],
        false,
      );
      laneFlags[lane] = departAt | timeFlags(arrivalSlot, nextSlot[lane], true);
      nextSlot[lane] = arrivalSlot;
      if (laneFlags[lane] !== 0) needed |= 1 << lane;
    }
    return needed & records[at + RECORD.found];
  }

  /** Records the journeys of some lanes, and returns those in which the pair turns out to be local. */
  private keepRecord(at: number, step: number, needed: number, destination: number): number {
    const { search } = this;
    const { steps } = this.groundwork.steps;
    if (step === 0 || (steps[2 * step - 1] & ENDS_INSTANT) !== 0) return this.keep(at, step, needed, destination);
    // Several arrivals share the instant, and each lane may owe its label to another.
    let local = 0;
    for (let lanes = needed; lanes !== 0; lanes &= lanes - 1) {
      const lane = lowestLane(lanes);
      local |= this.keep(
        at,
        search.sourceOf(this.rides, step, lane, search.records[at + RECORD.after + lane]),
        1 << lane,
        destination,
      );
    }
    return local;
  }

  /** The same for lanes whose journeys all end with one step. */
  private keep(at: number, step: number, needed: number, destination: number): number {
    const { splitter, knownSplits, tailFlags, laneFlags } = this;
    const { steps, eventCall } = this.groundwork.steps;
    const headFlags = this.headFlags[this.groundwork.layout.flagCell[destination]];
    const event = steps[2 * step];
    const link = steps[2 * step + 1] >>> STEP_DETAIL_SHIFT;
    const word = this.groundwork.firstWord[eventCall[event]] + (link >> 5);
    const known = knownSplits.of(event);
    const splitOfLane = knownSplits.entries.values;
    let local = 0;
    for (let lanes = needed; lanes !== 0; lanes &= lanes - 1) {
      const lane = lowestLane(lanes);
      if (splitOfLane[known + lane] < 0)
        splitOfLane[known + lane] = this.split(event, lane, departureOf(this.search.records[at + RECORD.after + lane]));
      const split = splitOfLane[known + lane];
      const splits = splitter.splits.values;
      if (splits[split + SPLIT.head] < 0) {
        this.local[lane][destination >> 5] |= 1 << (destination & 31);
        local |= 1 << lane;
        continue;
      }
      const row = LANES * splits[split + SPLIT.headRow] + lane;
      if (row >= headFlags.length) headFlags.extend(LANES * splitter.headRows.size - headFlags.length);
      headFlags.values[row] |= laneFlags[lane];
      const key = splits[split + SPLIT.tailKey];
      if (tailFlags[key] === 0) this.flaggedKeys.push(key);
      tailFlags[key] |= laneFlags[lane];
      splitter.linkBits.values[splits[split + SPLIT.linkBits] + word] |= 1 << (link & 31);
    }
    return local;
  }

  /** Splits a lane's journey, and notes when the lane leaves for its head. */
  private split(event: number, lane: number, departure: number): number {
    const { splitter, headDepartures } = this;
    const split = splitter.split(this.rides, event, lane);
    const head = splitter.splits.values[split + SPLIT.head];
    if (head < 0) return split;
    if (LANES * head >= headDepartures.length)
      headDepartures.extend(LANES * splitter.heads.size - headDepartures.length, -1);
    headDepartures.values[LANES * head + lane] = departure;
    return split;
  }
}

function lowestLane(lanes: number): number {
  return 31 - Math.clz32(lanes & -lanes);
}
