import type { WeightedGraph } from '../graph/graph.js';
import type { Hierarchy } from '../hierarchy/hierarchy.js';
import type { TransitMethodName } from '../types.js';
import { planChat } from './chat.js';
import { gridMethod } from './grid.js';
import { planHittingSet } from './hitting-set.js';
import { buildLevel, type TransitLevel, type TransitMethod } from './level.js';
import { planTop } from './top.js';

/** The ways to choose transit nodes. */
const TRANSIT_METHODS = {
  top: planTop,
  grid: gridMethod(false),
  'grid-cut': gridMethod(true),
  chat: planChat,
  'hitting-set': planHittingSet,
} satisfies Record<TransitMethodName, TransitMethod>;

export function buildTransitLevels(
  network: WeightedGraph,
  hierarchy: Hierarchy,
  method: TransitMethodName,
  size?: number,
): TransitLevel[] {
  return TRANSIT_METHODS[method](network, hierarchy, size).map((plan) => buildLevel(hierarchy, plan));
}
