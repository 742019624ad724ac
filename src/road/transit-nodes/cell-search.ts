import { IntList, membersOf } from '../../core/arrays.js';
import { atNode, type Direction, NONE, opposite, type SearchGraph, type Star } from '../graph/graph.js';
import { minimumVertexCut } from '../graph/vertex-cut.js';
import { Dijkstra } from '../searches/dijkstra.js';
import type { Cells } from './cells.js';

/** How many cells the squares reach out from their centre. Cells beyond `OUTER` have inner squares that do not meet. */
export const INNER = 2;
export const OUTER = 2 * INNER;

/** Searches that keep within a square around one cell. */
export class CellSearch {
  private readonly outward: Dijkstra;
  private readonly inward: Dijkstra;
  private readonly onward: Star;
  private readonly back: Star;
  /** By node: the last search in which it lay on a shortest path out of the outer square. */
  private readonly leadsOutIn: Int32Array;
  private readonly leadingOut = new IntList();
  /** The arcs inside the inner square that such paths take, each with its tail and head in the order of the search. */
  private readonly arcsTaken = new Map<number, [number, number]>();
  private searchCount = 0;
  private column = 0;
  private row = 0;

  constructor(
    private readonly network: SearchGraph,
    private readonly cells: Cells,
    direction: Direction,
  ) {
    this.outward = new Dijkstra(network, direction);
    this.inward = new Dijkstra(network, opposite(direction));
    this.onward = network.graph[direction];
    this.back = network.graph[opposite(direction)];
    this.leadsOutIn = new Int32Array(network.graph.nodeCount);
  }

  /**
   * The nodes where the cell's long paths leave the inner square or, with `isMinimal`, the fewest nodes that cut those
   * paths before they do (Antsfeld, section 3.2.10). The thesis lets the cut reach the outer square, but then the
   * access nodes of a trip's two ends can lie in the wrong order on it.
   */
  accessNodes(cell: number, isMinimal: boolean): number[] {
    this.centreOn(cell);
    this.arcsTaken.clear();
    const { first, neighbour } = this.onward;
    const found = new Set<number>();
    const border = membersOf(this.cells.nodesIn, cell).filter((node) =>
      neighbour.subarray(first[node], first[node + 1]).some((next) => !this.isWithin(next, 0)),
    );
    for (const node of border) this.addAccessNodesFrom(node, found, isMinimal);
    return isMinimal ? minimumVertexCut(this.arcsTaken.values(), border, found) : [...found];
  }

  /** By node of the cell: the cost between it and an access node, by paths inside the inner square. */
  costsInside(cell: number, accessNode: number): Float64Array {
    this.centreOn(cell);
    const { inward } = this;
    const nodes = membersOf(this.cells.nodesIn, cell);
    inward.start(atNode(accessNode));
    for (let left = nodes.length, node = inward.settle(); left > 0 && node !== NONE; node = inward.settle()) {
      if (this.isWithin(node, 0)) left--;
      if (this.isWithin(node, INNER)) inward.expand(node);
    }
    return Float64Array.from(nodes, (node) => inward.labels.cost[node]);
  }

  /**
   * A shortest path is also shortest within the outer square until it first leaves it, so the search stops there.
   * It then walks back along all tied paths, not one tree: the two ends of a trip must agree on a path.
   */
  private addAccessNodesFrom(source: number, found: Set<number>, notesArcs: boolean): void {
    const { outward, leadsOutIn, leadingOut } = this;
    const search = ++this.searchCount;
    leadingOut.length = 0;
    outward.start(atNode(source));
    for (let node = outward.settle(); node !== NONE; node = outward.settle()) {
      if (this.isWithin(node, OUTER)) outward.expand(node);
      else leadingOut.push(node);
    }
    const { cost } = outward.labels;
    const { first, arc, neighbour } = this.back;
    for (let index = 0; index < leadingOut.length; index++) {
      const node = leadingOut.values[index];
      for (let slot = first[node]; slot < first[node + 1]; slot++) {
        const before = neighbour[slot];
        if (cost[before] + this.network.weights[arc[slot]] !== cost[node] || !this.isWithin(before, OUTER)) continue;
        if (this.isWithin(before, INNER)) {
          if (!this.isWithin(node, INNER)) found.add(before);
          else if (notesArcs && !this.arcsTaken.has(arc[slot])) this.arcsTaken.set(arc[slot], [before, node]);
        }
        if (leadsOutIn[before] !== search) leadingOut.push(before);
        leadsOutIn[before] = search;
      }
    }
  }

  private centreOn(cell: number): void {
    this.column = cell % this.cells.size;
    this.row = Math.floor(cell / this.cells.size);
  }

  private isWithin(node: number, reach: number): boolean {
    const { column, row } = this.cells;
    return Math.abs(column[node] - this.column) <= reach && Math.abs(row[node] - this.row) <= reach;
  }
}
