import { IntList } from '../core/arrays.js';
import { arrivalTime, NEVER } from '../model/network.js';
import { accessSeconds, visitAccess } from '../search/journey.js';
import { BlockWriter } from './block-writer.js';
import type { Groundwork } from './groundwork.js';
import { departureOf, ENDS_INSTANT, LANES, RECORD, STEP_DETAIL_SHIFT } from './lane-format.js';
import type { LaneSearch } from './lane-search.js';
import { besideTrip, MAX_RIDES, rowKey, timeFlags, tripOf } from './packing.js';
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
  /** For each event of this round, where its lanes are in `laneSplits`, which holds the results of `Splitter.split`. */
  private readonly eventSplits: Int32Array;
  private readonly laneSplits = new IntList();
  private rides = 0;
  /** For each lane, when the next better journey to the destination in hand arrives. */
  private readonly nextArrival = new Int32Array(LANES);

  constructor(
    private readonly groundwork: Groundwork,
    private readonly search: LaneSearch,
    private readonly origins: readonly number[],
  ) {
    const { network, layout } = groundwork;
    this.pieces = new PieceSet(groundwork);
    this.splitter = new Splitter(groundwork, search, this.pieces);
    this.headFlags = Array.from({ length: layout.flagCellCount }, () => new IntList());
    this.tailFlags = new Uint16Array(MAX_RIDES * layout.nodeCall.length);
    this.eventSplits = new Int32Array(network.arrivals.length);
    this.local = origins.map((origin) => {
      const local = new Int32Array((network.stopCount + 31) >> 5);
      visitAccess({ stops: [origin], seconds: [0], walksOn: true }, network.walksOut, (stop) => {
        local[stop >> 5] |= 1 << (stop & 31);
      });
      return local;
    });
  }

  /** Takes in the search's records for one destination. */
  record(rides: number, destination: number, recordCount: number): void {
    const { span, network, layout, targets } = this.groundwork;
    const { first, steps, eventCall } = this.groundwork.steps;
    const { records } = this.search;
    const { nextArrival } = this;
    if (rides !== this.rides) this.startRound(rides);
    let wanted = 0;
    for (let lane = 0; lane < this.local.length; lane++)
      if (!(this.local[lane][destination >> 5] & (1 << (destination & 31)))) wanted |= 1 << lane;
    nextArrival.fill(NEVER);

    for (let at = RECORD.size * (recordCount - 1); at >= 0 && wanted !== 0; at -= RECORD.size) {
      const step = first[destination] + records[at + RECORD.step];
      const call = eventCall[steps[2 * step]];
      const link = targets.links.first[network.arrivalPort[call]] + (steps[2 * step + 1] >>> STEP_DETAIL_SHIFT);
      const arrival =
        arrivalTime(network, call, steps[2 * step] - network.firstDeparture[call]) + targets.links.seconds[link];
      const alone = step === 0 || (steps[2 * step - 1] & ENDS_INSTANT) !== 0;
      const found = records[at + RECORD.found];
      for (let lanes = records[at + RECORD.improved] & wanted; lanes !== 0; lanes &= lanes - 1) {
        const lane = 31 - Math.clz32(lanes & -lanes);
        const supersededAt = nextArrival[lane];
        nextArrival[lane] = arrival;
        if (!(found & (1 << lane))) continue;
        const label = records[at + RECORD.after + lane];
        const times =
          timeFlags(span, departureOf(records[at + RECORD.before + lane]) + 1, departureOf(label), false) |
          timeFlags(span, arrival, supersededAt - 1, true);
        if (times === 0) continue;
        const source = alone ? step : this.search.sourceOf(rides, step, lane, label);
        if (this.keep(source, lane, departureOf(label), times, this.headFlags[layout.flagCell[destination]])) continue;
        this.local[lane][destination >> 5] |= 1 << (destination & 31);
        wanted &= ~(1 << lane);
      }
    }

    for (const key of this.flaggedKeys.view()) {
      this.pieces.flagTail(destination, key, layout.flagCell[this.origins[0]], this.tailFlags[key]);
      this.tailFlags[key] = 0;
    }
    this.flaggedKeys.length = 0;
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
    return this.pieces.pieces();
  }

  private startRound(rides: number): void {
    this.rides = rides;
    this.eventSplits.fill(-1);
    this.laneSplits.length = 0;
  }

  /** Records the journey that ends with a step. Returns false if it passes no transit node. */
  private keep(step: number, lane: number, departure: number, times: number, headFlags: IntList): boolean {
    const { eventSplits, laneSplits, headDepartures, tailFlags } = this;
    const { steps } = this.groundwork.steps;
    const event = steps[2 * step];
    if (eventSplits[event] < 0) eventSplits[event] = laneSplits.extend(LANES, -1);
    let at = laneSplits.values[eventSplits[event] + lane];
    const isNew = at < 0;
    if (isNew) {
      at = this.splitter.split(this.rides, event, lane);
      laneSplits.values[eventSplits[event] + lane] = at;
    }
    const splits = this.splitter.splits.values;
    if (splits[at + SPLIT.head] < 0) return false;
    if (isNew) {
      const head = LANES * splits[at + SPLIT.head] + lane;
      if (head >= headDepartures.length)
        headDepartures.extend(LANES * this.splitter.heads.size - headDepartures.length, -1);
      headDepartures.values[head] = Math.max(headDepartures.values[head], departure);
    }

    const row = LANES * splits[at + SPLIT.headRow] + lane;
    if (row >= headFlags.length) headFlags.extend(LANES * this.splitter.headRows.size - headFlags.length);
    headFlags.values[row] |= times;
    const key = splits[at + SPLIT.tailKey];
    if (tailFlags[key] === 0) this.flaggedKeys.push(key);
    tailFlags[key] |= times;
    const link = steps[2 * step + 1] >>> STEP_DETAIL_SHIFT;
    this.pieces.tailLinks.values[splits[at + SPLIT.tail] + (link >> 5)] |= 1 << (link & 31);
    return true;
  }
}
