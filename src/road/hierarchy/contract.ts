import { IntList, sharedArray } from '../../core/arrays.js';
import { MinHeap } from '../../core/heap.js';
import { checkedWeight, NONE, type WeightedGraph } from '../graph/graph.js';
import { Labels } from '../searches/labels.js';
import { ArcLists, HOPS, NEIGHBOUR, RECORD, SECONDARY, VIA, WEIGHT } from './arc-lists.js';
import type { Hierarchy, UpwardArcs } from './hierarchy.js';

/** A witness search gives up after this many nodes. That may add a needless shortcut, never a wrong one. */
const WITNESS_LIMIT = 500;

/** Removes the nodes of a graph one by one, least important first, and keeps distances true with shortcuts. */
export class Contraction {
  /** The arcs among the remaining nodes. A removed node keeps those it had then: they are its upward arcs. */
  readonly outgoing: ArcLists;
  readonly incoming: ArcLists;
  /** By node: the longest chain of removed neighbours below it. */
  private readonly depth: Int32Array;
  private readonly witness: Labels;
  private readonly queue = new MinHeap();
  /** By node: the cost that a witness must match, or `NONE` if none is looked for. */
  protected readonly wanted: Float64Array;
  /** Pairs of an incoming and an outgoing record of the node last weighed. */
  protected readonly shortcuts = new IntList();

  /** It starts without arcs. The two arrays are those of stars, and say how much room each node gets for them. */
  constructor(outgoingRoom: Int32Array, incomingRoom: Int32Array) {
    const nodeCount = outgoingRoom.length - 1;
    this.outgoing = new ArcLists(outgoingRoom);
    this.incoming = new ArcLists(incomingRoom);
    this.depth = new Int32Array(nodeCount);
    this.witness = new Labels(nodeCount);
    this.wanted = new Float64Array(nodeCount).fill(NONE);
  }

  addArcOf({ graph, weights, secondary }: WeightedGraph, arc: number): void {
    if (graph.tail[arc] === graph.head[arc]) return;
    this.addArc(graph.tail[arc], graph.head[arc], weights[arc], secondary[arc], ~arc, 1);
  }

  /** The nodes in the order of their removal. */
  run(): Int32Array {
    const nodeCount = this.depth.length;
    const order = sharedArray(Int32Array, nodeCount);
    const waiting = new MinHeap();
    for (let node = 0; node < nodeCount; node++) waiting.push(node, this.weigh(node));
    for (let removed = 0; removed < nodeCount; ) {
      // Priorities go stale as neighbours are removed, so each is worked out again when its turn comes.
      const node = waiting.pop();
      const priority = this.weigh(node);
      if (waiting.size > 0 && priority > waiting.minKey) waiting.push(node, priority);
      else {
        this.remove(node);
        order[removed++] = node;
      }
    }
    return order;
  }

  /** Finds the shortcuts that removing a node needs, and returns its priority: low if it leaves a small, flat graph. */
  private weigh(node: number): number {
    const { outgoing, incoming, shortcuts } = this;
    const [exits, entries] = [outgoing.records, incoming.records];
    let removedArcs = 1;
    let removedHops = 1;
    let addedHops = 0;
    shortcuts.length = 0;
    for (let exit = outgoing.start[node]; exit < outgoing.end[node]; exit += RECORD) {
      removedArcs++;
      removedHops += exits[exit + HOPS];
    }
    for (let entry = incoming.start[node]; entry < incoming.end[node]; entry += RECORD) {
      removedArcs++;
      removedHops += entries[entry + HOPS];
      this.searchWitnesses(entries[entry + NEIGHBOUR], entries[entry + WEIGHT], node);
      for (let exit = outgoing.start[node]; exit < outgoing.end[node]; exit += RECORD) {
        if (this.wanted[exits[exit + NEIGHBOUR]] === NONE) continue;
        this.wanted[exits[exit + NEIGHBOUR]] = NONE;
        shortcuts.push(entry);
        shortcuts.push(exit);
        addedHops += entries[entry + HOPS] + exits[exit + HOPS];
      }
    }
    return this.depth[node] + (4 * shortcuts.length) / 2 / removedArcs + (2 * addedHops) / removedHops;
  }

