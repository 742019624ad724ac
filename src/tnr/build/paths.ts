import { IntList } from '../../core/arrays.js';
import { TripleInterner } from '../../core/interner.js';
import { findLink } from '../../model/links.js';
import type { Network } from '../../model/network.js';

export const EMPTY_PATH = -1;

/**
 * Numbers the sequences of changes that pieces of journeys make. A path extends another by one step: the call to alight
 * at and the call to board at. The first step of a journey alights nowhere (-1), and its last step boards nowhere.
 */
export class Paths {
  private readonly interner = new TripleInterner();
  /** For each path, its seconds of walking between rides, times 16, plus its number of changes. */
  private readonly totals = new IntList();

  constructor(private readonly network: Network) {}

  clear(): void {
    this.interner.clear();
    this.totals.length = 0;
  }

  /** Three numbers for each path, parents first: the parent, and the calls of the last step. */
  triples(): Int32Array {
    return this.interner.triples.view();
  }

  extend(parent: number, alight: number, board: number): number {
    const path = this.interner.intern(parent, alight, board);
    if (path === this.totals.length) {
      const { changes, arrivalPort, departurePort } = this.network;
      const step =
        alight < 0 || board < 0
          ? 0
          : 16 * changes.length[findLink(changes, arrivalPort[alight], departurePort[board])] + 1;
      this.totals.push(this.total(parent) + step);
    }
    return path;
  }

  /** Adds another set's `triples`, and returns the number here of each path there. */
  adopt(triples: Int32Array): (path: number) => number {
    const numbers = new Int32Array(triples.length / 3);
    const numberOf = (path: number): number => (path === EMPTY_PATH ? path : numbers[path]);
    for (let path = 0; path < numbers.length; path++)
      numbers[path] = this.extend(numberOf(triples[3 * path]), triples[3 * path + 1], triples[3 * path + 2]);
    return numberOf;
  }

  walking(path: number): number {
    return this.total(path) >> 4;
  }

  changes(path: number): number {
    return this.total(path) & 15;
  }

  lastAlighting(path: number): number {
    return this.interner.triples.values[3 * path + 1];
  }

  /** Appends the path's calls in order. */
  appendCalls(path: number, calls: IntList): void {
    if (path === EMPTY_PATH) return;
    const { values } = this.interner.triples;
    this.appendCalls(values[3 * path], calls);
    if (values[3 * path + 1] >= 0) calls.push(values[3 * path + 1]);
    if (values[3 * path + 2] >= 0) calls.push(values[3 * path + 2]);
  }

  /** Orders paths with as many steps by their calls, so that the order does not depend on how they were numbered. */
  compare(a: number, b: number): number {
    if (a === b) return 0;
    const { values } = this.interner.triples;
    return (
      values[3 * a + 1] - values[3 * b + 1] ||
      values[3 * a + 2] - values[3 * b + 2] ||
      this.compare(values[3 * a], values[3 * b])
    );
  }

  private total(path: number): number {
    return path === EMPTY_PATH ? 0 : this.totals.values[path];
  }
}
