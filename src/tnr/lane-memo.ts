import { IntList } from '../core/arrays.js';
import { LANES } from './lane-format.js';

/** Remembers one number for each lane of the few events that need any. -1 stands for not yet known. */
export class LaneMemo {
  readonly entries = new IntList();
  /** Where each event's lanes end in `entries`, or 0. Pages that stay zero take no memory. */
  private readonly ends: Int32Array;

  constructor(eventCount: number) {
    this.ends = new Int32Array(eventCount);
  }

  /** Where the event's lane 0 is in `entries`. */
  of(event: number): number {
    if (this.ends[event] === 0) this.ends[event] = this.entries.extend(LANES, -1) + LANES;
    return this.ends[event] - LANES;
  }

  clear(): void {
    this.ends.fill(0);
    this.entries.length = 0;
  }
}
