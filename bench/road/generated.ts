import { IntList, sharedCopy } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { buildGraph, type WeightedGraph } from '../../src/road/graph/graph.js';

const BLOCK_METRES = 120;

/** In km/h. Every 8th line is a main road, every 32nd a trunk road and every 128th a motorway. */
function speedOf(line: number): number {
  if (line % 128 === 64) return 110;
  if (line % 32 === 16) return 80;
  return line % 8 === 4 ? 50 : 25;
}

/**
 * A generated road-like network: a jittered lattice with four classes of road. Of the smallest streets, 40% are left
 * out and 10% are one-way, which gives about as many arcs for each node as a real city has. Weights are milliseconds.
 */
export function generatedRoads(side: number, seed = 1): WeightedGraph {
  const random = new Random(seed);
  const jittered = (line: number): number => (line + 0.6 * random.next()) * BLOCK_METRES;
  const x = Float64Array.from({ length: side * side }, (_, node) => jittered(node % side));
  const y = Float64Array.from({ length: side * side }, (_, node) => jittered(Math.floor(node / side)));
  const [tails, heads, times, lengths] = [0, 1, 2, 3].map(() => new IntList());
  const addRoad = (a: number, b: number, speed: number): void => {
    const isSmall = speed === speedOf(0);
    if (isSmall && random.chance(0.4)) return;
    const metres = Math.hypot(x[a] - x[b], y[a] - y[b]);
    const time = Math.ceil((metres * 3600) / (speed * (0.8 + 0.2 * random.next())));
    const both = [
      [a, b],
      [b, a],
    ];
    for (const [tail, head] of isSmall && random.chance(0.1) ? [random.pick(both)] : both) {
      tails.push(tail);
      heads.push(head);
      times.push(time);
      lengths.push(Math.ceil(metres * 100));
    }
  };
  for (let node = 0; node < side * side; node++) {
    if (node % side < side - 1) addRoad(node, node + 1, speedOf(Math.floor(node / side)));
    if (node + side < side * side) addRoad(node, node + side, speedOf(node % side));
  }
  return {
    graph: buildGraph(side * side, tails.view(), heads.view()),
    weights: times.toShared(),
    secondary: lengths.toShared(),
    positions: { x: sharedCopy(Float64Array, x), y: sharedCopy(Float64Array, y) },
  };
}
