import { IntList, lowerBound } from '../../core/arrays.js';
import { HubhopError } from '../../core/errors.js';
import { END_BITS, HEADER, ROW, type TableName } from '../block.js';
import { nodeOf } from '../packing.js';
import type { Paths } from './paths.js';

/** A flag names its row in 15 bits. */
const MAX_FLAGGED_ROWS = 1 << 15;
/** Entries are sorted by a number that holds their start, end and rank in the row. */
const MAX_ROW_ENTRIES = 2 ** 22;

/** Collects the entries of one block after another, drops those that another entry beats, and lays out the rest. */
export class BlockWriter {
  private readonly endBits: number;
  /** Four numbers for each entry: start and end as stored, walking, path, and the row's previous entry. */
  private readonly added = new IntList();
  private readonly lastOfRow = new Map<number, number>();
  /** Triples: a cell, a row key, time flags. */
  private readonly flags = new IntList();
  private sortKeys = new Float64Array(64);
  private readonly members = new IntList();
  private readonly kept = new IntList();
  private readonly spare = new IntList();
  private readonly words = new IntList();

  constructor(
    table: TableName,
    private readonly paths: Paths,
  ) {
    this.endBits = END_BITS[table];
  }

  /** `walking` must be the same for all entries of the block that have the same path. */
  add(rowKey: number, start: number, end: number, walking: number, path: number): void {
    const { added } = this;
    const entry = added.length;
    added.push((start << this.endBits) | end);
    added.push(walking);
    added.push(path);
    added.push(this.lastOfRow.get(rowKey) ?? -1);
    this.lastOfRow.set(rowKey, entry);
  }

  /** Flags a row of a stop's block, once for each cell and in the order of the cells. */
  flag(cell: number, rowKey: number, times: number): void {
    this.flags.push(cell);
    this.flags.push(rowKey);
    this.flags.push(times);
  }

  finishStop(cellCount: number, trailer: ArrayLike<number> = []): Int32Array {
    const { words } = this;
    const { values, length } = this.flags;
    const keys = Int32Array.from(this.lastOfRow.keys()).sort();
    if (keys.length > MAX_FLAGGED_ROWS)
      throw new HubhopError('limit', `A stop has more than ${MAX_FLAGGED_ROWS} table rows. Choose a coarser grid.`);
    this.startBlock(cellCount);
    for (let cell = 0, at = 0; cell < cellCount; cell++) {
      const start = words.length;
      for (; at < length && values[at] === cell; at += 3)
        words.push((lowerBound(keys, 0, keys.length, values[at + 1]) << 16) | values[at + 2]);
      words.values.subarray(start, words.length).sort();
      words.values[HEADER.groups + cell + 1] = words.length;
    }
    this.flags.length = 0;
    return this.finishBlock(keys, trailer);
  }

  finishNode(): Int32Array {
    const groupCount = 2 ** Math.floor(Math.log2(this.lastOfRow.size));
    const groupOf = (key: number): number => nodeOf(key) & (groupCount - 1);
    const keys = Int32Array.from(this.lastOfRow.keys()).sort((a, b) => groupOf(a) - groupOf(b) || a - b);
    this.startBlock(groupCount);
    for (let group = 0, row = 0; group < groupCount; group++) {
      while (row < keys.length && groupOf(keys[row]) === group) row++;
      this.words.values[HEADER.groups + group + 1] = this.words.length + ROW.size * row;
    }
    return this.finishBlock(keys, []);
  }

  private startBlock(groupCount: number): void {
    const { words } = this;
    words.length = 0;
    words.extend(HEADER.groups + groupCount + 1);
    words.values[HEADER.groupCount] = groupCount;
    words.values[HEADER.groups] = words.length;
  }

