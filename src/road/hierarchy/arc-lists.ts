import { IntList } from '../../core/arrays.js';
import { NONE } from '../graph/graph.js';

/** Where each field of an arc lies in its record. `HOPS` counts the graph's arcs inside it. */
export const NEIGHBOUR = 0;
export const WEIGHT = 1;
export const SECONDARY = 2;
export const VIA = 3;
export const HOPS = 4;
export const RECORD = 5;

/** Lists of arcs that grow and shrink, in one array. Node `n` has the records from `start[n]` up to `end[n]`. */
export class ArcLists {
  readonly start: Int32Array;
  readonly end: Int32Array;
  private readonly limit: Int32Array;
  private readonly pool: IntList;

  /** `first` is that of a `Star`, and says how much room each node gets to begin with. */
  constructor(first: Int32Array) {
    const starts = first.slice();
    for (let node = 0; node < starts.length; node++) starts[node] *= RECORD;
    this.start = starts.slice(0, -1);
    this.end = this.start.slice();
    this.limit = starts.subarray(1);
    this.pool = new IntList();
    this.pool.extend(first[first.length - 1] * RECORD);
  }

  /** Replaced when an arc is added. */
  get records(): Int32Array {
    return this.pool.values;
  }

  find(node: number, neighbour: number): number {
    const { records } = this;
    for (let at = this.start[node]; at < this.end[node]; at += RECORD) {
      if (records[at + NEIGHBOUR] === neighbour) return at;
    }
    return NONE;
  }

  /** Adds an arc, or keeps the better of it and the one that is there. */
  put(node: number, neighbour: number, weight: number, secondary: number, via: number, hops: number): void {
    let at = this.find(node, neighbour);
    if (at === NONE) at = this.append(node);
    else if ((weight - this.records[at + WEIGHT] || secondary - this.records[at + SECONDARY]) >= 0) return;
    const { records } = this;
    records[at + NEIGHBOUR] = neighbour;
    records[at + WEIGHT] = weight;
    records[at + SECONDARY] = secondary;
    records[at + VIA] = via;
    records[at + HOPS] = hops;
  }

  remove(node: number, neighbour: number): void {
    const { records } = this;
    const at = this.find(node, neighbour);
    this.end[node] -= RECORD;
    for (let field = 0; field < RECORD; field++) records[at + field] = records[this.end[node] + field];
  }

  private append(node: number): number {
    if (this.end[node] === this.limit[node]) {
      const size = this.end[node] - this.start[node];
      const room = 2 * size + RECORD;
      const moved = this.pool.extend(room);
      this.records.copyWithin(moved, this.start[node], this.end[node]);
      this.start[node] = moved;
      this.end[node] = moved + size;
      this.limit[node] = moved + room;
    }
    this.end[node] += RECORD;
    return this.end[node] - RECORD;
  }
}
