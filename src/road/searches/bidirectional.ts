import { type End, NONE, type Path, type Router, type WeightedGraph } from '../graph/graph.js';
import { Dijkstra } from './dijkstra.js';
import { traceArcs } from './labels.js';

/** Dijkstra's search from both ends at once. */
export class BidirectionalRouter implements Router {
  private meeting = NONE;

  constructor(
    private readonly network: WeightedGraph,
    private readonly forward: Dijkstra = new Dijkstra(network, 'forward'),
    private readonly backward: Dijkstra = new Dijkstra(network, 'backward'),
  ) {}

  cost(from: readonly End[], to: readonly End[]): number {
    const { forward, backward } = this;
    forward.start(from);
    backward.start(to);
    let best = Infinity;
    while (forward.frontier + backward.frontier < best) {
      const search = forward.frontier <= backward.frontier ? forward : backward;
      const node = search.settle();
      if (node === NONE) break;
      search.expand(node);
      best = this.meetAt(node, best);
    }
    // The cheapest path may pass through a node that both searches have reached and neither has settled.
    const { reached, reachedCount } = forward.labels;
    for (let index = 0; index < reachedCount; index++) best = this.meetAt(reached[index], best);
    return best;
  }

  path(from: readonly End[], to: readonly End[]): Path | undefined {
    const cost = this.cost(from, to);
    if (cost === Infinity) return undefined;
    const before = traceArcs(this.network.graph, this.forward.labels, 'forward', this.meeting);
    const after = traceArcs(this.network.graph, this.backward.labels, 'backward', this.meeting);
    return { cost, source: before.root, target: after.root, arcs: before.arcs.concat(after.arcs) };
  }

  private meetAt(node: number, best: number): number {
    const cost = this.forward.labels.cost[node] + this.backward.labels.cost[node];
    if (cost >= best) return best;
    this.meeting = node;
    return cost;
  }
}
