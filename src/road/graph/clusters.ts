import Flatbush from 'flatbush';
import { type Groups, groupByKey, membersOf, sharedArray } from '../../core/arrays.js';
import { strongComponents } from './components.js';
import type { Graph, Positions, WeightedGraph } from './graph.js';

/** A partition of the nodes. A cluster may be empty. */
export interface Clusters {
  count: number;
  /** By node. */
  cluster: Int32Array;
  nodesIn: Groups;
}

/** By node: the arcs, taken either way, between it and `root`. Zero where there is no path. */
function hopsFrom(graph: Graph, root: number): Float64Array {
  const hops = new Float64Array(graph.nodeCount);
  const waiting = [root];
  for (const node of waiting) {
    for (const { first, neighbour } of [graph.forward, graph.backward]) {
      for (let slot = first[node]; slot < first[node + 1]; slot++) {
        if (hops[neighbour[slot]] > 0 || neighbour[slot] === root) continue;
        hops[neighbour[slot]] = hops[node] + 1;
        waiting.push(neighbour[slot]);
      }
    }
  }
  return hops;
}

function indexOfMost(values: Float64Array): number {
  return values.reduce((best, value, index) => (value > values[best] ? index : best), 0);
}

/** The graph's positions. One that has none is laid out between two pairs of nodes that are far apart. */
export function layoutOf({ graph, positions }: WeightedGraph): Positions {
  if (positions) return positions;
  const size = new Float64Array(graph.nodeCount);
  for (const component of strongComponents(graph)) size[component]++;
  const across = (hops: Float64Array): Float64Array => hopsFrom(graph, indexOfMost(hops));
  const west = across(hopsFrom(graph, indexOfMost(size)));
  const east = across(west);
  const south = across(west.map((hops, node) => Math.min(hops, east[node])));
  const north = across(south);
  return { x: west.map((hops, node) => hops - east[node]), y: south.map((hops, node) => hops - north[node]) };
}

function toClusters(cluster: Int32Array, count: number): Clusters {
  return { count, cluster, nodesIn: groupByKey(cluster, count) };
}

/** The leaves of a k-d tree: `count` boxes with equally many nodes, each cut across its longer side. */
export function kdClusters({ x, y }: Positions, count: number): Clusters {
  const cluster = sharedArray(Int32Array, x.length);
  const split = (nodes: Int32Array, first: number, parts: number): void => {
    if (parts === 1) {
      for (const node of nodes) cluster[node] = first;
      return;
    }
    const extent = (axis: Float64Array): number =>
      nodes.reduce((most, node) => Math.max(most, axis[node]), -Infinity) -
      nodes.reduce((least, node) => Math.min(least, axis[node]), Infinity);
    const axis = extent(x) >= extent(y) ? x : y;
    nodes.sort((a, b) => axis[a] - axis[b]);
    const half = parts >> 1;
    const middle = Math.floor((nodes.length * half) / parts);
    split(nodes.subarray(0, middle), first, half);
    split(nodes.subarray(middle), first + half, parts - half);
  };
  split(Int32Array.from(x.keys()), 0, count);
  return toClusters(cluster, count);
}

export function centreOf({ x, y }: Positions, nodes: Int32Array): [x: number, y: number] {
  const mean = (axis: Float64Array): number => nodes.reduce((sum, node) => sum + axis[node], 0) / (nodes.length || 1);
  return [mean(x), mean(y)];
}

/** One round of k-means, which makes long boxes round: each node joins the cluster with the nearest centre. */
export function refineClusters(positions: Positions, { count, nodesIn }: Clusters): Clusters {
  const centres = new Flatbush(count);
  for (let own = 0; own < count; own++) centres.add(...centreOf(positions, membersOf(nodesIn, own)));
  centres.finish();
  return toClusters(
    Int32Array.from(positions.x, (x, node) => centres.neighbors(x, positions.y[node], 1)[0]),
    count,
  );
}

/** The nodes of a cluster from which an arc of `star` leads to another cluster. */
export function borderOf({ cluster, nodesIn }: Clusters, own: number, star: Graph['forward']): Int32Array {
  return membersOf(nodesIn, own).filter((node) =>
    star.neighbour.subarray(star.first[node], star.first[node + 1]).some((next) => cluster[next] !== own),
  );
}
