// Transit-node tables for a grid map, after Antsfeld (2014), chapter 5. The grid method runs on the graph of the
// corners, which is some fifty times smaller than that of the tiles, and each tile inherits from the corners in sight.
import { IntList } from '../../core/arrays.js';
import { HubhopError } from '../../core/errors.js';
import { Random } from '../../core/random.js';
import { counted } from '../../core/text.js';
import { buildGraph, checkedWeight, NONE, type SearchGraph, type WeightedGraph } from '../graph/graph.js';
import type { Hierarchy } from '../hierarchy/hierarchy.js';
import { AccessBuilder, COST, PAIR, TRANSIT } from '../transit-nodes/access.js';
import { layCells } from '../transit-nodes/cells.js';
import { planGridLevel } from '../transit-nodes/grid.js';
import { buildLevel, type TransitLevel } from '../transit-nodes/level.js';
import type { BoxFilter, GridFilter } from '../transit-nodes/locality.js';
import type { Tiles } from './tiles.js';

const MAX_CORNERS = 100_000;
const CELLS_EACH_WAY = 24;
/** The noise is in steps of 2⁻²¹, so that a cost below 2³¹ stays exact in a double. */
const NOISE_STEPS = 2 ** 21;

export function cornerGraph(tiles: Tiles): Required<WeightedGraph> {
  const { corners } = tiles;
  if (corners.length > MAX_CORNERS) {
    throw new HubhopError(
      'limit',
      `The map's obstacles have over ${counted(MAX_CORNERS, 'corner')}, which is the limit.`,
    );
  }
  const [tails, heads] = [new IntList(), new IntList()];
  for (const [corner, tile] of corners.entries()) {
    tiles.cornersInSight(tile, heads);
    tails.extend(heads.length - tails.length, corner);
  }
  const graph = buildGraph(corners.length, tails.view(), heads.view());
  const weights = graph.tail.map((tail, arc) => checkedWeight(tiles.openCost(corners[tail], corners[graph.head[arc]])));
  const [x, y] = (['x', 'y'] as const).map((axis) => Float64Array.from(corners, (tile) => tiles.place(tile)[axis]));
  return { graph, weights, secondary: weights, positions: { x, y } };
}

/**
 * A grid has many paths of equal length, and each would need its own access node. Noise singles one out. It adds up to
 * less than 1 on any path, so that path is still shortest, and it is the same for the searches from both ends.
 */
function perturbed({ graph, weights }: WeightedGraph): SearchGraph {
  const random = new Random(1);
  const most = Math.floor(NOISE_STEPS / (graph.nodeCount + 1));
  return { graph, weights: Float64Array.from(weights, (weight) => weight + random.below(most) / NOISE_STEPS) };
}

export function buildCornerLevel(
  network: Required<WeightedGraph>,
  hierarchy: Hierarchy,
  breaksTies: boolean,
): TransitLevel {
  const cells = layCells(network.positions, CELLS_EACH_WAY);
  const untied = breaksTies ? perturbed(network) : network;
  return buildLevel(hierarchy, planGridLevel(network, cells, { isMinimal: true, untied }));
}

/**
 * The same level with tiles for nodes. It answers for the paths that pass a corner. Two tiles are far apart if all
 * their corners are, and paths cost the same both ways, so one access list serves both ends.
 */
export function buildTileLevel(tiles: Tiles, { nodes, table, forward, filter }: TransitLevel): TransitLevel {
  const { column, row, reach } = filter as GridFilter;
  const tileCount = tiles.isFree.length;
  const box = (start: number): Int16Array => new Int16Array(tileCount).fill(start);
  const [firstColumn, lastColumn, firstRow, lastRow] = [CELLS_EACH_WAY, 0, CELLS_EACH_WAY, 0].map(box);
  const access = new AccessBuilder(tileCount, table, 'forward');
  const seen = new IntList();
  for (let tile = 0; tile < tileCount; tile++) {
    if (!tiles.isFree[tile]) continue;
    seen.length = 0;
    if (tiles.cornerAt[tile] === NONE) tiles.cornersInSight(tile, seen);
    else seen.push(tiles.cornerAt[tile]);
    for (let index = 0; index < seen.length; index++) {
      const corner = seen.values[index];
      const cost = tiles.openCost(tile, tiles.corners[corner]);
      for (let at = forward.first[corner]; at < forward.first[corner + 1]; at += PAIR) {
        access.offer(forward.values[at + TRANSIT], checkedWeight(cost + forward.values[at + COST]));
      }
      firstColumn[tile] = Math.min(firstColumn[tile], column[corner]);
      lastColumn[tile] = Math.max(lastColumn[tile], column[corner]);
      firstRow[tile] = Math.min(firstRow[tile], row[corner]);
      lastRow[tile] = Math.max(lastRow[tile], row[corner]);
    }
    access.assign(tile);
  }
  const lists = access.lists.finish();
  const boxes: BoxFilter = { kind: 'boxes', firstColumn, lastColumn, firstRow, lastRow, reach };
  return { nodes, table, forward: lists, backward: lists, filter: boxes };
}
