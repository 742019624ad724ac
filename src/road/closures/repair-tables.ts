// Brings the tables of the `top` method up to date, after Antsfeld (2014), section 3.3. The thesis stores which entries
// each cell's roads serve. Here `ChangeBounds` tells that, and nothing is stored.
import { sharedCopy } from '../../core/arrays.js';
import { atNode, type Direction, type End, NONE } from '../graph/graph.js';
import { type Hierarchy, slotBetween } from '../hierarchy/hierarchy.js';
import { ManyToMany } from '../hierarchy/many-to-many.js';
import { AccessBuilder, COST, PAIR } from '../transit-nodes/access.js';
import type { TransitLevel } from '../transit-nodes/level.js';
import { type NodeLists, NodeListsBuilder } from '../transit-nodes/lists.js';
import type { RegionFilter } from '../transit-nodes/locality.js';
import { type DistanceTable, toEntry, UNREACHABLE } from '../transit-nodes/table.js';
import { inheritAccess, inheritRegions } from '../transit-nodes/top.js';
import type { ChangeBounds } from './bounds.js';

/** Works out again the rows and columns that have an entry whose path may have used a changed arc. */
function repairTable({ nodes, table }: TransitLevel, hierarchy: Hierarchy, bounds: ChangeBounds): DistanceTable {
  const onward = Float64Array.from(nodes, (node) => bounds.onward[hierarchy.rank[node]]);
  const isStaleRow = new Uint8Array(nodes.length);
  const isStaleColumn = new Uint8Array(nodes.length);
  for (let from = 0; from < nodes.length; from++) {
    const into = bounds.into[hierarchy.rank[nodes[from]]];
    for (let to = 0, at = table.rowStart[from]; to < nodes.length; to++, at++) {
      if (into + onward[to] > table.costs[at] || table.costs[at] === UNREACHABLE) continue;
      isStaleRow[from] = 1;
      isStaleColumn[to] = 1;
    }
  }
  const [rows, columns] = [isStaleRow, isStaleColumn].map((isStale) => [...nodes.keys()].filter((own) => isStale[own]));
  if (rows.length === 0) return table;
  const costs = sharedCopy(Int32Array, table.costs);
  const endsOf = (transit: number): End[] => atNode(nodes[transit]);
  new ManyToMany(hierarchy).rows(rows.map(endsOf), columns.map(endsOf), (row, found) => {
    const start = table.rowStart[rows[row]];
    for (let column = 0; column < columns.length; column++)
      costs[start + columns[column]] = toEntry(found.costs[column]);
  });
  return { ...table, costs };
}

/**
 * By rank: whether a node's lists must be made again. They must if its upward arcs changed, if it inherits from such a
 * node, or if a changed arc is so near that an access node may have been dropped for a way round by that arc.
 */
function staleRanks(
  level: TransitLevel,
  old: Hierarchy,
  hierarchy: Hierarchy,
  direction: Direction,
  toChange: Float64Array,
): Uint8Array {
  const { first, above, weight } = hierarchy[direction];
  const oldArcs = old[direction];
  const access = level[direction];
  const isStale = new Uint8Array(old.node.length);
  for (let rank = old.node.length - level.nodes.length - 1; rank >= 0; rank--) {
    if (first[rank + 1] - first[rank] !== oldArcs.first[rank + 1] - oldArcs.first[rank]) isStale[rank] = 1;
    for (let slot = first[rank]; slot < first[rank + 1] && !isStale[rank]; slot++) {
      const oldSlot = slotBetween(oldArcs, rank, above[slot]);
      const upper = old.node[above[slot]];
      const end = access.first[upper + 1];
      const dearestOffer = end > access.first[upper] ? weight[slot] + access.values[end - PAIR + COST] : -1;
      const hasChanged = oldSlot === NONE || oldArcs.weight[oldSlot] !== weight[slot];
      if (hasChanged || isStale[above[slot]] || toChange[rank] <= dearestOffer) isStale[rank] = 1;
    }
  }
  return isStale;
}

/** `level` is of the `top` method on `old`, and `hierarchy` is the repair of `old`. */
export function repairTop(
  level: TransitLevel,
  old: Hierarchy,
  hierarchy: Hierarchy,
  bounds: ChangeBounds,
): TransitLevel {
  const table = repairTable(level, hierarchy, bounds);
  const nodeCount = old.node.length;
  const repairLists = (direction: Direction, toChange: Float64Array): { access: NodeLists; regions: NodeLists } => {
    const isStale = staleRanks(level, old, hierarchy, direction, toChange);
    const access = new AccessBuilder(nodeCount, table, direction);
    const regions = new NodeListsBuilder(nodeCount);
    access.lists.adopt(level[direction]);
    // Regions that a node no longer climbs to stay in its list: that only makes a few more pairs local.
    regions.adopt((level.filter as RegionFilter)[direction]);
    const lastListedBy = new Int32Array(2 * nodeCount).fill(NONE);
    for (let rank = nodeCount - 1; rank >= 0; rank--) {
      if (!isStale[rank]) continue;
      inheritAccess(hierarchy, rank, access);
      inheritRegions(hierarchy, direction, rank, regions, lastListedBy);
    }
    return { access: access.lists.finish(), regions: regions.finish() };
  };
  const forward = repairLists('forward', bounds.into);
  const backward = repairLists('backward', bounds.onward);
  return {
    nodes: level.nodes,
    table,
    forward: forward.access,
    backward: backward.access,
    filter: { kind: 'regions', forward: forward.regions, backward: backward.regions },
  };
}
