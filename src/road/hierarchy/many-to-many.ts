import { IntList } from '../../core/arrays.js';
import { type End, NONE } from '../graph/graph.js';
import { type Hierarchy, slotBetween } from './hierarchy.js';
import { UpwardSearch } from './upward-search.js';

/** From one source, by target. Both are Infinity where there is no path. The arrays are reused for the next row. */
export interface Row {
  costs: Float64Array;
  secondaries: Float64Array;
}

/** The part of a hierarchy from which some targets are reached by descending. Its *places* are in order of falling rank. */
interface Descent {
  ranks: Int32Array;
  first: Int32Array;
  /** By slot: the place that the arc comes down from. */
  from: Int32Array;
  weight: Int32Array;
  secondary: Int32Array;
}

/**
 * Cost tables by restricted sweeps (RPHAST): the arcs that descend to the targets are copied out once, and each source
 * takes one upward search and one pass over that copy.
 */
export class ManyToMany {
  private readonly search: UpwardSearch;
  /** By rank: its place in the current descent, or `NONE`. */
  private readonly placeOf: Int32Array;
  /** By rank: the secondary measure of the upward search. */
  private readonly climbed: Float64Array;

  constructor(private readonly hierarchy: Hierarchy) {
    this.search = new UpwardSearch(hierarchy, 'forward');
    this.placeOf = new Int32Array(hierarchy.rank.length).fill(NONE);
    this.climbed = new Float64Array(hierarchy.rank.length);
  }

  /** Calls `visit` with each source's row, in order. */
  rows(
    sources: readonly (readonly End[])[],
    targets: readonly (readonly End[])[],
    visit: (source: number, row: Row) => void,
  ): void {
    const descent = this.descentTo(targets);
    const placeCount = descent.first.length - 1;
    const all = { costs: new Float64Array(placeCount), secondaries: new Float64Array(placeCount) };
    const row = {
      costs: all.costs.subarray(descent.ranks.length),
      secondaries: all.secondaries.subarray(descent.ranks.length),
    };
    try {
      for (const [source, ends] of sources.entries()) {
        all.costs.fill(Infinity);
        all.secondaries.fill(Infinity);
        this.climb(ends, all);
        sweep(descent, all);
        visit(source, row);
      }
    } finally {
      for (const rank of descent.ranks) this.placeOf[rank] = NONE;
    }
  }

  /** The targets themselves are the last places, with an arc from each of their ends. */
  private descentTo(targets: readonly (readonly End[])[]): Descent {
    const { placeOf } = this;
    const { rank: rankOf, backward } = this.hierarchy;
    const found = new IntList();
    const include = (rank: number): void => {
      if (placeOf[rank] === NONE) found.push(rank);
      placeOf[rank] = 0;
    };
    for (const ends of targets) for (const end of ends) include(rankOf[end.node]);
    for (let index = 0; index < found.length; index++) {
      const rank = found.values[index];
      for (let slot = backward.first[rank]; slot < backward.first[rank + 1]; slot++) include(backward.above[slot]);
    }
    const ranks = found.view().sort().reverse();
    for (const [place, rank] of ranks.entries()) placeOf[rank] = place;

    const [first, from, weight, secondary] = [0, 1, 2, 3].map(() => new IntList());
    const addArc = (above: number, arcWeight: number, arcSecondary: number): void => {
      from.push(placeOf[above]);
      weight.push(arcWeight);
      secondary.push(arcSecondary);
    };
    for (const rank of ranks) {
      first.push(from.length);
      for (let slot = backward.first[rank]; slot < backward.first[rank + 1]; slot++) {
        addArc(backward.above[slot], backward.weight[slot], backward.secondary[slot]);
      }
    }
    for (const ends of targets) {
      first.push(from.length);
      for (const end of ends) addArc(rankOf[end.node], end.cost, end.secondary);
    }
    first.push(from.length);
    return { ranks, first: first.view(), from: from.view(), weight: weight.view(), secondary: secondary.view() };
  }

  private climb(ends: readonly End[], { costs, secondaries }: Row): void {
    const { search, climbed, placeOf } = this;
    const { rank: rankOf, forward } = this.hierarchy;
    const { cost, parent } = search.labels;
    search.start(ends);
    for (const end of ends) if (end.cost === cost[rankOf[end.node]]) climbed[rankOf[end.node]] = end.secondary;
    while (search.queue.size > 0) {
      const rank = search.step();
      if (rank === NONE) continue;
      const below = parent[rank];
      if (below !== NONE) climbed[rank] = climbed[below] + forward.secondary[slotBetween(forward, below, rank)];
      if (placeOf[rank] === NONE) continue;
      costs[placeOf[rank]] = cost[rank];
      secondaries[placeOf[rank]] = climbed[rank];
    }
  }
}

function sweep({ first, from, weight, secondary }: Descent, { costs, secondaries }: Row): void {
  for (let place = 0, slot = 0; place < costs.length; place++) {
    let best = costs[place];
    let bestSlot = NONE;
    for (const end = first[place + 1]; slot < end; slot++) {
      const cost = costs[from[slot]] + weight[slot];
      if (cost >= best) continue;
      best = cost;
      bestSlot = slot;
    }
    if (bestSlot === NONE) continue;
    costs[place] = best;
    secondaries[place] = secondaries[from[bestSlot]] + secondary[bestSlot];
  }
}
