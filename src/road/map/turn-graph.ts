import { getOrCreate, IntList } from '../../core/arrays.js';
import { buildGraph, type Graph, NONE } from '../graph/graph.js';
import type { Edges } from './edges.js';
import { otherSide } from './network.js';

export interface TurnGraph {
  graph: Graph;
  arcSide: Int32Array;
  nodeJunction: Int32Array;
}

/**
 * The graph whose paths are exactly the drives that contain no ban. A node stands for a junction and the longest run
 * of last-driven sides that begins some ban. Far from any ban that run is empty, so most junctions are one node.
 */
export function buildTurnGraph(edges: Edges, bans: number[][]): TurnGraph {
  const junctionCount = edges.junctionNode.length;
  const banned = new Set(bans.map(String));
  const beginnings = new Set(bans.flatMap((ban) => ban.slice(1).map((_, last) => String(ban.slice(0, last + 1)))));
  const firstSides = new Set(bans.map((ban) => ban[0]));
  const copies = new Map<string, number>();
  /** By node, less `junctionCount`. */
  const histories: number[][] = [];
  const nodeJunction = new IntList();
  for (let junction = 0; junction < junctionCount; junction++) nodeJunction.push(junction);

  const nodeAfter = (history: number[] | undefined, side: number): number => {
    const junction = edges.sideJunction[otherSide(side)];
    if (!history && !firstSides.has(side)) return junction;
    const runs = [...(history ?? []), side].map((_, start, driven) => driven.slice(start));
    if (runs.some((run) => banned.has(String(run)))) return NONE;
    const longest = runs.find((run) => beginnings.has(String(run)));
    if (!longest) return junction;
    return getOrCreate(copies, String(longest), () => {
      histories.push(longest);
      nodeJunction.push(junction);
      return nodeJunction.length - 1;
    });
  };

  const [tails, heads, arcSide] = [new IntList(), new IntList(), new IntList()];
  const { first, members } = edges.exits;
  for (let node = 0; node < nodeJunction.length; node++) {
    const junction = nodeJunction.values[node];
    for (let slot = first[junction]; slot < first[junction + 1]; slot++) {
      const head = nodeAfter(node < junctionCount ? undefined : histories[node - junctionCount], members[slot]);
      if (head === NONE) continue;
      tails.push(node);
      heads.push(head);
      arcSide.push(members[slot]);
    }
  }
  return {
    graph: buildGraph(nodeJunction.length, tails.view(), heads.view()),
    arcSide: arcSide.toShared(),
    nodeJunction: nodeJunction.view(),
  };
}
