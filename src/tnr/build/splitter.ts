import { IntList } from '../../core/arrays.js';
import { TripleInterner } from '../../core/interner.js';
import { rowKey, withTrip } from '../packing.js';
import type { Groundwork } from './groundwork.js';
import { EMPTY_PATH, Paths } from './paths.js';
import type { Pieces } from './pieces.js';
import { type Rides, START, type Tracer } from './tracer.js';

/**
 * A split serves the journeys that go on from one start to any call from `firstCall` up to, but not including,
 * `endCall`: all have the same first and last node. `head` is -1 if they pass none. Such a journey's last walk is a bit
 * of `linkBits`, in the words from `linkBits + firstWord[its last call]`. `cell`, `lanes` and `times` belong to head-flags.ts.
 */
export const SPLIT = {
  head: 0,
  tailKey: 1,
  linkBits: 2,
  cell: 3,
  lanes: 4,
  times: 5,
  firstCall: 6,
  endCall: 7,
  next: 8,
  size: 9,
} as const;

/** Splits journeys at their first and last transit node, for one batch after another. */
export class Splitter {
  readonly paths: Paths;
  readonly splits = new IntList();
  /** Triples: the path, `withTrip(first node)`, the event first boarded. */
  readonly heads = new TripleInterner();
  /** Triples: a row key, 0, 0. */
  readonly headRows = new TripleInterner();
  readonly rowOfHead = new IntList();
  readonly linkBits = new IntList();

  private readonly middles = new TripleInterner();
  /** Tails without their end. Triples: the path, `withTrip(last node)`, the final trip's first event after that node. */
  private readonly openTails = new TripleInterner();
  /** For each open tail, `SPLIT.linkBits` and the call where its bits end. */
  private readonly openTailBits = new IntList();

  constructor(
    private readonly groundwork: Groundwork,
    private readonly tracer: Tracer,
  ) {
    this.paths = new Paths(groundwork.network);
  }

  clear(): void {
    for (const set of [this.paths, this.heads, this.headRows, this.middles, this.openTails]) set.clear();
    for (const list of [this.splits, this.rowOfHead, this.linkBits, this.openTailBits]) list.length = 0;
  }

  /** Where in `splits` the journey is that goes on from a start to an arrival. */
  split(start: number, event: number, call: number): number {
    const { splits } = this;
    const starts = this.tracer.starts.values;
    for (let at = starts[start + START.split]; at >= 0; at = splits.values[at + SPLIT.next]) {
      if (call >= splits.values[at + SPLIT.firstCall] && call < splits.values[at + SPLIT.endCall]) return at;
    }
    const at = splits.extend(SPLIT.size, -1);
    splits.values[at + SPLIT.next] = starts[start + START.split];
    starts[start + START.split] = at;
    this.fill(at, starts[start + START.rides], this.tracer.list(start, event, call));
    return at;
  }

  /** The batch's middles, and the tails whose last walks have been marked in `linkBits`. */
  finish(): Pick<Pieces, 'paths' | 'middles' | 'tails' | 'tailLinks'> {
    const { paths, openTailBits, linkBits } = this;
    const { firstWord, network, eventCall } = this.groundwork;
    const { values } = this.openTails.triples;
    const count = linkBits.view().reduce((sum, links) => sum + (links === 0 ? 0 : 1), 0);
    const [tails, tailLinks] = [new Int32Array(3 * count), new Int32Array(count)];
    for (let open = 0, tail = 0; open < this.openTails.size; open++) {
      const firstCall = eventCall[values[3 * open + 2]];
      const trip = values[3 * open + 2] - network.firstDeparture[firstCall];
      for (let call = firstCall; call < openTailBits.values[2 * open + 1]; call++) {
        for (let word = firstWord[call]; word < firstWord[call + 1]; word++) {
          const links = linkBits.values[openTailBits.values[2 * open] + word];
          if (links === 0) continue;
          tails[3 * tail] = paths.extend(values[3 * open], call, -1);
          tails[3 * tail + 1] = values[3 * open + 1];
          tails[3 * tail + 2] = withTrip(word - firstWord[call], trip);
          tailLinks[tail++] = links;
        }
      }
    }
    return { paths: paths.triples().slice(), middles: this.middles.triples.view().slice(), tails, tailLinks };
  }

