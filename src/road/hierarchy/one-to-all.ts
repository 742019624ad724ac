import type { Direction, End } from '../graph/graph.js';
import { facing, type Hierarchy, type UpwardArcs } from './hierarchy.js';
import { UpwardSearch } from './upward-search.js';

/** The costs between some ends and every node, by one climb and one pass down the whole hierarchy (PHAST). */
export class OneToAll {
  private readonly search: UpwardSearch;
  private readonly descending: UpwardArcs;
  private readonly costs: Float64Array;

  constructor(hierarchy: Hierarchy, direction: Direction) {
    this.search = new UpwardSearch(hierarchy, direction);
    this.descending = facing(hierarchy, direction).backward;
    this.costs = new Float64Array(hierarchy.rank.length);
  }

  /** The array is overwritten by the next call. */
  costsByRank(ends: readonly End[]): Float64Array {
    const { search, costs } = this;
    const { first, above, weight } = this.descending;
    search.start(ends);
    while (search.queue.size > 0) search.step();
    costs.set(search.labels.cost);
    for (let rank = costs.length - 1; rank >= 0; rank--) {
      let best = costs[rank];
      for (let slot = first[rank], end = first[rank + 1]; slot < end; slot++) {
        const cost = costs[above[slot]] + weight[slot];
        if (cost < best) best = cost;
      }
      costs[rank] = best;
    }
    return costs;
  }
}
