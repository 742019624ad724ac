import { IntList } from '../core/arrays.js';
import { HEADER, ROW, type Table } from './block.js';
import { changesOf, nodeOf } from './packing.js';

/** A middle row, with the places of its two nodes in their lists. `row` is -1 where both are one node. */
export const BRIDGE = { first: 0, last: 1, block: 2, row: 3, changes: 4, size: 5 } as const;
/** The group of rows in which those from one node to another would be. */
const GROUP = { firstRow: 0, endRow: 1, size: 2 } as const;

/**
 * Finds the middle rows between two lists of nodes. Nearly every word that it reads is far from the processor's caches, so
 * it takes each step for all pairs of nodes before the next step for any, and the waits for memory overlap.
 */
export class Bridges {
  readonly list = new IntList();
  private readonly blocks = new IntList();
  private readonly groups = new IntList();

  constructor(private readonly middles: Table) {}

  find(firstNodes: IntList, lastNodes: IntList): void {
    this.listGroups(firstNodes, lastNodes);
    this.middles.warmWords(this.groups);
    this.listRows(firstNodes, lastNodes);
    this.middles.warmRows(this.list, BRIDGE.block, BRIDGE.row, BRIDGE.size);
  }

  private listGroups(firstNodes: IntList, { values: lastNodes, length: lastCount }: IntList): void {
    const { middles, blocks, groups } = this;
    const { words } = middles;
    blocks.length = groups.length = 0;
    for (let first = 0; first < firstNodes.length; first++) blocks.push(middles.block(firstNodes.values[first]));
    groups.reserve(GROUP.size * blocks.length * lastCount);
    const { values } = groups;
    let at = 0;
    for (let first = 0; first < blocks.length; first++) {
      const block = blocks.values[first];
      if (block < 0) continue;
      const mask = words[block + HEADER.groupCount] - 1;
      for (let last = 0; last < lastCount; last++, at += GROUP.size) {
        const group = block + HEADER.groups + (lastNodes[last] & mask);
        values[at + GROUP.firstRow] = block + words[group];
        values[at + GROUP.endRow] = block + words[group + 1];
      }
    }
    groups.length = at;
  }

  private listRows(firstNodes: IntList, { values: lastNodes, length: lastCount }: IntList): void {
    const { words } = this.middles;
    const groups = this.groups.values;
    this.list.length = 0;
    for (let first = 0, at = 0; first < firstNodes.length; first++) {
      const block = this.blocks.values[first];
      for (let last = 0; last < lastCount; last++) {
        const node = lastNodes[last];
        if (node === firstNodes.values[first]) this.add(first, last, -1, -1, 0);
        if (block < 0) continue;
        const end = groups[at + GROUP.endRow];
        for (let row = groups[at + GROUP.firstRow]; row < end; row += ROW.size) {
          const key = words[row + ROW.key];
          if (nodeOf(key) === node) this.add(first, last, block, row, changesOf(key));
        }
        at += GROUP.size;
      }
    }
  }

  private add(first: number, last: number, block: number, row: number, changes: number): void {
    const { list } = this;
    list.reserve(BRIDGE.size);
    const { values, length } = list;
    values[length + BRIDGE.first] = first;
    values[length + BRIDGE.last] = last;
    values[length + BRIDGE.block] = block;
    values[length + BRIDGE.row] = row;
    values[length + BRIDGE.changes] = changes;
    list.length += BRIDGE.size;
  }
}
