import { availableParallelism } from 'node:os';
import { type Outcome, outcomeOf, unwrap } from '../core/outcome.js';
import { startPool } from '../core/pool.js';
import { buildEdgeFlags } from './flags/build.js';
import type { EdgeFlags } from './flags/router.js';
import type { WeightedGraph } from './graph/graph.js';
import { buildHierarchy } from './hierarchy/contract.js';
import type { Hierarchy } from './hierarchy/hierarchy.js';
import type { TransitLevel } from './transit-nodes/level.js';
import { buildTransitLevels } from './transit-nodes/methods.js';
import type { RoadMethod } from './types.js';

/** Smaller graphs are done before a thread has started. */
const NODES_WORTH_THREADS = 20_000;

export interface Job {
  network: WeightedGraph;
  method: RoadMethod;
}

/** What a method builds on top of the hierarchy. */
export interface SpeedUp {
  /** Empty without tables. */
  levels: TransitLevel[];
  flags?: EdgeFlags;
}

export interface Preprocessed extends SpeedUp {
  hierarchy: Hierarchy;
}

export function buildSpeedUp(network: WeightedGraph, hierarchy: Hierarchy, method: RoadMethod): SpeedUp {
  if (method === 'edge-flags') return { levels: [], flags: buildEdgeFlags(network, hierarchy) };
  return { levels: method === 'none' ? [] : buildTransitLevels(network, hierarchy, method) };
}

export default function preprocess({ network, method }: Job): Promise<Outcome<Preprocessed>> {
  return outcomeOf(() => {
    const hierarchy = buildHierarchy(network);
    return { hierarchy, ...buildSpeedUp(network, hierarchy, method) };
  });
}

/** Runs the jobs, on all cores if that pays, and passes each result to `accept` in the jobs' order. */
export async function preprocessAll<J extends Job>(
  jobs: readonly J[],
  accept: (job: J, result: Preprocessed) => void,
): Promise<void> {
  const threads = Math.min(jobs.length, availableParallelism());
  const isLarge = jobs.some((job) => job.network.graph.nodeCount >= NODES_WORTH_THREADS);
  const pool = threads > 1 && isLarge ? await startPool('road/preprocess.js', undefined, threads) : undefined;
  try {
    const running: Promise<Outcome<Preprocessed>>[] = pool ? jobs.map((job) => pool.run(job)) : [];
    // When one job fails, the others are cut off and nobody awaits them.
    for (const outcome of running) outcome.catch(() => {});
    for (const job of jobs) accept(job, unwrap(await (running.shift() ?? preprocess(job))));
  } finally {
    await pool?.destroy();
  }
}
