import { HubhopError } from '../core/errors.js';
import { Random } from '../core/random.js';
import { EdgeFlagRouter } from './flags/router.js';
import { atNode, type End, type Router, type WeightedGraph } from './graph/graph.js';
import type { Hierarchy } from './hierarchy/hierarchy.js';
import { HierarchyRouter } from './hierarchy/router.js';
import { buildSpeedUp, type SpeedUp } from './preprocess.js';
import { PAIR } from './transit-nodes/access.js';
import type { TransitLevel } from './transit-nodes/level.js';
import { LOCAL, TransitRouter } from './transit-nodes/router.js';
import type { MethodReport, RoadMethod } from './types.js';

const SAMPLE_PAIRS = 5000;

/** The time that this process has run, which other work on the machine changes little. */
export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

export function bytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== 'object' || value === null) return 0;
  return Object.values(value).reduce((sum: number, child) => sum + bytesIn(child), 0);
}

/** The mean over nodes and both directions. */
export function accessNodesPerNode({ forward, backward }: TransitLevel): number {
  return (forward.values.length + backward.values.length) / PAIR / 2 / (forward.first.length - 1);
}

export function routerFor(network: WeightedGraph, hierarchy: Hierarchy, { levels, flags }: SpeedUp): Router {
  if (flags) return new EdgeFlagRouter(network, flags);
  const local = new HierarchyRouter(hierarchy);
  return levels.length > 0 ? new TransitRouter(levels, local) : local;
}

/** Builds a method in memory and tries it on seeded random pairs. */
export function tryMethod(network: WeightedGraph, hierarchy: Hierarchy, method: RoadMethod): MethodReport {
  const { nodeCount } = network.graph;
  if (nodeCount === 0) throw new HubhopError('not-found', 'The map has no roads for this profile.');
  const buildStart = cpuSeconds();
  const built = buildSpeedUp(network, hierarchy, method);
  const buildSeconds = cpuSeconds() - buildStart;
  const router = routerFor(network, hierarchy, built);
  const random = new Random(1);
  const someEnd = (): End[] => atNode(random.below(nodeCount));
  const pairs = Array.from({ length: 2 * SAMPLE_PAIRS }, () => [someEnd(), someEnd()]);
  // The first half warms the code up.
  const [, queryMicros] = [pairs.slice(0, SAMPLE_PAIRS), pairs.slice(SAMPLE_PAIRS)].map((sample) => {
    const start = cpuSeconds();
    for (const [from, to] of sample) router.cost(from, to);
    return ((cpuSeconds() - start) * 1e6) / sample.length;
  });
  const report = { method, buildSeconds, bytesPerNode: bytesIn(built) / nodeCount, queryMicros };
  const finest = built.levels.at(-1);
  if (!finest || !(router instanceof TransitRouter)) return report;
  return {
    ...report,
    transitNodes: finest.nodes.length,
    accessNodes: accessNodesPerNode(finest),
    nonLocalShare: pairs.filter(([[from], [to]]) => router.lookUp(from.node, to.node) !== LOCAL).length / pairs.length,
    ...(finest.lowerBound !== undefined && { lowerBound: finest.lowerBound }),
  };
}
