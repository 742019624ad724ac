import { IntList } from '../core/arrays.js';
import type { Endpoint } from '../search/journey.js';
import { HEADER, ROW, type Table } from './block.js';
import type { Layout } from './layout.js';
import { nodeOf } from './packing.js';

const BLOCK = 0;
const AT = 1;
const KEY = 2;
const PLACE = 3;
const NEXT = 4;
const SIZE = 5;

/** The rows of one end of a query that its flags let through, listed by transit node. */
export class AccessRows {
  /** The distinct nodes. */
  readonly nodes = new IntList();
  private readonly rows = new IntList();
  private readonly firstOfNode: Int32Array;

  constructor(
    readonly table: Table,
    private readonly layout: Layout,
  ) {
    this.firstOfNode = new Int32Array(layout.nodeCall.length).fill(-1);
  }

  /** Lists the rows of `own` that are flagged for one of the times and for a cell of `other`. */
  collect(own: Endpoint, other: Endpoint, times: number): void {
    const { nodes } = this;
    const { flagCell } = this.layout;
    for (let index = 0; index < nodes.length; index++) this.firstOfNode[nodes.values[index]] = -1;
    nodes.length = 0;
    this.rows.length = 0;
    for (let index = 0; index < other.stops.length; index++) {
      const cell = flagCell[other.stops[index]];
      let earlier = 0;
      while (flagCell[other.stops[earlier]] !== cell) earlier++;
      if (earlier < index) continue;
      for (let place = 0; place < own.stops.length; place++)
        this.collectCell(this.table.block(own.stops[place]), place, cell, times);
    }
  }

  /** The first row of the node at a place in `nodes`. */
  first(place: number): number {
    return this.firstOfNode[this.nodes.values[place]];
  }

  /** The next row of the same node, or -1. */
  next(row: number): number {
    return this.rows.values[row + NEXT];
  }

  block(row: number): number {
    return this.rows.values[row + BLOCK];
  }

  /** Where the row is in the table. */
  at(row: number): number {
    return this.rows.values[row + AT];
  }

  key(row: number): number {
    return this.rows.values[row + KEY];
  }

  /** The index of the row's stop in its endpoint. */
  place(row: number): number {
    return this.rows.values[row + PLACE];
  }

  /** To be called before the rows are crossed one by one. */
  warm(): void {
    this.table.warmRows(this.rows, BLOCK, AT, SIZE);
  }

  cross(row: number, value: number, backward: boolean): number {
    return this.table.cross(this.block(row), this.at(row), value, backward);
  }

  private collectCell(block: number, place: number, cell: number, times: number): void {
    const { words } = this.table;
    const { rows, firstOfNode } = this;
    const firstRow = block + words[block + HEADER.rows];
    const end = block + words[block + HEADER.groups + cell + 1];
    for (let flag = block + words[block + HEADER.groups + cell]; flag < end; flag++) {
      if ((words[flag] & times) === 0) continue;
      const at = firstRow + ROW.size * (words[flag] >> 16);
      const key = words[at + ROW.key];
      const node = nodeOf(key);
      if (firstOfNode[node] < 0) this.nodes.push(node);
      const row = rows.length;
      rows.push(block);
      rows.push(at);
      rows.push(key);
      rows.push(place);
      rows.push(firstOfNode[node]);
      firstOfNode[node] = row;
    }
  }
}
