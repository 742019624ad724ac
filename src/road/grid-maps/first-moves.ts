import { lowerBound } from '../../core/arrays.js';
import { finishingOrder } from '../graph/components.js';
import { atNode, NONE, type WeightedGraph } from '../graph/graph.js';
import { Dijkstra } from '../searches/dijkstra.js';
import type { TransitLevel } from '../transit-nodes/level.js';
import { isLocal } from '../transit-nodes/locality.js';

/** The targets from `starts[r]` up to the next run's start are all first approached by going to `next[r]`. */
interface Runs {
  starts: Int32Array;
  next: Int32Array;
}

/**
 * A compressed path database (Botea 2011) for the pairs that a level calls local: for each source, the next node toward
 * each target, as runs. Targets that are not local fit into any run. A source's row is made when it is first needed.
 */
export class FirstMoves {
  private readonly rows: (Runs | undefined)[];
  private readonly search: Dijkstra;
  /** By node: the first node on the way to it in the last search. */
  private readonly firstOf: Int32Array;
  /** The nodes in depth-first order, in which neighbours tend to lie the same way from a source, and its inverse. */
  private readonly order: Int32Array;
  private readonly placeOf: Int32Array;

  constructor(
    private readonly network: WeightedGraph,
    private readonly level: TransitLevel,
  ) {
    const order = finishingOrder(network.graph);
    this.rows = new Array(order.length);
    this.search = new Dijkstra(network, 'forward');
    this.firstOf = new Int32Array(order.length);
    this.order = order;
    this.placeOf = new Int32Array(order.length);
    for (const [place, node] of order.entries()) this.placeOf[node] = place;
  }

  /** The two must be a local pair that a path joins. */
  next(source: number, target: number): number {
    const { starts, next } = this.row(source);
    return next[lowerBound(starts, 0, starts.length, this.placeOf[target] + 1) - 1];
  }

  row(source: number): Runs {
    this.rows[source] ??= this.buildRow(source);
    return this.rows[source];
  }

  private buildRow(source: number): Runs {
    const { search, firstOf, level } = this;
    const { tail } = this.network.graph;
    const targets = this.order.filter((node) => node !== source && isLocal(level, source, node));
    search.start(atNode(source));
    search.expand(search.settle());
    for (let left = targets.length, node = search.settle(); left > 0 && node !== NONE; node = search.settle()) {
      const before = tail[search.labels.parent[node]];
      firstOf[node] = before === source ? node : firstOf[before];
      if (isLocal(level, source, node)) left--;
      search.expand(node);
    }
    const reached = targets.filter((node) => search.labels.cost[node] < Infinity);
    const heads = reached.filter((node, index) => index === 0 || firstOf[node] !== firstOf[reached[index - 1]]);
    return { starts: heads.map((node) => this.placeOf[node]), next: heads.map((node) => firstOf[node]) };
  }
}
