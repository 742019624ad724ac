// Transit nodes from a grid, after Bast, Funke and Matijevic (2006), for directed graphs.
//
// Each cell has an inner and an outer square around it. Its access nodes are where shortest paths from the cell to
// beyond the outer square leave the inner one. The published sweep-line shortcut looks only at paths that cross the
// squares straight from side to side, and so misses some (Antsfeld, section 3.2.9). Here every cell is searched.
import { IntList, membersOf } from '../../core/arrays.js';
import { HubhopError } from '../../core/errors.js';
import { atNode, type Direction, NONE, opposite, type Star, type WeightedGraph } from '../graph/graph.js';
import type { Hierarchy } from '../hierarchy/hierarchy.js';
import { Dijkstra } from '../searches/dijkstra.js';
import type { AccessBuilder } from './access.js';
import { type Cells, cellOf, cellsApart, coarsen, layCells } from './cells.js';
import type { LevelPlan } from './level.js';

/** How many cells the squares reach out from their centre. Cells beyond `OUTER` have inner squares that do not meet. */
const INNER = 2;
const OUTER = 2 * INNER;

/** Searches that keep within a square around one cell. */
class CellSearch {
  private readonly outward: Dijkstra;
  private readonly inward: Dijkstra;
  private readonly onward: Star;
  private readonly back: Star;
  /** By node: the last search in which it lay on a shortest path out of the outer square. */
  private readonly leadsOutIn: Int32Array;
  private readonly leadingOut = new IntList();
  private searchCount = 0;
  private column = 0;
  private row = 0;

  constructor(
    private readonly network: WeightedGraph,
    private readonly cells: Cells,
    direction: Direction,
  ) {
    this.outward = new Dijkstra(network, direction);
    this.inward = new Dijkstra(network, opposite(direction));
    this.onward = network.graph[direction];
    this.back = network.graph[opposite(direction)];
    this.leadsOutIn = new Int32Array(network.graph.nodeCount);
  }

  accessNodes(cell: number): number[] {
    this.centreOn(cell);
    const { first, neighbour } = this.onward;
    const found = new Set<number>();
    for (const node of membersOf(this.cells.nodesIn, cell)) {
      const isOnBorder = neighbour.subarray(first[node], first[node + 1]).some((next) => !this.isWithin(next, 0));
      if (isOnBorder) this.addAccessNodesFrom(node, found);
    }
    return [...found];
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
  private addAccessNodesFrom(source: number, found: Set<number>): void {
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
        if (this.isWithin(before, INNER) && !this.isWithin(node, INNER)) found.add(before);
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

/** With `coarser`, the table holds only what the pairs need that are local on that grid. */
function planLevel(network: WeightedGraph, cells: Cells, coarser?: Cells): LevelPlan {
  const searchCells = (direction: Direction): { search: CellSearch; byCell: number[][] } => {
    const search = new CellSearch(network, cells, direction);
    return { search, byCell: Array.from({ length: cells.size ** 2 }, (_, cell) => search.accessNodes(cell)) };
  };
  const found = { forward: searchCells('forward'), backward: searchCells('backward') };
  const grouping = coarser ?? cells;
  const nodes = Int32Array.from(new Set([...found.forward.byCell, ...found.backward.byCell].flat())).sort(
    (a, b) => cellOf(grouping, a) - cellOf(grouping, b) || a - b,
  );
  const transitOf = new Map(Array.from(nodes, (node, transit) => [node, transit]));

  const findAccess = (access: AccessBuilder): void => {
    const { search, byCell } = found[access.direction];
    for (const [cell, accessNodes] of byCell.entries()) {
      const transits = accessNodes.map((node) => transitOf.get(node) as number);
      const costs = accessNodes.map((node) => search.costsInside(cell, node));
      for (const [index, node] of membersOf(cells.nodesIn, cell).entries()) {
        for (let which = 0; which < transits.length; which++) access.offer(transits[which], costs[which][index]);
        access.assign(node);
      }
    }
  };
  return {
    nodes,
    filter: { kind: 'grid', column: cells.column, row: cells.row, reach: OUTER },
    findAccess,
    shape: coarser && {
      group: nodes.map((node) => cellOf(coarser, node)),
      groupCount: coarser.size ** 2,
      // At either end, an access node is at most `INNER` fine cells away, which is half as many coarse ones.
      holds: (from, to) => cellsApart(coarser, from, to) <= OUTER + 2 * Math.ceil(INNER / 2),
    },
  };
}

/** Two levels: a grid of `size` cells each way, and one half as fine. */
export function planGrid(
  network: WeightedGraph,
  _hierarchy: Hierarchy,
  size: number = 2 * Math.ceil(1.5 * network.graph.nodeCount ** 0.25) + 2,
): LevelPlan[] {
  if (!network.positions) {
    throw new HubhopError('bad-input', 'The grid method needs coordinates: put a .co file beside the graph.');
  }
  const fine = layCells(network.positions, size);
  const coarse = coarsen(fine);
  return [planLevel(network, coarse), planLevel(network, fine, coarse)];
}
