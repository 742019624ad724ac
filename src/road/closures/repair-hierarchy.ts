import { arcsFrom, DIRECTIONS, NONE, type WeightedGraph } from '../graph/graph.js';
import { NEIGHBOUR, RECORD, WEIGHT } from '../hierarchy/arc-lists.js';
import { Contraction, upwardArcs } from '../hierarchy/contract.js';
import { type Hierarchy, slotBetween, type UpwardArcs } from '../hierarchy/hierarchy.js';
import type { ChangeBounds } from './bounds.js';

/** -Infinity stands for an arc that did not exist, so that no pair with it can pass for one that was checked. */
function weightBetween(arcs: UpwardArcs, lower: number, upper: number): number {
  const slot = slotBetween(arcs, lower, upper);
  return slot === NONE ? -Infinity : arcs.weight[slot];
}

/** The least, over a rank's arcs, of a bound at the upper end less the arc's weight. */
function leastSlack({ first, above, weight }: UpwardArcs, rank: number, bound: Float64Array): number {
  let least = Infinity;
  for (let slot = first[rank]; slot < first[rank + 1]; slot++)
    least = Math.min(least, bound[above[slot]] - weight[slot]);
  return least;
}

/**
 * By rank: whether a node must be contracted again. That goes for the ends of the changed arcs, for a node with two
 * arcs whose shortcut or witness may have used one, and for all that such nodes climb to, where their witnesses lie.
 */
function ranksToRedo({ graph }: WeightedGraph, old: Hierarchy, arcs: number[], bounds: ChangeBounds): Uint8Array {
  const { forward, backward } = old;
  const isRedone = new Uint8Array(old.node.length);
  for (const arc of arcs) for (const ends of [graph.tail, graph.head]) isRedone[old.rank[ends[arc]]] = 1;
  for (let rank = 0; rank < isRedone.length; rank++) {
    if (!isRedone[rank] && leastSlack(backward, rank, bounds.into) + leastSlack(forward, rank, bounds.onward) > 0)
      continue;
    isRedone[rank] = 1;
    for (let slot = forward.first[rank]; slot < forward.first[rank + 1]; slot++) isRedone[forward.above[slot]] = 1;
    for (let slot = backward.first[rank]; slot < backward.first[rank + 1]; slot++) isRedone[backward.above[slot]] = 1;
  }
  return isRedone;
}

/**
 * Contracts some nodes again, in the old order. A pair of arcs that had a shortcut gets it again, at its new weight.
 * Any other pair had a witness, and is searched again only if that may have used a changed arc.
 */
class Replay extends Contraction {
  constructor(
    private readonly old: Hierarchy,
    private readonly bounds: ChangeBounds,
    private readonly isRedone: Uint8Array,
  ) {
    const noRoom = new Int32Array(old.node.length + 1);
    super(noRoom, noRoom);
  }

  replay(changed: WeightedGraph): Hierarchy {
    const { old, isRedone } = this;
    const nodes: number[] = [];
    for (let rank = 0; rank < isRedone.length; rank++) if (isRedone[rank]) nodes.push(old.node[rank]);
    for (const node of nodes) this.addArcsAt(changed, node);
    for (const node of nodes) {
      this.shortcuts.length = 0;
      for (let entry = this.incoming.start[node]; entry < this.incoming.end[node]; entry += RECORD) {
        this.addShortcutsFrom(entry, node);
      }
      this.remove(node);
    }
    return {
      ...old,
      forward: upwardArcs(this.outgoing, old.node, old.rank, { arcs: old.forward, isRedone }),
      backward: upwardArcs(this.incoming, old.node, old.rank, { arcs: old.backward, isRedone }),
    };
  }

  /** Adds the graph's arcs among the redone nodes, and the shortcuts through the others, which have not changed. */
  private addArcsAt(changed: WeightedGraph, node: number): void {
    const { old, isRedone } = this;
    const rank = old.rank[node];
    for (const arc of arcsFrom(changed.graph, node)) {
      if (isRedone[old.rank[changed.graph.head[arc]]]) this.addArcOf(changed, arc);
    }
    for (const direction of DIRECTIONS) {
      const { first, above, weight, secondary, via } = old[direction];
      for (let slot = first[rank]; slot < first[rank + 1]; slot++) {
        if (via[slot] < 0 || isRedone[via[slot]]) continue;
        const upper = old.node[above[slot]];
        const [tail, head] = direction === 'forward' ? [node, upper] : [upper, node];
        this.addArc(tail, head, weight[slot], secondary[slot], old.node[via[slot]], 1);
      }
    }
  }

  private addShortcutsFrom(entry: number, node: number): void {
    const { old, bounds, wanted, shortcuts } = this;
    const { start, end, records: exits } = this.outgoing;
    const source = this.incoming.records[entry + NEIGHBOUR];
    const entryWeight = this.incoming.records[entry + WEIGHT];
    const via = old.rank[node];
    const from = old.rank[source];
    const oldEntryWeight = weightBetween(old.backward, via, from);
    let hasSearched = false;
    for (let exit = start[node]; exit < end[node]; exit += RECORD) {
      const to = old.rank[exits[exit + NEIGHBOUR]];
      if (to === from) continue;
      if (!this.hadShortcut(from, via, to)) {
        const oldCost = oldEntryWeight + weightBetween(old.forward, via, to);
        const wasChecked = oldCost >= 0 && oldCost <= entryWeight + exits[exit + WEIGHT];
        if (wasChecked && oldCost < bounds.into[from] + bounds.onward[to]) continue;
        if (!hasSearched) this.searchWitnesses(source, entryWeight, node);
        hasSearched = true;
        if (wanted[exits[exit + NEIGHBOUR]] === NONE) continue;
      }
      shortcuts.push(entry);
      shortcuts.push(exit);
    }
    if (!hasSearched) return;
    for (let exit = start[node]; exit < end[node]; exit += RECORD) wanted[exits[exit + NEIGHBOUR]] = NONE;
  }

  private hadShortcut(from: number, via: number, to: number): boolean {
    const arcs = from < to ? this.old.forward : this.old.backward;
    const slot = slotBetween(arcs, Math.min(from, to), Math.max(from, to));
    return slot !== NONE && arcs.via[slot] === via;
  }
}

/** The hierarchy of `changed`, which is the graph of `old` with `arcs` heavier or gone. */
export function repairHierarchy(
  changed: WeightedGraph,
  old: Hierarchy,
  arcs: number[],
  bounds: ChangeBounds,
): Hierarchy {
  return new Replay(old, bounds, ranksToRedo(changed, old, arcs, bounds)).replay(changed);
}
