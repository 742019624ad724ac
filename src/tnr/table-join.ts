import { IntList } from '../core/arrays.js';
import type { DaySpan } from '../model/day.js';
import { NEVER } from '../model/network.js';
import type { Optimum, Question } from '../search/journey.js';
import { AccessRows } from './access-rows.js';
import { HEADER, ROW } from './block.js';
import { changesOf, MAX_RIDES, nodeOf, slotOf, timeFlags } from './packing.js';
import type { Tables } from './tables.js';

/** A way through the middle table from a near row's node to a far node. `row` is -1 where both are one node. */
export const BRIDGE = { nearKey: 0, farNode: 1, block: 2, row: 3, changes: 4, trip: 5, size: 6 } as const;
/** A far row that was, when it was looked at, as good as any with its number of changes. */
export const HIT = { farRow: 0, changes: 1, time: 2, size: 3 } as const;

/**
 * Joins the rows of a query's two ends through the middle table. The near end is the one whose time is given. For
 * arrive-by that is the destination, and all times and trips are negated, so that less is better in both directions.
 */
export class TableJoin {
  readonly heads: AccessRows;
  readonly tails: AccessRows;
  /** What the latest join passed through, from which its journeys are read. */
  readonly bridges = new IntList();
  readonly hits = new IntList();

  /** Pairs: a row key of the near end, and the best trip that its rows reach. */
  private readonly entered = new IntList();
  /** By number of changes: the best trip at the far node in hand, and the best time at the far end. */
  private readonly trips = new Int32Array(MAX_RIDES);
  private readonly times = new Int32Array(MAX_RIDES);

  constructor(
    readonly tables: Tables,
    private readonly span: DaySpan,
    private readonly stopCount: number,
  ) {
    this.heads = new AccessRows(tables.heads, tables.layout);
    this.tails = new AccessRows(tables.tails, tables.layout);
  }

  /** The Pareto set, or undefined if the tables do not cover the question. */
  run(question: Question): Optimum[] | undefined {
    const { from, to, arriveBy, maxRides } = question;
    const sign = arriveBy ? -1 : 1;
    const flags = this.flagsFor(question);
    if (flags === 0 || maxRides > MAX_RIDES || !this.covers(question)) return undefined;
    this.heads.collect(from, to, flags);
    this.tails.collect(to, from, flags);
    this.enter(arriveBy ? this.tails : this.heads, (arriveBy ? to : from).seconds, sign * question.time, arriveBy);

    const { times } = this;
    const far = arriveBy ? this.heads : this.tails;
    for (let changes = 0; changes < MAX_RIDES; changes++) times[changes] = NEVER;
    this.bridges.length = 0;
    this.hits.length = 0;
    for (let index = 0; index < far.nodes.length; index++) {
      const node = far.nodes.values[index];
      if (this.bridge(node, arriveBy)) this.leave(far, node, (arriveBy ? from : to).seconds, arriveBy);
    }

    const optima: Optimum[] = [];
    let best = sign * question.limit + 1;
    for (let changes = 0; changes < maxRides; changes++) {
      if (times[changes] >= best) continue;
      best = times[changes];
      optima.push({ rides: changes + 1, time: arriveBy ? 0 - best : best });
    }
    return optima;
  }

  /** The flags of the times at which the rider is at the near end's stops, or 0 if one lies outside the day. */
  private flagsFor({ from, to, time, arriveBy }: Question): number {
    const { seconds } = arriveBy ? to : from;
    let flags = 0;
    for (let index = 0; index < seconds.length; index++) {
      const atStop = arriveBy ? time - seconds[index] : time + seconds[index];
      const slot = slotOf(this.span, atStop);
      const flag = timeFlags(slot, slot, arriveBy);
      if (flag === 0) return 0;
      flags |= flag;
    }
    return flags;
  }

  /** The locality filter: every origin must be built, and no pair local. */
  private covers({ from, to }: Question): boolean {
    const { heads, tails } = this.tables;
    for (const origin of from.stops) {
      if (heads.block(origin) < 0) return false;
      const local = heads.blockEnd(origin) - ((this.stopCount + 31) >> 5);
      for (const stop of to.stops)
        if (heads.words[local + (stop >> 5)] & (1 << (stop & 31)) || tails.block(stop) < 0) return false;
    }
    return from.stops.length > 0 && to.stops.length > 0;
  }

  private enter(near: AccessRows, seconds: readonly number[], time: number, backward: boolean): void {
    const { entered } = this;
    entered.length = 0;
    for (let index = 0; index < near.nodes.length; index++) {
      const nodeStart = entered.length;
      for (let row = near.first(near.nodes.values[index]); row >= 0; row = near.next(row)) {
        const trip = near.cross(row, time + seconds[near.place(row)], backward);
        if (trip === NEVER) continue;
        let at = nodeStart;
        while (at < entered.length && entered.values[at] !== near.key(row)) at += 2;
        if (at === entered.length) {
          entered.push(near.key(row));
          entered.push(trip);
        } else if (trip < entered.values[at + 1]) entered.values[at + 1] = trip;
      }
    }
  }

  /** Finds the best trips at a far node, and says whether there are any. */
  private bridge(farNode: number, backward: boolean): boolean {
    const { entered, trips } = this;
    const { middles } = this.tables;
    const { words } = middles;
    const bridgesBefore = this.bridges.length;
    for (let changes = 0; changes < MAX_RIDES; changes++) trips[changes] = NEVER;
    for (let at = 0; at < entered.length; at += 2) {
      const nearKey = entered.values[at];
      const trip = entered.values[at + 1];
      if (nodeOf(nearKey) === farNode) this.addBridge(nearKey, farNode, -1, -1, changesOf(nearKey), trip);
      const block = middles.block(backward ? farNode : nodeOf(nearKey));
      if (block < 0) continue;
      const lastNode = backward ? nodeOf(nearKey) : farNode;
      const group = block + HEADER.groups + (lastNode & (words[block + HEADER.groupCount] - 1));
      for (let row = block + words[group]; row < block + words[group + 1]; row += ROW.size) {
        const changes = changesOf(nearKey) + changesOf(words[row + ROW.key]);
        if (nodeOf(words[row + ROW.key]) !== lastNode || changes >= MAX_RIDES) continue;
        this.addBridge(nearKey, farNode, block, row, changes, middles.cross(block, row, trip, backward));
      }
    }
    return this.bridges.length > bridgesBefore;
  }

  private addBridge(nearKey: number, farNode: number, block: number, row: number, changes: number, trip: number): void {
    if (trip === NEVER) return;
    const { bridges, trips } = this;
    if (trip < trips[changes]) trips[changes] = trip;
    bridges.push(nearKey);
    bridges.push(farNode);
    bridges.push(block);
    bridges.push(row);
    bridges.push(changes);
    bridges.push(trip);
  }

  private leave(far: AccessRows, node: number, seconds: readonly number[], backward: boolean): void {
    const { trips, times, hits } = this;
    for (let row = far.first(node); row >= 0; row = far.next(row)) {
      const ownChanges = changesOf(far.key(row));
      let bestTrip = NEVER;
      for (let changes = ownChanges; changes < MAX_RIDES; changes++) {
        if (trips[changes - ownChanges] >= bestTrip) continue;
        bestTrip = trips[changes - ownChanges];
        const atStop = far.cross(row, bestTrip, backward);
        const time = atStop + seconds[far.place(row)];
        if (atStop === NEVER || time > times[changes]) continue;
        times[changes] = time;
        hits.push(row);
        hits.push(changes);
        hits.push(time);
      }
    }
  }
}