  private finishBlock(keys: Int32Array, trailer: ArrayLike<number>): Int32Array {
    const { words, kept } = this;
    const rows = words.extend(ROW.size * (keys.length + 1));
    const firstEntry = words.length;
    kept.length = 0;
    for (let index = 0; index < keys.length; index++) {
      const row = rows + ROW.size * index;
      words.values[row + ROW.key] = keys[index];
      words.values[row + ROW.entries] = firstEntry + kept.length;
      words.values[row + ROW.frontEnd] = firstEntry + this.keepRow(keys[index]);
    }
    words.values[rows + ROW.size * keys.length + ROW.entries] = firstEntry + kept.length;
    words.values[HEADER.rows] = rows;
    words.values[HEADER.entryCount] = kept.length;
    this.writeEntries();
    words.append(trailer);
    this.added.length = 0;
    this.lastOfRow.clear();
    return words.view().slice();
  }

  private writeEntries(): void {
    const { words, kept } = this;
    const added = this.added.values;
    const firstEntry = words.extend(2 * kept.length);
    const pathAt = new Map<number, number>();
    for (let index = 0; index < kept.length; index++) {
      const entry = kept.values[index];
      let at = pathAt.get(added[entry + 2]);
      if (at === undefined) {
        at = words.extend(1);
        pathAt.set(added[entry + 2], at);
        this.paths.appendCalls(added[entry + 2], words);
        words.values[at] = (added[entry + 1] << 4) | (words.length - at - 1);
      }
      words.values[firstEntry + index] = added[entry];
      words.values[firstEntry + kept.length + index] = at;
    }
  }

  /** The row's entries in `members`, and their ranks there by latest start and then earliest end. */
  private sortRow(key: number): Float64Array {
    const { members } = this;
    const added = this.added.values;
    const endMask = (1 << this.endBits) - 1;
    members.length = 0;
    for (let entry = this.lastOfRow.get(key) ?? -1; entry >= 0; entry = added[entry + 3]) members.push(entry);
    if (members.length > MAX_ROW_ENTRIES)
      throw new HubhopError('limit', `A table row has more than ${MAX_ROW_ENTRIES} entries.`);
    if (members.length > this.sortKeys.length) this.sortKeys = new Float64Array(2 * members.length);
    const order = this.sortKeys.subarray(0, members.length);
    for (let rank = 0; rank < order.length; rank++)
      order[rank] = (added[members.values[rank]] ^ (0x7fffffff & ~endMask)) * MAX_ROW_ENTRIES + rank;
    return order.sort();
  }

  /** Appends the row's front and then its other entries to `kept`, and returns where the front ends there. */
  private keepRow(key: number): number {
    const { kept, spare, members } = this;
    const added = this.added.values;
    const endMask = (1 << this.endBits) - 1;
    const order = this.sortRow(key);
    const entryAt = (index: number): number => members.values[order[index] % MAX_ROW_ENTRIES];
    const beatenIn = ({ values, length }: IntList, from: number, entry: number): boolean => {
      for (let index = length - 1; index >= from; index--) {
        if (
          (added[values[index]] & endMask) <= (added[entry] & endMask) &&
          added[values[index] + 1] <= added[entry + 1]
        )
          return true;
      }
      return false;
    };
    const rowStart = kept.length;
    let earliestEnd = Infinity;
    spare.length = 0;
    for (let index = 0; index < order.length; ) {
      let entry = entryAt(index++);
      for (; index < order.length && added[entryAt(index)] === added[entry]; index++) {
        const twin = entryAt(index);
        if ((added[twin + 1] - added[entry + 1] || this.paths.compare(added[twin + 2], added[entry + 2])) < 0)
          entry = twin;
      }
      if ((added[entry] & endMask) < earliestEnd) {
        earliestEnd = added[entry] & endMask;
        kept.push(entry);
      } else if (!beatenIn(kept, rowStart, entry) && !beatenIn(spare, 0, entry)) spare.push(entry);
    }
    const frontEnd = kept.length;
    kept.values.subarray(rowStart, frontEnd).reverse();
    if (spare.length > 0) kept.append(spare.view());
    return frontEnd;
  }
}
