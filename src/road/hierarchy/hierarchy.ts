import { type Direction, NONE } from '../graph/graph.js';

/**
 * The arcs between each node and the nodes above it, in one direction. Rank `r` owns the slots from `first[r]` up to
 * `first[r + 1]`, and has at most one for each neighbour.
 */
export interface UpwardArcs {
  first: Int32Array;
  /** By slot: the rank at the other end. */
  above: Int32Array;
  weight: Int32Array;
  secondary: Int32Array;
  /** By slot: the rank that a shortcut passes through, or the bitwise complement of an arc of the graph. */
  via: Int32Array;
}

/**
 * A contraction hierarchy. Between any two nodes, some shortest path first climbs in rank and then descends.
 * Inside it nodes go by their rank, which keeps the much-used top together in memory.
 */
export interface Hierarchy {
  /** By node. */
  rank: Int32Array;
  /** By rank. */
  node: Int32Array;
  /** Arcs that lead up from a node. */
  forward: UpwardArcs;
  /** Arcs that lead down to a node. */
  backward: UpwardArcs;
}

/** `NONE` if there is no such arc. */
export function slotBetween(arcs: UpwardArcs, lower: number, upper: number): number {
  for (let slot = arcs.first[lower]; slot < arcs.first[lower + 1]; slot++) if (arcs.above[slot] === upper) return slot;
  return NONE;
}

/** For costs only. Facing backward, it is the hierarchy of the graph with all arcs turned round. */
export function facing(hierarchy: Hierarchy, direction: Direction): Hierarchy {
  if (direction === 'forward') return hierarchy;
  return { ...hierarchy, forward: hierarchy.backward, backward: hierarchy.forward };
}

/** Appends the arcs of the graph that the hierarchy's arc between two ranks stands for. */
export function unpackArc(hierarchy: Hierarchy, from: number, to: number, arcs: number[]): void {
  const { forward, backward } = hierarchy;
  const via = from < to ? forward.via[slotBetween(forward, from, to)] : backward.via[slotBetween(backward, to, from)];
  if (via < 0) arcs.push(~via);
  else {
    unpackArc(hierarchy, from, via, arcs);
    unpackArc(hierarchy, via, to, arcs);
  }
}
