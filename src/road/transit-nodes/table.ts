import { sharedArray } from '../../core/arrays.js';
import { HubhopError } from '../../core/errors.js';
import { counted } from '../../core/text.js';
import { atNode, checkedWeight, MAX_WEIGHT } from '../graph/graph.js';
import type { Hierarchy } from '../hierarchy/hierarchy.js';
import { ManyToMany } from '../hierarchy/many-to-many.js';

/** The entry for a pair with no path. */
export const UNREACHABLE = MAX_WEIGHT + 1;
/** 2 GB. */
const MAX_ENTRIES = 500_000_000;

/** Which pairs of transit nodes a table holds. The nodes are in groups, and the table is made of whole blocks. */
export interface TableShape {
  /** By transit node, never falling. */
  group: Int32Array;
  groupCount: number;
  holds(fromGroup: number, toGroup: number): boolean;
}

/** The distances between transit nodes, which are numbered from 0 here. Read it with `entryAt`. */
export interface DistanceTable {
  costs: Int32Array;
  rowStart: Int32Array;
  group: Int32Array;
  groupCount: number;
  /** By pair of groups: what to add to a row's start and a column's number to find the entry. */
  blockShift: Int32Array;
}

/** Where the entry for a pair lies in `costs`. The table must hold the pair. */
export function entryAt({ rowStart, group, groupCount, blockShift }: DistanceTable, from: number, to: number): number {
  return rowStart[from] + blockShift[group[from] * groupCount + group[to]] + to;
}

export function toEntry(cost: number): number {
  return cost === Infinity ? UNREACHABLE : checkedWeight(cost);
}

export function allPairs(nodeCount: number): TableShape {
  return { group: new Int32Array(nodeCount), groupCount: 1, holds: () => true };
}

export function buildTable(hierarchy: Hierarchy, nodes: Int32Array, shape: TableShape): DistanceTable {
  const { group, groupCount } = shape;
  const groupStart = new Int32Array(groupCount + 1);
  for (const own of group) groupStart[own + 1]++;
  for (let own = 0; own < groupCount; own++) groupStart[own + 1] += groupStart[own];

  const blockShift = new Int32Array(groupCount * groupCount);
  const rowLength = new Int32Array(groupCount);
  const heldGroups = Array.from({ length: groupCount }, (): number[] => []);
  for (let from = 0; from < groupCount; from++) {
    for (let to = 0; to < groupCount; to++) {
      if (!shape.holds(from, to)) continue;
      heldGroups[from].push(to);
      blockShift[from * groupCount + to] = rowLength[from] - groupStart[to];
      rowLength[from] += groupStart[to + 1] - groupStart[to];
    }
  }
  const rowStart = new Int32Array(nodes.length);
  let size = 0;
  for (const [transit, own] of group.entries()) {
    rowStart[transit] = size;
    size += rowLength[own];
  }
  if (size > MAX_ENTRIES) {
    const problem = `${counted(nodes.length, 'transit node')} need a table of over 2 GB`;
    throw new HubhopError('limit', `${problem}: choose another method, or a smaller map.`);
  }

  const costs = sharedArray(Int32Array, size);
  const ends = Array.from(nodes, atNode);
  new ManyToMany(hierarchy).rows(ends, ends, (from, row) => {
    let at = rowStart[from];
    for (const held of heldGroups[group[from]]) {
      for (let to = groupStart[held]; to < groupStart[held + 1]; to++) {
        costs[at++] = toEntry(row.costs[to]);
      }
    }
  });
  return { costs, rowStart, group, groupCount, blockShift };
}
