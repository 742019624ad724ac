import type { WeightedGraph } from '../graph/graph.js';
import type { Hierarchy } from '../hierarchy/hierarchy.js';
import { planGrid } from './grid.js';
import { buildLevel, type TransitLevel, type TransitMethod } from './level.js';
import { planTop } from './top.js';

/** The ways to choose transit nodes. */
export const TRANSIT_METHODS = { top: planTop, grid: planGrid } satisfies Record<string, TransitMethod>;
export type TransitMethodName = keyof typeof TRANSIT_METHODS;

export function buildTransitLevels(
  network: WeightedGraph,
  hierarchy: Hierarchy,
  method: TransitMethodName,
  size?: number,
): TransitLevel[] {
  return TRANSIT_METHODS[method](network, hierarchy, size).map((plan) => buildLevel(hierarchy, plan));
}
