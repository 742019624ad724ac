import { expect } from 'vitest';
import { EdgeFlagRouter } from '../../src/road/flags/router.js';
import { buildGraph } from '../../src/road/graph/graph.js';
import { HierarchyRouter } from '../../src/road/hierarchy/router.js';
import { AStarRouter } from '../../src/road/searches/a-star.js';
import { BidirectionalRouter } from '../../src/road/searches/bidirectional.js';
import { TransitRouter } from '../../src/road/transit-nodes/router.js';

/** `arcs` are [tail, head, weight], and `points` [x, y]. The secondary measure is three times the weight. */
export function graphOf(points, arcs) {
  const weights = Int32Array.from(arcs, (arc) => arc[2]);
  return {
    graph: buildGraph(
      points.length,
      arcs.map((arc) => arc[0]),
      arcs.map((arc) => arc[1]),
    ),
    weights,
    secondary: weights.map((weight) => 3 * weight),
    positions: { x: Float64Array.from(points, (point) => point[0]), y: Float64Array.from(points, (point) => point[1]) },
  };
}

/** A lattice with gaps, one-way arcs, ties, zero weights, loops, parallel arcs and a few arcs that leap far. */
export function messyLattice(random, side) {
  const points = Array.from({ length: side * side }, (_, node) => [
    (node % side) + random.next() * 0.9,
    Math.floor(node / side) + random.next() * 0.9,
  ]);
  const lightest = random.below(2);
  const heaviest = random.pick([1, 3, 50]);
  const density = random.pick([0.6, 0.8, 1]);
  const arcs = [];
  const join = (a, b, scale = 1) => {
    for (const [tail, head] of [
      [a, b],
      [b, a],
    ]) {
      if (!random.chance(density)) continue;
      do arcs.push([tail, head, scale * random.between(lightest, heaviest)]);
      while (random.chance(0.05));
    }
  };
  for (let node = 0; node < points.length; node++) {
    if (node % side < side - 1) join(node, node + 1);
    if (node + side < points.length) join(node, node + side);
    if (random.chance(0.02)) join(node, node);
    if (random.chance(0.02)) join(node, random.below(points.length), 4);
  }
  return graphOf(points, arcs);
}

/** Costs from one node by Bellman and Ford's method, which shares no code with the engine. */
export function plainCosts({ graph, weights }, source) {
  const costs = new Array(graph.nodeCount).fill(Infinity);
  costs[source] = 0;
  for (let changed = true; changed; ) {
    changed = false;
    for (let arc = 0; arc < weights.length; arc++) {
      if (costs[graph.tail[arc]] + weights[arc] >= costs[graph.head[arc]]) continue;
      costs[graph.head[arc]] = costs[graph.tail[arc]] + weights[arc];
      changed = true;
    }
  }
  return costs;
}

/** What a path costs when it is followed arc by arc: Infinity if there is none, and NaN if it does not hang together. */
function followedCost({ graph, weights }, path, from, to) {
  if (!path) return Infinity;
  const costAt = (ends, node) => Math.min(...ends.filter((end) => end.node === node).map((end) => end.cost));
  let node = path.source;
  let cost = costAt(from, node);
  for (const arc of path.arcs) {
    if (graph.tail[arc] !== node) return Number.NaN;
    node = graph.head[arc];
    cost += weights[arc];
  }
  cost += costAt(to, node);
  return node === path.target && cost === path.cost ? cost : Number.NaN;
}

/** `tables` maps names to lists of levels, and `flags` are edge flags, if any. */
export function fastRouters(network, hierarchy, tables, flags) {
  const routers = {
    bidirectional: new BidirectionalRouter(network),
    'a-star': new AStarRouter(network),
    hierarchy: new HierarchyRouter(hierarchy),
  };
  for (const [name, levels] of Object.entries(tables)) routers[name] = new TransitRouter(levels, routers.hierarchy);
  if (flags) routers['edge-flags'] = new EdgeFlagRouter(network, flags);
  return routers;
}

export function expectCost(network, routers, from, to, expected) {
  for (const [name, router] of Object.entries(routers)) {
    const found = [router.cost(from, to), followedCost(network, router.path(from, to), from, to)];
    if (found[0] === expected && found[1] === expected) continue;
    expect(found, `${name}: ${JSON.stringify({ from, to })}`).toEqual([expected, expected]);
  }
}
