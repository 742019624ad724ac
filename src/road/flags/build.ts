import { getOrCreate, IntList } from '../../core/arrays.js';
import { borderOf, type Clusters, kdClusters, layoutOf, refineClusters } from '../graph/clusters.js';
import { atNode, type Direction, opposite, type WeightedGraph } from '../graph/graph.js';
import type { Hierarchy } from '../hierarchy/hierarchy.js';
import { OneToAll } from '../hierarchy/one-to-all.js';
import type { EdgeFlags } from './router.js';

/** More regions make queries faster, and the build slower. */
const REGIONS = 64;

/**
 * By slot, `words` words of flags. A path into a region enters it for the last time at a border node, so the trees of
 * those nodes are enough. All tied arcs are flagged, or the two searches might follow different paths and never meet.
 */
function flagArcs(
  { graph, weights }: WeightedGraph,
  hierarchy: Hierarchy,
  regions: Clusters,
  direction: Direction,
  words: number,
): Int32Array {
  const { arc, neighbour } = graph[direction];
  const owner = arc.map((own) => (direction === 'forward' ? graph.tail[own] : graph.head[own]));
  const [near, far] = [owner, neighbour].map((nodes) => nodes.map((node) => hierarchy.rank[node]));
  const weight = arc.map((own) => weights[own]);
  const flags = new Int32Array(arc.length * words);
  const toRoot = new OneToAll(hierarchy, opposite(direction));
  for (let slot = 0; slot < arc.length; slot++) {
    const region = regions.cluster[owner[slot]];
    if (region === regions.cluster[neighbour[slot]]) flags[slot * words + (region >> 5)] |= 1 << region;
  }
  for (let region = 0; region < regions.count; region++) {
    for (const root of borderOf(regions, region, graph[opposite(direction)])) {
      const costs = toRoot.costsByRank(atNode(root));
      for (let slot = 0; slot < arc.length; slot++) {
        // Where the root is out of reach the difference is NaN, which equals nothing.
        const isTight = costs[near[slot]] - costs[far[slot]] === weight[slot];
        flags[slot * words + (region >> 5)] |= Number(isTight) << region;
      }
    }
  }
  return flags;
}

export function buildEdgeFlags(network: WeightedGraph, hierarchy: Hierarchy, regionCount = REGIONS): EdgeFlags {
  const positions = layoutOf(network);
  const regions = refineClusters(positions, kdClusters(positions, regionCount));
  const words = Math.ceil(regionCount / 32);
  const vectors = new IntList();
  const known = new Map<string, number>();
  const share = (direction: Direction): Int32Array => {
    const flags = flagArcs(network, hierarchy, regions, direction, words);
    return network.graph[direction].arc.map((_, slot) => {
      const vector = flags.subarray(slot * words, (slot + 1) * words);
      return getOrCreate(known, vector.join(), () => {
        vectors.append(vector);
        return vectors.length - words;
      });
    });
  };
  const [forward, backward] = [share('forward'), share('backward')];
  return { region: regions.cluster, vectors: vectors.toShared(), forward, backward };
}
