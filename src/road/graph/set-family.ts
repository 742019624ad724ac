import { type Groups, IntList } from '../../core/arrays.js';
import { MinHeap } from '../../core/heap.js';

/** Sets of whole numbers below `universe`. None may be empty. */
export class SetFamily {
  /** Set `s` has the `elements` from `first[s]` up to `first[s + 1]`. */
  readonly first = new IntList();
  readonly elements = new IntList();

  constructor(readonly universe: number) {
    this.first.push(0);
  }

  get count(): number {
    return this.first.length - 1;
  }

  /** What was pushed to `elements` since the last call becomes a set. */
  endSet(): void {
    this.first.push(this.elements.length);
  }

  /** By element: the number of sets that hold it. */
  degrees(): Int32Array {
    const degree = new Int32Array(this.universe);
    const { values, length } = this.elements;
    for (let at = 0; at < length; at++) degree[values[at]]++;
    return degree;
  }
}

function setsByElement(family: SetFamily, degree: Int32Array): Groups {
  const first = new Int32Array(family.universe + 1);
  for (let element = 0; element < degree.length; element++) first[element + 1] = first[element] + degree[element];
  const next = first.slice();
  const members = new Int32Array(family.elements.length);
  const [starts, elements] = [family.first.values, family.elements.values];
  for (let set = 0; set < family.count; set++) {
    for (let at = starts[set]; at < starts[set + 1]; at++) members[next[elements[at]]++] = set;
  }
  return { first, members };
}

/**
 * Elements that meet every set. It keeps taking the one that meets the most sets not yet met, and then drops those that
 * later ones made needless. `preference`, from 0 to below 1, decides ties.
 */
export function greedyHittingSet(family: SetFamily, preference: (element: number) => number): number[] {
  const unmet = family.degrees();
  const { first, members } = setsByElement(family, unmet);
  const [starts, elements] = [family.first.values, family.elements.values];
  const hits = new Int32Array(family.count);
  const keyOf = (element: number): number => -unmet[element] - preference(element);
  const queue = new MinHeap();
  for (let element = 0; element < unmet.length; element++) if (unmet[element] > 0) queue.push(element, keyOf(element));
  const chosen: number[] = [];
  while (queue.size > 0) {
    const key = queue.minKey;
    const element = queue.pop();
    if (unmet[element] === 0) continue;
    if (key !== keyOf(element)) {
      queue.push(element, keyOf(element));
      continue;
    }
    chosen.push(element);
    for (let slot = first[element]; slot < first[element + 1]; slot++) {
      const set = members[slot];
      if (hits[set]++ === 0) for (let at = starts[set]; at < starts[set + 1]; at++) unmet[elements[at]]--;
    }
  }
  return chosen.reverse().filter((element) => {
    const sets = members.subarray(first[element], first[element + 1]);
    if (sets.some((set) => hits[set] === 1)) return true;
    for (const set of sets) hits[set]--;
    return false;
  });
}

/**
 * Sets that share no element, taken in order of how little they overlap the others. Each needs an element of its own,
 * so no hitting set is smaller than their number.
 */
export function greedyPacking(family: SetFamily): number[] {
  const degree = family.degrees();
  const [starts, elements] = [family.first.values, family.elements.values];
  const queue = new MinHeap();
  for (let set = 0; set < family.count; set++) {
    let overlaps = 0;
    for (let at = starts[set]; at < starts[set + 1]; at++) overlaps += degree[elements[at]];
    queue.push(set, overlaps);
  }
  const isTaken = new Uint8Array(family.universe);
  const packed: number[] = [];
  while (queue.size > 0) {
    const set = queue.pop();
    let at = starts[set];
    while (at < starts[set + 1] && !isTaken[elements[at]]) at++;
    if (at < starts[set + 1]) continue;
    for (at = starts[set]; at < starts[set + 1]; at++) isTaken[elements[at]] = 1;
    packed.push(set);
  }
  return packed;
}
