import { IntList, sharedArray } from '../../core/arrays.js';

/** A list of numbers for each node: node `n` has `values` from `first[n]` up to `first[n + 1]`. */
export interface NodeLists {
  first: Int32Array;
  values: Int32Array;
}

/** Gathers the nodes' lists in any order. Those that are done can be read while others are made. */
export class NodeListsBuilder {
  readonly start: Int32Array;
  readonly end: Int32Array;
  readonly pool = new IntList();

  constructor(nodeCount: number) {
    this.start = new Int32Array(nodeCount);
    this.end = new Int32Array(nodeCount);
  }

  /** What was pushed to `pool` since it had the length `start` becomes the node's list. */
  assign(node: number, start: number): void {
    this.start[node] = start;
    this.end[node] = this.pool.length;
  }

  /** Starts from finished lists. The builder must be new. */
  adopt({ first, values }: NodeLists): void {
    this.pool.append(values);
    this.start.set(first.subarray(0, -1));
    this.end.set(first.subarray(1));
  }

  finish(): NodeLists {
    const { start, end, pool } = this;
    const first = sharedArray(Int32Array, start.length + 1);
    for (let node = 0; node < start.length; node++) first[node + 1] = first[node] + end[node] - start[node];
    const values = sharedArray(Int32Array, first[start.length]);
    for (let node = 0, next = 0; node < start.length; node++) {
      for (let at = start[node]; at < end[node]; at++) values[next++] = pool.values[at];
    }
    return { first, values };
  }
}
