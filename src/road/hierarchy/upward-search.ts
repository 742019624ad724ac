import { MinHeap } from '../../core/heap.js';
import { type Direction, type End, NONE, opposite } from '../graph/graph.js';
import { Labels } from '../searches/labels.js';
import type { Hierarchy, UpwardArcs } from './hierarchy.js';

/** Dijkstra's search on the arcs that climb a hierarchy. Labels go by rank, and a parent is the rank before. */
export class UpwardSearch {
  readonly labels: Labels;
  readonly queue = new MinHeap();
  private readonly arcs: UpwardArcs;
  private readonly arcsFromAbove: UpwardArcs;

  constructor(
    private readonly hierarchy: Hierarchy,
    direction: Direction,
  ) {
    this.labels = new Labels(hierarchy.rank.length);
    this.arcs = hierarchy[direction];
    this.arcsFromAbove = hierarchy[opposite(direction)];
  }

  start(ends: readonly End[]): void {
    const { labels, queue } = this;
    labels.clear();
    queue.clear();
    for (const { node, cost } of ends) {
      const rank = this.hierarchy.rank[node];
      if (cost >= labels.cost[rank]) continue;
      labels.set(rank, cost, NONE);
      queue.push(rank, cost);
    }
  }

  /** Takes one entry off the queue, which must not be empty. Returns its rank, or `NONE` if it is of no use. */
  step(): number {
    const { labels, queue } = this;
    const known = labels.cost;
    const cost = queue.minKey;
    const rank = queue.pop();
    if (cost > known[rank] || this.isStalled(rank, cost)) return NONE;
    const { first, above, weight } = this.arcs;
    for (let slot = first[rank], end = first[rank + 1]; slot < end; slot++) {
      const costThere = cost + weight[slot];
      if (costThere >= known[above[slot]]) continue;
      labels.set(above[slot], costThere, rank);
      queue.push(above[slot], costThere);
    }
    return rank;
  }

  /** The ranks from `rank` down to where the search started. */
  trace(rank: number): number[] {
    const ranks: number[] = [];
    for (let at = rank; at !== NONE; at = this.labels.parent[at]) ranks.push(at);
    return ranks;
  }

  /** If coming down from a higher node is cheaper, no shortest path climbs through this one. */
  private isStalled(rank: number, cost: number): boolean {
    const known = this.labels.cost;
    const { first, above, weight } = this.arcsFromAbove;
    for (let slot = first[rank], end = first[rank + 1]; slot < end; slot++) {
      if (known[above[slot]] + weight[slot] < cost) return true;
    }
    return false;
  }
}