  /** Leaves `wanted` set for those exits of `avoided` that `source` reaches best through it. */
  protected searchWitnesses(source: number, entryWeight: number, avoided: number): void {
    const { witness, queue, wanted } = this;
    const { start, end, records } = this.outgoing;
    let missing = 0;
    for (let exit = start[avoided]; exit < end[avoided]; exit += RECORD) {
      if (records[exit + NEIGHBOUR] === source) continue;
      wanted[records[exit + NEIGHBOUR]] = entryWeight + records[exit + WEIGHT];
      missing++;
    }
    let bound = this.farthestWanted(avoided);
    witness.clear();
    queue.clear();
    witness.set(source, 0, NONE);
    queue.push(source, 0);
    for (let budget = WITNESS_LIMIT; budget > 0 && missing > 0 && queue.size > 0; budget--) {
      const cost = queue.minKey;
      const node = queue.pop();
      if (cost > bound) return;
      if (cost > witness.cost[node]) continue;
      for (let at = start[node], last = end[node]; at < last; at += RECORD) {
        const next = records[at + NEIGHBOUR];
        const costThere = cost + records[at + WEIGHT];
        if (costThere > bound || costThere >= witness.cost[next] || next === avoided) continue;
        witness.set(next, costThere, NONE);
        queue.push(next, costThere);
        if (costThere > wanted[next]) continue;
        wanted[next] = NONE;
        missing--;
        bound = this.farthestWanted(avoided);
      }
    }
  }

  private farthestWanted(node: number): number {
    const { start, end, records } = this.outgoing;
    let farthest = NONE;
    for (let exit = start[node]; exit < end[node]; exit += RECORD) {
      farthest = Math.max(farthest, this.wanted[records[exit + NEIGHBOUR]]);
    }
    return farthest;
  }

  /** `node` must be the one last weighed. */
  protected remove(node: number): void {
    const { outgoing, incoming, shortcuts } = this;
    this.detach(node, outgoing, incoming);
    this.detach(node, incoming, outgoing);
    const [exits, entries] = [outgoing.records, incoming.records];
    for (let index = 0; index < shortcuts.length; index += 2) {
      const entry = shortcuts.values[index];
      const exit = shortcuts.values[index + 1];
      this.addArc(
        entries[entry + NEIGHBOUR],
        exits[exit + NEIGHBOUR],
        checkedWeight(entries[entry + WEIGHT] + exits[exit + WEIGHT]),
        checkedWeight(entries[entry + SECONDARY] + exits[exit + SECONDARY]),
        node,
        entries[entry + HOPS] + exits[exit + HOPS],
      );
    }
  }

  private detach(node: number, own: ArcLists, theirs: ArcLists): void {
    for (let at = own.start[node]; at < own.end[node]; at += RECORD) {
      const neighbour = own.records[at + NEIGHBOUR];
      theirs.remove(neighbour, node);
      this.depth[neighbour] = Math.max(this.depth[neighbour], this.depth[node] + 1);
    }
  }

  protected addArc(tail: number, head: number, weight: number, secondary: number, via: number, hops: number): void {
    this.outgoing.put(tail, head, weight, secondary, via, hops);
    this.incoming.put(head, tail, weight, secondary, via, hops);
  }
}

/** The arcs that the removed nodes were left with. A rank that `kept.isRedone` does not mark has those of `kept.arcs`. */
export function upwardArcs(
  { start, end, records }: ArcLists,
  order: Int32Array,
  rank: Int32Array,
  kept?: { arcs: UpwardArcs; isRedone: Uint8Array },
): UpwardArcs {
  const first = sharedArray(Int32Array, order.length + 1);
  for (let own = 0; own < order.length; own++) {
    const listed = (end[order[own]] - start[order[own]]) / RECORD;
    first[own + 1] =
      first[own] + (kept?.isRedone[own] === 0 ? kept.arcs.first[own + 1] - kept.arcs.first[own] : listed);
  }
  const [above, weight, secondary, via] = [0, 1, 2, 3].map(() => sharedArray(Int32Array, first[order.length]));
  const arcs = { first, above, weight, secondary, via };
  for (let own = 0; own < order.length; own++) {
    if (kept?.isRedone[own] === 0) {
      const from = own;
      while (kept.isRedone[own + 1] === 0) own++;
      for (const field of ['above', 'weight', 'secondary', 'via'] as const) {
        arcs[field].set(kept.arcs[field].subarray(kept.arcs.first[from], kept.arcs.first[own + 1]), first[from]);
      }
      continue;
    }
    for (let at = start[order[own]], slot = first[own]; at < end[order[own]]; at += RECORD, slot++) {
      above[slot] = rank[records[at + NEIGHBOUR]];
      weight[slot] = records[at + WEIGHT];
      secondary[slot] = records[at + SECONDARY];
      via[slot] = records[at + VIA] < 0 ? records[at + VIA] : rank[records[at + VIA]];
    }
  }
  return arcs;
}

export function buildHierarchy(network: WeightedGraph): Hierarchy {
  const { forward, backward } = network.graph;
  const contraction = new Contraction(forward.first, backward.first);
  for (const arc of forward.arc) contraction.addArcOf(network, arc);
  const order = contraction.run();
  const rank = sharedArray(Int32Array, order.length);
  for (const [index, node] of order.entries()) rank[node] = index;
  return {
    rank,
    node: order,
    forward: upwardArcs(contraction.outgoing, order, rank),
    backward: upwardArcs(contraction.incoming, order, rank),
  };
}
