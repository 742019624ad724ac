import type { WeightedGraph } from '../graph/graph.js';
import type { Hierarchy } from '../hierarchy/hierarchy.js';
import { buildLevel, type TransitLevel } from '../transit-nodes/level.js';
import { planTop } from '../transit-nodes/top.js';
import { boundsOfChange } from './bounds.js';
import { repairHierarchy } from './repair-hierarchy.js';
import { repairTop } from './repair-tables.js';

export interface Repaired {
  hierarchy: Hierarchy;
  levels: TransitLevel[];
}

/** A graph with what was built on it. */
export interface Indexed extends Repaired {
  network: WeightedGraph;
}

/** Updates the hierarchy and the tables for `network`, in which `arcs` are heavier than in `old`, or gone. */
export function repair(old: Indexed, network: WeightedGraph, arcs: number[]): Repaired {
  const bounds = boundsOfChange(old.network, old.hierarchy, arcs);
  const hierarchy = repairHierarchy(network, old.hierarchy, arcs, bounds);
  const [level] = old.levels;
  if (!level) return { hierarchy, levels: [] };
  if (level.filter.kind === 'regions')
    return { hierarchy, levels: [repairTop(level, old.hierarchy, hierarchy, bounds)] };
  // The other methods choose their access nodes from the shortest paths, and a detour may pass none of them.
  return { hierarchy, levels: planTop(network, hierarchy).map((plan) => buildLevel(hierarchy, plan)) };
}
