import { sharedArray } from '../core/arrays.js';
import { HubhopError } from '../core/errors.js';
import type { ValueWriter } from '../core/values.js';
import { Table, type TableName } from './block.js';
import { type PackedBlock, packBlock } from './block-codec.js';
import type { TableTask } from './groundwork.js';
import type { Layout } from './layout.js';
import type { PieceSet } from './pieces.js';
import { findTargets } from './targets.js';

const TABLE_NAMES = ['heads', 'middles', 'tails'] as const;

/** A few figures that describe stored tables. */
export interface TableSummary {
  gridSize: number;
  transitNodes: number;
  origins: number;
  /** Fewer than `origins` if the build ran out of time. */
  builtOrigins: number;
}

/** Stored under `index`. Block `i` of a table is stored packed under `name/i`, and has `first[i + 1] - first[i]` words. */
export interface TableIndex {
  layout: Layout;
  first: Record<TableName, Int32Array>;
}

/** Room for all blocks, in memory that threads share. A block takes up real memory only once it is loaded. */
export type TableMemory = TableIndex & Record<TableName, { words: Int32Array; loaded: Uint8Array }>;

export interface Tables extends Record<TableName, Table> {
  layout: Layout;
}

function* packed(blocks: Iterable<[number, Int32Array]>): Generator<[number, PackedBlock]> {
  for (const [index, block] of blocks) yield [index, packBlock(block)];
}

/** Writes the three tables, their `index` and their `summary`. */
export function writeTables(writer: ValueWriter, { network, layout }: TableTask, pieces: PieceSet): TableSummary {
  const write = (name: TableName, count: number, blocks: Iterable<[number, PackedBlock]>): Int32Array => {
    const first = new Float64Array(count + 1);
    for (const [index, block] of blocks) {
      writer.write(`${name}/${index}`, block.bytes);
      first[index + 1] = block.length;
    }
    for (let index = 0; index < count; index++) first[index + 1] += first[index];
    if (first[count] >= 2 ** 31) throw new HubhopError('limit', `The table of ${name} would be larger than 8 GB.`);
    return Int32Array.from(first);
  };
  const index: TableIndex = {
    layout,
    first: {
      heads: write('heads', network.stopCount, pieces.heads),
      middles: write('middles', layout.nodeCall.length, packed(pieces.middleBlocks())),
      tails: write('tails', network.stopCount, packed(pieces.tailBlocks(findTargets(network)))),
    },
  };
  const summary = {
    gridSize: layout.gridSize,
    transitNodes: layout.nodeCall.length,
    origins: layout.platforms.length,
    builtOrigins: pieces.heads.size,
  };
  writer.write('index', index);
  writer.write('summary', summary);
  return summary;
}

export function reserveMemory(index: TableIndex): TableMemory {
  const [heads, middles, tails] = TABLE_NAMES.map((name) => {
    const first = index.first[name];
    return { words: sharedArray(Int32Array, first[first.length - 1]), loaded: sharedArray(Uint8Array, first.length) };
  });
  return { ...index, heads, middles, tails };
}

/** Tables that read each block on first use. Two threads may both read one, which is harmless: they write the same words. */
export function openTables(memory: TableMemory, readInto: (key: string, target: Int32Array) => void): Tables {
  const [heads, middles, tails] = TABLE_NAMES.map((name) => {
    const { words, loaded } = memory[name];
    const first = memory.first[name];
    return new Table(name, words, first, (index) => {
      if (Atomics.load(loaded, index) === 1) return;
      readInto(`${name}/${index}`, words.subarray(first[index], first[index + 1]));
      Atomics.store(loaded, index, 1);
    });
  });
  return { layout: memory.layout, heads, middles, tails };
}
