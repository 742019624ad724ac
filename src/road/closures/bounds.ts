import type { End, WeightedGraph } from '../graph/graph.js';
import type { Hierarchy } from '../hierarchy/hierarchy.js';
import { OneToAll } from '../hierarchy/one-to-all.js';

/**
 * By rank, in the graph as it was: the least cost from a node to the end of a changed arc by way of that arc, and from
 * the end of one to the node. A path from `u` to `w` that costs less than `into[u] + onward[w]` has no changed arc.
 */
export interface ChangeBounds {
  into: Float64Array;
  onward: Float64Array;
}

export function boundsOfChange({ graph, weights }: WeightedGraph, hierarchy: Hierarchy, arcs: number[]): ChangeBounds {
  const tails = arcs.map((arc): End => ({ node: graph.tail[arc], cost: weights[arc], secondary: 0 }));
  const heads = arcs.map((arc): End => ({ node: graph.head[arc], cost: 0, secondary: 0 }));
  return {
    into: new OneToAll(hierarchy, 'backward').costsByRank(tails),
    onward: new OneToAll(hierarchy, 'forward').costsByRank(heads),
  };
}