  private fill(at: number, count: number, rides: Rides): void {
    const { network, layout } = this.groundwork;
    const { nodeCall } = layout;
    const board = rides.board[count - 1];
    const alight = rides.alight[count - 1];
    let firstCall = board + 1;
    let endCall = network.firstCall[network.callLine[board] + 1];
    for (const { nodesUpTo } of layout.levels) {
      const passed = nodesUpTo[alight];
      if (passed > nodesUpTo[board]) firstCall = Math.max(firstCall, nodeCall[passed - 1]);
      if (passed < nodesUpTo[endCall - 1]) endCall = nodeCall[passed];
      if (this.cut(at, count, rides, nodesUpTo, firstCall)) break;
    }
    this.splits.values[at + SPLIT.firstCall] = firstCall;
    this.splits.values[at + SPLIT.endCall] = endCall;
  }

  /** Splits the rides at the nodes of one grid, and says whether they pass any. */
  private cut(at: number, count: number, rides: Rides, nodesUpTo: Int32Array, firstCall: number): boolean {
    const { board, alight, trip } = rides;
    let first = 0;
    while (first < count && nodesUpTo[board[first]] === nodesUpTo[alight[first]]) first++;
    if (first === count) return false;
    let last = count - 1;
    while (nodesUpTo[board[last]] === nodesUpTo[alight[last]]) last--;
    const firstNode = nodesUpTo[board[first]];
    const lastNode = nodesUpTo[alight[last]] - 1;
    const entered = withTrip(firstNode, trip[first]);
    const left = withTrip(lastNode, trip[last]);

    // Staying on one trip at one node is no piece: queries know that by themselves.
    if (first < last || firstNode !== lastNode)
      this.middles.intern(this.changesBetween(EMPTY_PATH, rides, first, last), entered, left);
    const headPath = this.changesBetween(this.paths.extend(EMPTY_PATH, -1, board[0]), rides, 0, first);
    const { values } = this.splits;
    const head = this.heads.intern(headPath, entered, this.groundwork.network.firstDeparture[board[0]] + trip[0]);
    if (head === this.rowOfHead.length) this.rowOfHead.push(this.headRows.intern(rowKey(firstNode, first), 0, 0));
    values[at + SPLIT.head] = head;
    values[at + SPLIT.tailKey] = rowKey(lastNode, count - 1 - last);
    values[at + SPLIT.linkBits] = this.openTail(
      this.changesBetween(EMPTY_PATH, rides, last, count - 1),
      left,
      firstCall,
      trip[count - 1],
      nodesUpTo,
    );
    return true;
  }

  /** Makes room for the last walks from every call up to the line's next node, and returns `SPLIT.linkBits`. */
  private openTail(path: number, left: number, firstCall: number, trip: number, nodesUpTo: Int32Array): number {
    const { openTailBits } = this;
    const { network, layout, firstWord } = this.groundwork;
    const open = this.openTails.intern(path, left, network.firstDeparture[firstCall] + trip);
    if (2 * open === openTailBits.length) {
      const lineEnd = network.firstCall[network.callLine[firstCall] + 1];
      const endCall = nodesUpTo[firstCall] < nodesUpTo[lineEnd - 1] ? layout.nodeCall[nodesUpTo[firstCall]] : lineEnd;
      openTailBits.push(this.linkBits.extend(firstWord[endCall] - firstWord[firstCall]) - firstWord[firstCall]);
      openTailBits.push(endCall);
    }
    return openTailBits.values[2 * open];
  }

  private changesBetween(start: number, { board, alight }: Rides, fromRide: number, toRide: number): number {
    let path = start;
    for (let ride = fromRide; ride < toRide; ride++) path = this.paths.extend(path, alight[ride], board[ride + 1]);
    return path;
  }
}
