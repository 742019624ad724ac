import { TripleInterner } from '../core/interner.js';
import type { Groundwork } from './groundwork.js';
import { LaneMemo } from './lane-memo.js';
import type { LaneSearch } from './lane-search.js';
import { MAX_RIDES } from './packing.js';

/** A journey's rides, as calls and trips. */
export interface Rides {
  board: Int32Array;
  alight: Int32Array;
  trip: Int32Array;
}

/**
 * Traces labels back to their journeys. A journey up to its last boarding gets a number, which is the same in every
 * lane that takes it: the origins of a batch are neighbours, and share most of their journeys.
 */
export class Tracer {
  /** Triples: the number of the boarding before, the event of alighting after that, and the event of this boarding. */
  private readonly boardings = new TripleInterner();
  /** For each number of rides, by the event of the boarding. */
  private readonly known: LaneMemo[];
  private readonly rides: Rides = {
    board: new Int32Array(MAX_RIDES),
    alight: new Int32Array(MAX_RIDES),
    trip: new Int32Array(MAX_RIDES),
  };

  constructor(
    private readonly groundwork: Groundwork,
    private readonly search: LaneSearch,
  ) {
    this.known = Array.from({ length: MAX_RIDES + 1 }, () => new LaneMemo(groundwork.network.arrivals.length));
  }

  /** The number of the last boarding of an arrival's novel label. */
  trace(rides: number, event: number, lane: number): number {
    const { search, boardings } = this;
    const { firstDeparture } = this.groundwork.network;
    const { steps, boardingStep, eventCall } = this.groundwork.steps;
    const trip = event - firstDeparture[eventCall[event]];
    const boardEvent = firstDeparture[search.boardingOf(rides, eventCall[event], trip, lane)] + trip;
    const memo = this.known[rides];
    const at = memo.of(boardEvent) + lane;
    if (memo.entries.values[at] >= 0) return memo.entries.values[at];
    const alightEvent =
      rides === 1
        ? -1
        : steps[2 * search.sourceOf(rides - 1, boardingStep[boardEvent], lane, search.label(rides, event, lane))];
    const boarding = boardings.intern(
      rides === 1 ? -1 : this.trace(rides - 1, alightEvent, lane),
      alightEvent,
      boardEvent,
    );
    memo.entries.values[at] = boarding;
    return boarding;
  }

  /** The rides of the journey that goes on from a boarding to an arrival. The next call overwrites them. */
  list(rides: number, lastBoarding: number, lastEvent: number): Rides {
    const { eventCall } = this.groundwork.steps;
    const { values } = this.boardings.triples;
    const { board, alight, trip } = this.rides;
    let alightEvent = lastEvent;
    for (let ride = rides - 1, boarding = lastBoarding; ride >= 0; ride--, boarding = values[3 * boarding]) {
      board[ride] = eventCall[values[3 * boarding + 2]];
      alight[ride] = eventCall[alightEvent];
      trip[ride] = alightEvent - this.groundwork.network.firstDeparture[alight[ride]];
      alightEvent = values[3 * boarding + 1];
    }
    return this.rides;
  }
}
