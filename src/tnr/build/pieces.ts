import { groupByKey, IntList } from '../../core/arrays.js';
import { TripleInterner } from '../../core/interner.js';
import { arrivalTime } from '../../model/network.js';
import type { PackedBlock } from '../block-codec.js';
import { besideTrip, rowKey, tripOf } from '../packing.js';
import { BlockWriter } from './block-writer.js';
import type { TableTask } from './groundwork.js';
import { Paths } from './paths.js';
import { type TailFlags, uniteFlags } from './tail-flags.js';
import type { Targets } from './targets.js';

/**
 * The pieces of the optimal journeys from some origins, as plain data: the result of a batch, and a part of a saved build. A head
 * leads from the origin to the journey's first transit node, a middle from there to its last, and a tail on to the end.
 */
export interface Pieces {
  /** An origin's heads are all known after its own search, so they come as its finished block. */
  heads: { origin: number; block: PackedBlock }[];
  /** As `Paths.triples`. */
  paths: Int32Array;
  /** Triples: the path, `withTrip(first node)`, `withTrip(last node)`. */
  middles: Int32Array;
  /** Triples: the path, `withTrip(last node)`, and `withTrip(n, final trip)` for the `n`-th 32 links of the port where it ends. */
  tails: Int32Array;
  /** For each tail, a bit for each of those links whose stop it serves. */
  tailLinks: Int32Array;
  tailFlags: TailFlags[];
}

/** A growing union of pieces. The result does not depend on the order in which they come. */
export class PieceSet {
  readonly heads = new Map<number, PackedBlock>();
  private readonly paths: Paths;
  private readonly middles = new TripleInterner();
  private readonly tails = new TripleInterner();
  private readonly tailLinks = new IntList();
  private readonly tailFlags = new Map<number, TailFlags>();

  constructor(private readonly task: TableTask) {
    this.paths = new Paths(task.network);
  }

  /** The number of middles and tails. */
  get size(): number {
    return this.middles.size + this.tails.size;
  }

  private addTail(path: number, nodeAndTrip: number, wordAndTrip: number, links: number): void {
    const tail = this.tails.intern(path, nodeAndTrip, wordAndTrip);
    if (tail === this.tailLinks.length) this.tailLinks.push(links);
    else this.tailLinks.values[tail] |= links;
  }

  private addTailFlags(flags: TailFlags): void {
    const known = this.tailFlags.get(flags.cell);
    this.tailFlags.set(flags.cell, uniteFlags(this.task.layout, known ? [known, flags] : [flags]));
  }

  add({ heads, paths, middles, tails, tailLinks, tailFlags }: Pieces): void {
    for (const { origin, block } of heads) this.heads.set(origin, block);
    const pathHere = this.paths.adopt(paths);
    for (let at = 0; at < middles.length; at += 3)
      this.middles.intern(pathHere(middles[at]), middles[at + 1], middles[at + 2]);
    for (let at = 0; at < tails.length; at += 3)
      this.addTail(pathHere(tails[at]), tails[at + 1], tails[at + 2], tailLinks[at / 3]);
    for (const flags of tailFlags) this.addTailFlags(flags);
  }

  /** Views, not copies: use them before adding more. */
  pieces(): Pieces {
    return {
      heads: [...this.heads].map(([origin, block]) => ({ origin, block })),
      paths: this.paths.triples(),
      middles: this.middles.triples.view(),
      tails: this.tails.triples.view(),
      tailLinks: this.tailLinks.view(),
      tailFlags: [...this.tailFlags.values()],
    };
  }

  /** Each first node with its block. */
  *middleBlocks(): Generator<[number, Int32Array]> {
    const { paths } = this;
    const middles = this.middles.triples.values;
    const nodeCount = this.task.layout.nodeCall.length;
    const firstNodes = new Int32Array(this.middles.size).map((_, middle) => besideTrip(middles[3 * middle + 1]));
    const { first, members } = groupByKey(firstNodes, nodeCount);
    const writer = new BlockWriter('middles', paths);
    for (let node = 0; node < nodeCount; node++) {
      for (let member = first[node]; member < first[node + 1]; member++) {
        const at = 3 * members[member];
        const path = middles[at];
        writer.add(
          rowKey(besideTrip(middles[at + 2]), paths.changes(path)),
          tripOf(middles[at + 1]),
          tripOf(middles[at + 2]),
          paths.walking(path),
          path,
        );
      }
      if (first[node] < first[node + 1]) yield [node, writer.finishNode()];
    }
  }

  /** Each destination with its block. */
  *tailBlocks({ links, count }: Targets): Generator<[number, Int32Array]> {
    const { paths, tailLinks } = this;
    const { network, layout } = this.task;
    const tails = this.tails.triples.values;
    // Tails are grouped by the first of their 32 links.
    const firstLinks = new Int32Array(this.tails.size).map(
      (_, tail) =>
        links.first[network.arrivalPort[paths.lastAlighting(tails[3 * tail])]] + 32 * besideTrip(tails[3 * tail + 2]),
    );
    const { first, members } = groupByKey(firstLinks, links.to.length);
    const servedLinks = members.map((tail) => tailLinks.values[tail]);
    const bitOfLink = new Uint8Array(links.to.length);
    for (let port = 0; port < links.first.length - 1; port++) {
      for (let link = links.first[port]; link < links.first[port + 1]; link++)
        bitOfLink[link] = (link - links.first[port]) & 31;
    }
    const incoming = groupByKey(links.to, count);
    const flags = [...this.tailFlags.values()].sort((a, b) => a.cell - b.cell);
    const writer = new BlockWriter('tails', paths);

    for (const destination of layout.platforms) {
      for (let index = incoming.first[destination]; index < incoming.first[destination + 1]; index++) {
        const link = incoming.members[index];
        const bit = bitOfLink[link];
        for (let member = first[link - bit]; member < first[link - bit + 1]; member++) {
          if ((servedLinks[member] & (1 << bit)) === 0) continue;
          const at = 3 * members[member];
          const path = tails[at];
          const arrival = arrivalTime(network, paths.lastAlighting(path), tripOf(tails[at + 2])) + links.seconds[link];
          writer.add(
            rowKey(besideTrip(tails[at + 1]), paths.changes(path)),
            tripOf(tails[at + 1]),
            arrival,
            paths.walking(path) + links.seconds[link],
            path,
          );
        }
      }
      for (const { cell, first, keys, times } of flags)
        for (let row = first[destination]; row < first[destination + 1]; row++)
          writer.flag(cell, keys[row], times[row]);
      yield [destination, writer.finishStop(layout.flagCellCount)];
    }
  }
}
