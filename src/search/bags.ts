import { IntList } from '../core/arrays.js';
import { MarkSet } from './marks.js';

const TIME = 0;
const COST = 1;
const ROUND = 2;
const PARENT = 3;
const CALL = 4;
const NEXT = 5;
const FIELDS = 6;

/**
 * A Pareto set of labels over time and cost for each slot, as linked lists in one array. Labels arrive round by round,
 * so an older label always has fewer rides and is never pushed out by a newer round.
 */
export class Bags {
  private readonly labels = new IntList();
  private readonly heads: Int32Array;
  private readonly used: MarkSet;

  constructor(slotCount: number) {
    this.heads = new Int32Array(slotCount).fill(-1);
    this.used = new MarkSet(slotCount);
  }

  clear(): void {
    for (let index = 0; index < this.used.size; index++) this.heads[this.used.members[index]] = -1;
    this.used.clear();
    this.labels.length = 0;
  }

  /** Its labels stay readable, as the parents of others. */
  empty(slot: number): void {
    this.heads[slot] = -1;
  }

  /** Adds a label unless another is at least as good, and says whether it did. */
  add(slot: number, time: number, cost: number, round: number, parent: number, call: number): boolean {
    const { values } = this.labels;
    let previous = -1;
    for (let label = this.heads[slot]; label >= 0; label = values[label + NEXT]) {
      if (values[label + TIME] <= time && values[label + COST] <= cost) return false;
      const beaten = values[label + ROUND] === round && values[label + TIME] >= time && values[label + COST] >= cost;
      if (!beaten) previous = label;
      else if (previous < 0) this.heads[slot] = values[label + NEXT];
      else values[previous + NEXT] = values[label + NEXT];
    }
    const label = this.labels.extend(FIELDS);
    const grown = this.labels.values;
    grown[label + TIME] = time;
    grown[label + COST] = cost;
    grown[label + ROUND] = round;
    grown[label + PARENT] = parent;
    grown[label + CALL] = call;
    grown[label + NEXT] = this.heads[slot];
    this.heads[slot] = label;
    this.used.add(slot);
    return true;
  }

  /** The slot's newest label, or -1. */
  first(slot: number): number {
    return this.heads[slot];
  }

  /** The next older label of the same slot, or -1. */
  next(label: number): number {
    return this.labels.values[label + NEXT];
  }

  time(label: number): number {
    return this.labels.values[label + TIME];
  }

  cost(label: number): number {
    return this.labels.values[label + COST];
  }

  round(label: number): number {
    return this.labels.values[label + ROUND];
  }

  parent(label: number): number {
    return this.labels.values[label + PARENT];
  }

  call(label: number): number {
    return this.labels.values[label + CALL];
  }
}
