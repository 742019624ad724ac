import { HubhopError } from '../../core/errors.js';
import type { ValueWriter } from '../../core/values.js';
import type { TableName } from '../block.js';
import { type PackedBlock, packBlock } from '../block-codec.js';
import type { TableIndex, TableSummary } from '../tables.js';
import type { TableTask } from './groundwork.js';
import type { PieceSet } from './pieces.js';
import { findTargets } from './targets.js';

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
