import { MinHeap } from '../../core/heap.js';
import {
  type Direction,
  type End,
  NONE,
  type Path,
  type Router,
  type SearchGraph,
  type Star,
  type WeightedGraph,
} from '../graph/graph.js';
import { Labels, pathTo } from './labels.js';

/** Dijkstra's search, one node at a time, so that the caller decides where it goes and when it stops. */
export class Dijkstra {
  readonly labels: Labels;
  private readonly queue = new MinHeap();
  protected readonly star: Star;
  protected readonly weights: SearchGraph['weights'];

  constructor({ graph, weights }: SearchGraph, direction: Direction) {
    this.labels = new Labels(graph.nodeCount);
    this.star = graph[direction];
    this.weights = weights;
  }

  /** No node that is still to be settled costs less than this. */
  get frontier(): number {
    return this.queue.size > 0 ? this.queue.minKey : Infinity;
  }

  start(ends: readonly End[]): void {
    this.labels.clear();
    this.queue.clear();
    for (const { node, cost } of ends) this.offer(node, cost, NONE);
  }

  /** The cheapest node not yet settled, or `NONE`. The search goes on from it only if it is passed to `expand`. */
  settle(): number {
    const { queue, labels } = this;
    while (queue.size > 0) {
      const cost = queue.minKey;
      const node = queue.pop();
      if (cost === labels.cost[node]) return node;
    }
    return NONE;
  }

  expand(node: number): void {
    const { first, arc, neighbour } = this.star;
    const cost = this.labels.cost[node];
    for (let slot = first[node], end = first[node + 1]; slot < end; slot++) {
      this.offer(neighbour[slot], cost + this.weights[arc[slot]], arc[slot]);
    }
  }

  /** The cost from the ends to every node. The array is overwritten by the next search. */
  costsToAll(ends: readonly End[]): Float64Array {
    this.start(ends);
    for (let node = this.settle(); node !== NONE; node = this.settle()) this.expand(node);
    return this.labels.cost;
  }

  protected offer(node: number, cost: number, arc: number): void {
    if (cost >= this.labels.cost[node]) return;
    this.labels.set(node, cost, arc);
    this.queue.push(node, cost);
  }
}

/** The reference that every other method is held to. */
export class DijkstraRouter implements Router {
  private readonly search: Dijkstra;
  private target = NONE;

  constructor(private readonly network: WeightedGraph) {
    this.search = new Dijkstra(network, 'forward');
  }

  cost(from: readonly End[], to: readonly End[]): number {
    const { search } = this;
    const { cost } = search.labels;
    let best = Infinity;
    search.start(from);
    for (let node = search.settle(); node !== NONE && cost[node] < best; node = search.settle()) {
      for (const end of to) {
        if (end.node !== node || cost[node] + end.cost >= best) continue;
        best = cost[node] + end.cost;
        this.target = node;
      }
      search.expand(node);
    }
    return best;
  }

  path(from: readonly End[], to: readonly End[]): Path | undefined {
    const cost = this.cost(from, to);
    return pathTo(this.network.graph, this.search.labels, this.target, cost);
  }
}
