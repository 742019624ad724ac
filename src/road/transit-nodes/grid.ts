// Transit nodes from a grid, after Bast, Funke and Matijevic (2006), for directed graphs.
//
// Each cell has an inner and an outer square around it. Its access nodes are where shortest paths from the cell to
// beyond the outer square leave the inner one. The published sweep-line shortcut looks only at paths that cross the
// squares straight from side to side, and so misses some (Antsfeld, section 3.2.9). Here every cell is searched.
import { membersOf } from '../../core/arrays.js';
import { HubhopError } from '../../core/errors.js';
import type { Direction, SearchGraph, WeightedGraph } from '../graph/graph.js';
import type { AccessBuilder } from './access.js';
import { CellSearch, INNER, OUTER } from './cell-search.js';
import { type Cells, cellOf, cellsApart, coarsen, layCells } from './cells.js';
import type { LevelPlan, TransitMethod } from './level.js';

interface GridOptions {
  /** The table then holds only what the pairs need that are local on this grid. */
  coarser?: Cells;
  /** Each cell gets the fewest access nodes that will do. */
  isMinimal?: boolean;
  /** The same graph with its ties broken, in which the access nodes are chosen. */
  untied?: SearchGraph;
}

export function planGridLevel(network: WeightedGraph, cells: Cells, options: GridOptions): LevelPlan {
  const { coarser, isMinimal = false, untied = network } = options;
  const searchCells = (direction: Direction): number[][] => {
    const search = new CellSearch(untied, cells, direction);
    return Array.from({ length: cells.size ** 2 }, (_, cell) => search.accessNodes(cell, isMinimal));
  };
  const found = { forward: searchCells('forward'), backward: searchCells('backward') };
  const grouping = coarser ?? cells;
  const nodes = Int32Array.from(new Set([...found.forward, ...found.backward].flat())).sort(
    (a, b) => cellOf(grouping, a) - cellOf(grouping, b) || a - b,
  );
  const transitOf = new Map(Array.from(nodes, (node, transit) => [node, transit]));

  const findAccess = (access: AccessBuilder): void => {
    const search = new CellSearch(network, cells, access.direction);
    for (const [cell, accessNodes] of found[access.direction].entries()) {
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
export function gridMethod(isMinimal: boolean): TransitMethod {
  return (network, _hierarchy, size = 2 * Math.ceil(1.5 * network.graph.nodeCount ** 0.25) + 2) => {
    if (!network.positions) {
      throw new HubhopError('bad-input', 'The grid method needs coordinates: put a .co file beside the graph.');
    }
    const fine = layCells(network.positions, size);
    const coarser = coarsen(fine);
    return [planGridLevel(network, coarser, { isMinimal }), planGridLevel(network, fine, { isMinimal, coarser })];
  };
}
