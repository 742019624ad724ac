// Edge flags, after Lauther (2006): signposts that say to which regions an arc starts a shortest path.
import { IntList } from '../../core/arrays.js';
import type { Direction, End, WeightedGraph } from '../graph/graph.js';
import { BidirectionalRouter } from '../searches/bidirectional.js';
import { Dijkstra } from '../searches/dijkstra.js';

export interface EdgeFlags {
  /** By node. */
  region: Int32Array;
  /** Each different vector of flags, once. Region `r` has bit `r % 32` of word `r >> 5`. */
  vectors: Int32Array;
  /** By slot of the graph's star in that direction: where the arc's vector starts. */
  forward: Int32Array;
  backward: Int32Array;
}

/** Dijkstra's search on the arcs that are flagged for the region of some goal. */
class FlaggedSearch extends Dijkstra {
  private readonly regions = new IntList();
  private readonly vectorAt: Int32Array;

  constructor(
    network: WeightedGraph,
    private readonly flags: EdgeFlags,
    direction: Direction,
  ) {
    super(network, direction);
    this.vectorAt = flags[direction];
  }

  aimAt(goals: readonly End[]): void {
    this.regions.length = 0;
    for (const { node } of goals) this.regions.push(this.flags.region[node]);
  }

  override expand(node: number): void {
    const { first, arc, neighbour } = this.star;
    const cost = this.labels.cost[node];
    for (let slot = first[node], end = first[node + 1]; slot < end; slot++) {
      if (this.isFlagged(slot)) this.offer(neighbour[slot], cost + this.weights[arc[slot]], arc[slot]);
    }
  }

  private isFlagged(slot: number): boolean {
    const { values, length } = this.regions;
    const vector = this.vectorAt[slot];
    for (let index = 0; index < length; index++) {
      if (this.flags.vectors[vector + (values[index] >> 5)] & (1 << values[index])) return true;
    }
    return false;
  }
}

/** Searches from both ends, so that the two meet before either fans out near its goal. */
export class EdgeFlagRouter extends BidirectionalRouter {
  private readonly searches: FlaggedSearch[];

  constructor(network: WeightedGraph, flags: EdgeFlags) {
    const searches = [new FlaggedSearch(network, flags, 'forward'), new FlaggedSearch(network, flags, 'backward')];
    super(network, ...searches);
    this.searches = searches;
  }

  override cost(from: readonly End[], to: readonly End[]): number {
    this.searches[0].aimAt(to);
    this.searches[1].aimAt(from);
    return super.cost(from, to);
  }
}
