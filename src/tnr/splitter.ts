import { IntList } from '../core/arrays.js';
import { TripleInterner } from '../core/interner.js';
import type { Groundwork } from './groundwork.js';
import type { LaneSearch } from './lane-search.js';
import { MAX_RIDES, rowKey, withTrip } from './packing.js';
import { EMPTY_PATH } from './paths.js';
import type { PieceSet } from './pieces.js';

/** What the recorder needs of a split journey. `head` is -1 if the journey passes no transit node. */
export const SPLIT = { head: 0, headRow: 1, tailKey: 2, tail: 3, size: 4 } as const;

/**
 * Traces labels back to their journeys, and splits each at its first and last transit node. The origins of a batch are
 * neighbours and share most of their journeys, so each distinct journey is split only once.
 */
export class Splitter {
  /** `SPLIT.size` numbers for each distinct journey. Its tail has one index in `tailLinks` for each 32 links. */
  readonly splits = new IntList();
  /** Triples: the path, `withTrip(first node)`, the call first boarded. */
  readonly heads = new TripleInterner();
  /** Triples: a row key, 0, 0. */
  readonly headRows = new TripleInterner();

  /** Journeys up to a boarding. Triples: the journey up to the boarding before, the event of alighting, the event of boarding. */
  private readonly boardings = new TripleInterner();
  /** Triples: a boarding, the event of the final alighting, 0. */
  private readonly journeys = new TripleInterner();
  /** Triples: the number of rides, the event of a boarding, the lane. */
  private readonly traced = new TripleInterner();
  private readonly tracedBoarding = new IntList();
  private readonly board = new Int32Array(MAX_RIDES);
  private readonly alight = new Int32Array(MAX_RIDES);
  private readonly trip = new Int32Array(MAX_RIDES);

  constructor(
    private readonly groundwork: Groundwork,
    private readonly search: LaneSearch,
    private readonly pieces: PieceSet,
  ) {}

  /** Where in `splits` the journey of an arrival's novel label is. */
  split(rides: number, event: number, lane: number): number {
    const boarding = this.trace(rides, event, lane);
    const at = SPLIT.size * this.journeys.intern(boarding, event, 0);
    if (at === this.splits.length) {
      this.splits.extend(SPLIT.size, -1);
      this.listRides(rides, boarding, event);
      this.groundwork.layout.levels.some(({ nodesUpTo }) => this.cut(rides, nodesUpTo, at));
    }
    return at;
  }

  private trace(rides: number, event: number, lane: number): number {
    const { search, tracedBoarding } = this;
    const boardEvent = search.boardingOf(rides, event, lane);
    if (rides === 1) return this.boardings.intern(-1, -1, boardEvent);
    const memo = this.traced.intern(rides, boardEvent, lane);
    if (memo === tracedBoarding.length) {
      tracedBoarding.push(-1);
      const { steps, boardingStep } = this.groundwork.steps;
      const alightEvent =
        steps[2 * search.sourceOf(rides - 1, boardingStep[boardEvent], lane, search.label(rides, event, lane))];
      const boarding = this.boardings.intern(this.trace(rides - 1, alightEvent, lane), alightEvent, boardEvent);
      tracedBoarding.values[memo] = boarding;
    }
    return tracedBoarding.values[memo];
  }

  private listRides(rides: number, lastBoarding: number, lastEvent: number): void {
    const { eventCall } = this.groundwork.steps;
    const { values } = this.boardings.triples;
    let alightEvent = lastEvent;
    for (let ride = rides - 1, boarding = lastBoarding; ride >= 0; ride--, boarding = values[3 * boarding]) {
      this.board[ride] = eventCall[values[3 * boarding + 2]];
      this.alight[ride] = eventCall[alightEvent];
      this.trip[ride] = alightEvent - this.groundwork.network.firstDeparture[this.alight[ride]];
      alightEvent = values[3 * boarding + 1];
    }
  }

  /** Splits the listed rides at the nodes of one grid, and says whether they pass any. */
  private cut(rides: number, nodesUpTo: Int32Array, at: number): boolean {
    const { board, alight, trip, pieces } = this;
    let first = 0;
    while (first < rides && nodesUpTo[board[first]] === nodesUpTo[alight[first]]) first++;
    if (first === rides) return false;
    let last = rides - 1;
    while (nodesUpTo[board[last]] === nodesUpTo[alight[last]]) last--;
    const firstNode = nodesUpTo[board[first]];
    const lastNode = nodesUpTo[alight[last]] - 1;
    const entered = withTrip(firstNode, trip[first]);
    const left = withTrip(lastNode, trip[last]);

    // Staying on one trip at one node is no piece: queries know that by themselves.
    if (first < last || firstNode !== lastNode)
      pieces.middles.intern(this.changesBetween(EMPTY_PATH, first, last), entered, left);
    const headPath = this.changesBetween(pieces.paths.extend(EMPTY_PATH, -1, board[0]), 0, first);
    const tailPath = pieces.paths.extend(this.changesBetween(EMPTY_PATH, last, rides - 1), alight[rides - 1], -1);
    const { values } = this.splits;
    values[at + SPLIT.head] = this.heads.intern(headPath, entered, board[0]);
    values[at + SPLIT.headRow] = this.headRows.intern(rowKey(firstNode, first), 0, 0);
    values[at + SPLIT.tailKey] = rowKey(lastNode, rides - 1 - last);
    values[at + SPLIT.tail] = pieces.addTail(tailPath, left, withTrip(0, trip[rides - 1]));

    // A tail's words are always added together, so they follow each other.
    const { first: firstLink } = this.groundwork.targets.links;
    const port = this.groundwork.network.arrivalPort[alight[rides - 1]];
    for (let word = 1; 32 * word < firstLink[port + 1] - firstLink[port]; word++)
      pieces.addTail(tailPath, left, withTrip(word, trip[rides - 1]));
    return true;
  }

  private changesBetween(start: number, fromRide: number, toRide: number): number {
    let path = start;
    for (let ride = fromRide; ride < toRide; ride++)
      path = this.pieces.paths.extend(path, this.alight[ride], this.board[ride + 1]);
    return path;
  }
}
