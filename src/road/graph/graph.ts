import { groupByKey, sharedArray, sharedCopy } from '../../core/arrays.js';
import { HubhopError } from '../../core/errors.js';

/** Stands for a missing node, arc or edge. */
export const NONE = -1;

/** The greatest weight that an arc, a shortcut or a table entry can hold. */
export const MAX_WEIGHT = 2 ** 31 - 2;

export function checkedWeight(weight: number): number {
  if (weight <= MAX_WEIGHT) return weight;
  throw new HubhopError('limit', `The map has a path of weight ${weight}, and the limit is ${MAX_WEIGHT}.`);
}

/** The arcs at each node in one direction. Node `n` owns the slots from `first[n]` up to `first[n + 1]`. */
export interface Star {
  first: Int32Array;
  /** By slot: the arc. */
  arc: Int32Array;
  /** By slot: the node at the arc's other end. */
  neighbour: Int32Array;
}

/** A directed graph. It may have loops and parallel arcs. Weights are kept apart, in arrays indexed by arc. */
export interface Graph {
  nodeCount: number;
  tail: Int32Array;
  head: Int32Array;
  forward: Star;
  backward: Star;
}

export type Direction = 'forward' | 'backward';

/** Where the nodes lie in a plane. Any unit will do. */
export interface Positions {
  x: Float64Array;
  y: Float64Array;
}

/** All that a routing method needs to know. Weights are whole numbers from 0 to `MAX_WEIGHT`. */
export interface WeightedGraph {
  graph: Graph;
  weights: Int32Array;
  /** A second measure that is added up along the chosen path: its length, when `weights` is time. */
  secondary: Int32Array;
  positions?: Positions;
}

/** What a plain search needs. These weights may have fractions, if they add up without rounding. */
export interface SearchGraph {
  graph: Graph;
  weights: Int32Array | Float64Array;
}

export const DIRECTIONS = ['forward', 'backward'] as const;

/** A node where a path may start or stop, and what it costs to get between it and the true end of the trip. */
export interface End {
  node: number;
  cost: number;
  secondary: number;
}

export interface Path {
  /** Includes the costs of the two ends. */
  cost: number;
  source: number;
  target: number;
  arcs: number[];
}

/** Finds the cheapest way from any of some ends to any of some others. Each router owns its scratch space. */
export interface Router {
  /** Infinity if there is no path. */
  cost(from: readonly End[], to: readonly End[]): number;
  path(from: readonly End[], to: readonly End[]): Path | undefined;
}

export function atNode(node: number): End[] {
  return [{ node, cost: 0, secondary: 0 }];
}

export function opposite(direction: Direction): Direction {
  return direction === 'forward' ? 'backward' : 'forward';
}

function buildStar(nodeCount: number, owner: Int32Array, other: Int32Array): Star {
  const { first, members: arc } = groupByKey(owner, nodeCount);
  const neighbour = sharedArray(Int32Array, arc.length);
  for (let slot = 0; slot < arc.length; slot++) neighbour[slot] = other[arc[slot]];
  return { first, arc, neighbour };
}

/** Arc `a` leads from `tails[a]` to `heads[a]`. */
export function buildGraph(nodeCount: number, tails: ArrayLike<number>, heads: ArrayLike<number>): Graph {
  const tail = sharedCopy(Int32Array, tails);
  const head = sharedCopy(Int32Array, heads);
  return {
    nodeCount,
    tail,
    head,
    forward: buildStar(nodeCount, tail, head),
    backward: buildStar(nodeCount, head, tail),
  };
}

/** The graph with some arcs taken out of its stars, so that no search meets them. All arcs keep their numbers. */
export function withoutArcs(graph: Graph, arcs: readonly number[]): Graph {
  const { nodeCount, tail, head } = graph;
  const starOf = (owner: Int32Array, other: Int32Array): Star => {
    const kept = owner.slice();
    for (const arc of arcs) kept[arc] = NONE;
    return buildStar(nodeCount, kept, other);
  };
  return arcs.length === 0 ? graph : { ...graph, forward: starOf(tail, head), backward: starOf(head, tail) };
}

/** The arcs that leave a node. */
export function arcsFrom({ forward }: Graph, node: number): Int32Array {
  return forward.arc.subarray(forward.first[node], forward.first[node + 1]);
}
