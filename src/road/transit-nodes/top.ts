// Transit nodes from the top of a contraction hierarchy, after Arz, Luxen and Sanders (2013).
import { atNode, type Direction, NONE, type WeightedGraph } from '../graph/graph.js';
import type { Hierarchy } from '../hierarchy/hierarchy.js';
import { Dijkstra } from '../searches/dijkstra.js';
import { type AccessBuilder, COST, PAIR, TRANSIT } from './access.js';
import type { LevelPlan } from './level.js';
import { type NodeLists, NodeListsBuilder } from './lists.js';

/** The table then takes 4 × 6² bytes for each node of the graph, whatever its size. */
const TRANSIT_NODES_PER_ROOT = 6;

/** Gives each node the number of the transit node that it reaches soonest, and those that reach none one of their own. */
function voronoiRegions(network: WeightedGraph, nodes: Int32Array): Int32Array {
  const region = Int32Array.from({ length: network.graph.nodeCount }, (_, node) => nodes.length + node);
  for (const [transit, node] of nodes.entries()) region[node] = transit;
  const search = new Dijkstra(network, 'backward');
  search.start(Array.from(nodes).flatMap(atNode));
  for (let node = search.settle(); node !== NONE; node = search.settle()) {
    const arc = search.labels.parent[node];
    if (arc !== NONE) region[node] = region[network.graph.head[arc]];
    search.expand(node);
  }
  return region;
}

/** Adds to a node's regions those of the nodes above it. `lastListedBy` is scratch space, by region. */
export function inheritRegions(
  hierarchy: Hierarchy,
  direction: Direction,
  rank: number,
  lists: NodeListsBuilder,
  lastListedBy: Int32Array,
): void {
  const { first, above } = hierarchy[direction];
  const { pool } = lists;
  const node = hierarchy.node[rank];
  const start = pool.length;
  for (let slot = first[rank]; slot <= first[rank + 1]; slot++) {
    const giver = slot < first[rank + 1] ? hierarchy.node[above[slot]] : node;
    for (let at = lists.start[giver]; at < lists.end[giver]; at++) {
      const touched = pool.values[at];
      if (lastListedBy[touched] !== node) pool.push(touched);
      lastListedBy[touched] = node;
    }
  }
  pool.values.subarray(start, pool.length).sort();
  lists.assign(node, start);
}

/**
 * The regions that a climb from each node can touch below the transit nodes. A shortest path that misses the transit
 * nodes has its peak in the climbs from both its ends, so the two lists share that peak's region.
 */
function regionsClimbed(hierarchy: Hierarchy, direction: Direction, region: Int32Array, lowCount: number): NodeLists {
  const lists = new NodeListsBuilder(region.length);
  const lastListedBy = new Int32Array(2 * region.length).fill(NONE);
  for (let rank = lowCount - 1; rank >= 0; rank--) {
    lists.pool.push(region[hierarchy.node[rank]]);
    lists.assign(hierarchy.node[rank], lists.pool.length - 1);
    inheritRegions(hierarchy, direction, rank, lists, lastListedBy);
  }
  return lists.finish();
}

/** A node below the transit nodes takes its access nodes from the nodes above it. */
export function inheritAccess(hierarchy: Hierarchy, rank: number, access: AccessBuilder): void {
  const { first, above, weight } = hierarchy[access.direction];
  const { start, end, pool } = access.lists;
  for (let slot = first[rank]; slot < first[rank + 1]; slot++) {
    const upper = hierarchy.node[above[slot]];
    for (let at = start[upper]; at < end[upper]; at += PAIR) {
      access.offer(pool.values[at + TRANSIT], weight[slot] + pool.values[at + COST]);
    }
  }
  access.assign(hierarchy.node[rank]);
}

/** A transit node is its own access node. */
function findAccess(hierarchy: Hierarchy, nodes: Int32Array, access: AccessBuilder): void {
  for (const [transit, node] of nodes.entries()) {
    access.offer(transit, 0);
    access.assign(node);
  }
  for (let rank = hierarchy.node.length - nodes.length - 1; rank >= 0; rank--) inheritAccess(hierarchy, rank, access);
}

/** Takes the `count` highest nodes of the hierarchy. */
export function planTop(
  network: WeightedGraph,
  hierarchy: Hierarchy,
  count: number = Math.ceil(TRANSIT_NODES_PER_ROOT * Math.sqrt(network.graph.nodeCount)),
): LevelPlan[] {
  const lowCount = Math.max(0, network.graph.nodeCount - count);
  // In the graph's own order, a node's access nodes are close together in each row of the table.
  const nodes = hierarchy.node.slice(lowCount).sort();
  const region = voronoiRegions(network, nodes);
  const forward = regionsClimbed(hierarchy, 'forward', region, lowCount);
  const backward = regionsClimbed(hierarchy, 'backward', region, lowCount);
  return [
    {
      nodes,
      filter: { kind: 'regions', forward, backward },
      findAccess: (access) => findAccess(hierarchy, nodes, access),
    },
  ];
}
