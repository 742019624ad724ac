import { IntList } from '../../core/arrays.js';
import { type Graph, NONE, type Star } from './graph.js';

/** Gives `label` to `start` and to every node without a label that it reaches through such nodes. */
export function flood(star: Star, labels: Int32Array, start: number, label: number): void {
  if (labels[start] !== NONE) return;
  labels[start] = label;
  const waiting = [start];
  for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
    for (let slot = star.first[node]; slot < star.first[node + 1]; slot++) {
      const neighbour = star.neighbour[slot];
      if (labels[neighbour] !== NONE) continue;
      labels[neighbour] = label;
      waiting.push(neighbour);
    }
  }
}

/** The nodes in the order in which a depth-first search is done with them. */
export function finishingOrder({ nodeCount, forward }: Graph): Int32Array {
  const order = new IntList(nodeCount + 1);
  const nextSlot = forward.first.slice();
  const seen = new Uint8Array(nodeCount);
  const stack: number[] = [];
  for (let root = 0; root < nodeCount; root++) {
    if (!seen[root]) stack.push(root);
    while (stack.length > 0) {
      const node = stack[stack.length - 1];
      seen[node] = 1;
      if (nextSlot[node] === forward.first[node + 1]) {
        order.push(node);
        stack.pop();
      } else {
        const neighbour = forward.neighbour[nextSlot[node]++];
        if (!seen[neighbour]) stack.push(neighbour);
      }
    }
  }
  return order.view();
}

/** Names each node's strongly connected component by one of its nodes (Kosaraju's method). */
export function strongComponents(graph: Graph): Int32Array {
  const component = new Int32Array(graph.nodeCount).fill(NONE);
  for (const node of finishingOrder(graph).reverse()) flood(graph.backward, component, node, node);
  return component;
}
