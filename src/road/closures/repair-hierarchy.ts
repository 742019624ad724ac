import { NONE, type WeightedGraph } from '../graph/graph.js';
import { NEIGHBOUR, RECORD, WEIGHT } from '../hierarchy/arc-lists.js';
import { Contraction } from '../hierarchy/contract.js';
import { type Hierarchy, slotBetween, type UpwardArcs } from '../hierarchy/hierarchy.js';
import type { ChangeBounds } from './bounds.js';

/** -Infinity stands for an arc that did not exist, so that no pair with it can pass for one that was checked. */
function weightBetween(arcs: UpwardArcs, lower: number, upper: number): number {
  const slot = slotBetween(arcs, lower, upper);
  return slot === NONE ? -Infinity : arcs.weight[slot];
}

/**
 * Contracts the changed graph in the old order. A pair of arcs that had a shortcut gets it again, at its new weight.
 * Any other pair had a witness, and is searched again only if that may have used a changed arc.
 */
class Replay extends Contraction {
  constructor(
    network: WeightedGraph,
    private readonly old: Hierarchy,
    private readonly bounds: ChangeBounds,
  ) {
    super(network);
  }

  override run(): Hierarchy {
    const { node: order, rank } = this.old;
    for (let own = 0; own < order.length; own++) {
      const node = order[own];
      this.shortcuts.length = 0;
      for (let entry = this.incoming.start[node]; entry < this.incoming.end[node]; entry += RECORD) {
        this.addShortcutsFrom(entry, node);
      }
      this.remove(node);
    }
    return this.toHierarchy(order, rank);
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

/** The hierarchy of `changed`, which is the graph of `old` with some arcs heavier or gone. */
export function repairHierarchy(changed: WeightedGraph, old: Hierarchy, bounds: ChangeBounds): Hierarchy {
  return new Replay(changed, old, bounds).run();
}
