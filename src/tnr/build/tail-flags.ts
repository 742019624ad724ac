import { groupByKey, IntList } from '../../core/arrays.js';
import type { Layout } from '../layout.js';
import { MAX_RIDES } from '../packing.js';

/** The time flags of tail rows for the origins of one flag cell. A destination's rows are those from `first[stop]`. */
export interface TailFlags {
  cell: number;
  first: Int32Array;
  keys: Int32Array;
  times: Uint16Array;
}

/** Unites the flags of one destination after another. */
export class FlagCollector {
  /** For the destination in hand, by row key. */
  private readonly timesOfKey: Uint16Array;
  private readonly keys = new IntList();
  private readonly times = new IntList();
  private readonly destinations = new IntList();

  constructor(private readonly layout: Layout) {
    this.timesOfKey = new Uint16Array(MAX_RIDES * layout.nodeCall.length);
  }

  flag(key: number, times: number): void {
    if (this.timesOfKey[key] === 0) this.keys.push(key);
    this.timesOfKey[key] |= times;
  }

  /** Gives the flags since the last call to a destination. */
  close(destination: number): void {
    const { keys, times, timesOfKey } = this;
    for (let row = times.length; row < keys.length; row++) {
      times.push(timesOfKey[keys.values[row]]);
      timesOfKey[keys.values[row]] = 0;
      this.destinations.push(destination);
    }
  }

  /** A destination that was closed several times can have a key several times. */
  finish(cell: number): TailFlags {
    const { first, members } = groupByKey(this.destinations.view(), this.layout.cell.length);
    const [keys, times] = [new Int32Array(members.length), new Uint16Array(members.length)];
    for (let row = 0; row < members.length; row++) {
      keys[row] = this.keys.values[members[row]];
      times[row] = this.times.values[members[row]];
    }
    return { cell, first: first.slice(), keys, times };
  }
}

/** The union of some flags of one cell, with each key once for a destination. */
export function uniteFlags(layout: Layout, parts: TailFlags[]): TailFlags {
  const collector = new FlagCollector(layout);
  for (const destination of layout.platforms) {
    for (const { first, keys, times } of parts)
      for (let row = first[destination]; row < first[destination + 1]; row++) collector.flag(keys[row], times[row]);
    collector.close(destination);
  }
  return collector.finish(parts[0].cell);
}
