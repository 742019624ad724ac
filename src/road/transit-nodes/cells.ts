import { type Groups, groupByKey } from '../../core/arrays.js';
import type { Positions } from '../graph/graph.js';

/** A grid of `size` × `size` cells over the nodes. Cells are numbered row by row. */
export interface Cells {
  size: number;
  /** By node. */
  column: Uint16Array;
  row: Uint16Array;
  nodesIn: Groups;
}

/** Cuts at quantiles, so that a dense city gets narrow strips and open country wide ones. */
function strips(coordinates: Float64Array, count: number): Uint16Array {
  const sorted = coordinates.slice().sort();
  const cuts = Array.from({ length: count - 1 }, (_, cut) => sorted[Math.floor(((cut + 1) * sorted.length) / count)]);
  return Uint16Array.from(coordinates, (coordinate) => cuts.findLastIndex((cut) => cut <= coordinate) + 1);
}

function toCells(size: number, column: Uint16Array, row: Uint16Array): Cells {
  const cellOfNode = Int32Array.from(column, (own, node) => row[node] * size + own);
  return { size, column, row, nodesIn: groupByKey(cellOfNode, size * size) };
}

export function layCells({ x, y }: Positions, size: number): Cells {
  return toCells(size, strips(x, size), strips(y, size));
}

/** Joins the cells two by two in each direction. */
export function coarsen({ size, column, row }: Cells): Cells {
  const halve = (strip: number): number => strip >> 1;
  return toCells(Math.ceil(size / 2), column.map(halve), row.map(halve));
}

export function cellOf({ size, column, row }: Cells, node: number): number {
  return row[node] * size + column[node];
}

/** The greater of the distances across and up, in cells. */
export function cellsApart({ size }: Cells, one: number, other: number): number {
  return Math.max(Math.abs((one % size) - (other % size)), Math.abs(Math.floor(one / size) - Math.floor(other / size)));
}
