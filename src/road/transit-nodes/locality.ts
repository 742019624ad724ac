import type { NodeLists } from './lists.js';

/** Near means that the two nodes' cells are at most `reach` apart, both across and up. */
export interface GridFilter {
  kind: 'grid';
  /** By node. */
  column: Uint16Array;
  row: Uint16Array;
  reach: number;
}

/** Near means that the source's forward list and the target's backward list, both ascending, share a region. */
export interface RegionFilter {
  kind: 'regions';
  forward: NodeLists;
  backward: NodeLists;
}

/** Tells the pairs that a level cannot answer. It may call too many pairs near, but never too few. */
export type LocalityFilter = GridFilter | RegionFilter;

function shareRegion({ forward, backward }: RegionFilter, source: number, target: number): boolean {
  let here = forward.first[source];
  let there = backward.first[target];
  const hereEnd = forward.first[source + 1];
  const thereEnd = backward.first[target + 1];
  while (here < hereEnd && there < thereEnd) {
    const difference = forward.values[here] - backward.values[there];
    if (difference === 0) return true;
    if (difference < 0) here++;
    else there++;
  }
  return false;
}

export function isLocal(filter: LocalityFilter, source: number, target: number): boolean {
  switch (filter.kind) {
    case 'grid': {
      const { column, row, reach } = filter;
      return Math.abs(column[source] - column[target]) <= reach && Math.abs(row[source] - row[target]) <= reach;
    }
    case 'regions':
      return shareRegion(filter, source, target);
  }
}
