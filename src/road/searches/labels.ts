import { type Direction, type Graph, NONE, type Path } from '../graph/graph.js';

/** The best known way to each node. Clearing takes time in proportion to the nodes that were reached. */
export class Labels {
  /** Infinity where not reached. */
  readonly cost: Float64Array;
  /** What the search came by (an arc, or a node), or `NONE` where it started. */
  readonly parent: Int32Array;
  readonly reached: Int32Array;
  reachedCount = 0;

  constructor(nodeCount: number) {
    this.cost = new Float64Array(nodeCount).fill(Infinity);
    this.parent = new Int32Array(nodeCount);
    this.reached = new Int32Array(nodeCount);
  }

  clear(): void {
    const { cost, reached } = this;
    for (let index = 0; index < this.reachedCount; index++) cost[reached[index]] = Infinity;
    this.reachedCount = 0;
  }

  set(node: number, cost: number, parent: number): void {
    if (this.cost[node] === Infinity) this.reached[this.reachedCount++] = node;
    this.cost[node] = cost;
    this.parent[node] = parent;
  }
}

/** Follows parent arcs from `node` to where the search started. The arcs come in the order of travel. */
export function traceArcs(
  graph: Graph,
  labels: Labels,
  direction: Direction,
  node: number,
): { root: number; arcs: number[] } {
  const previous = direction === 'forward' ? graph.tail : graph.head;
  const arcs: number[] = [];
  let root = node;
  for (let arc = labels.parent[root]; arc !== NONE; arc = labels.parent[root]) {
    arcs.push(arc);
    root = previous[arc];
  }
  return { root, arcs: direction === 'forward' ? arcs.reverse() : arcs };
}

/** The path by which a forward search reached `target`, unless the cost says that it reached none. */
export function pathTo(graph: Graph, labels: Labels, target: number, cost: number): Path | undefined {
  if (cost === Infinity) return undefined;
  const { root, arcs } = traceArcs(graph, labels, 'forward', target);
  return { cost, source: root, target, arcs };
}
