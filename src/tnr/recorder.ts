import { accessSeconds, visitAccess } from '../search/journey.js';
import { ArrivalSplits, USE } from './arrival-splits.js';
import { BlockWriter } from './block-writer.js';
import type { Groundwork } from './groundwork.js';
import { HeadFlags } from './head-flags.js';
import { ALL_LANES } from './lane-format.js';
import type { KeepSink } from './lane-search.js';
import { besideTrip, rowKey, tripOf } from './packing.js';
import { PieceSet, type Pieces } from './pieces.js';
import { SPLIT, Splitter } from './splitter.js';
import { FlagCollector } from './tail-flags.js';
import type { Tracer } from './tracer.js';

/** Turns the optimal journeys of one batch of origins into pieces. */
export class Recorder implements KeepSink {
  private readonly pieces: PieceSet;
  private readonly splitter: Splitter;
  /** For each stop, the lanes in which the pair is local. */
  private readonly local: Uint16Array;
  private readonly headFlags: HeadFlags;
  private readonly tailFlags: FlagCollector;
  private readonly arrivalSplits: ArrivalSplits;

  constructor(
    private readonly groundwork: Groundwork,
    tracer: Tracer,
    groupOfEvent: Int32Array,
    private readonly origins: readonly number[],
  ) {
    const { network, layout } = groundwork;
    tracer.clear();
    this.pieces = new PieceSet(groundwork);
    this.splitter = new Splitter(groundwork, tracer, this.pieces);
    this.arrivalSplits = new ArrivalSplits(tracer, this.splitter, groupOfEvent);
    this.headFlags = new HeadFlags(this.splitter, layout.flagCellCount);
    this.tailFlags = new FlagCollector(layout);
    this.local = new Uint16Array(network.stopCount);
    for (const [lane, origin] of origins.entries()) {
      visitAccess({ stops: [origin], seconds: [0], walksOn: true }, network.walksOut, (stop) => {
        this.local[stop] |= 1 << lane;
      });
    }
  }

  wantedLanes(stop: number): number {
    return ((1 << this.origins.length) - 1) & ~this.local[stop];
  }

  record(rides: number, destination: number, keeps: Int32Array, count: number): void {
    const { splitter, tailFlags, headFlags } = this;
    const { values: uses, length: end } = this.arrivalSplits.divide(rides, keeps, count);
    const [splits, linkBits] = [splitter.splits.values, splitter.linkBits.values];
    let local = 0;
    for (let at = 0; at < end; at += USE.size)
      local |= (splits[uses[at + USE.split] + SPLIT.head] >> 31) & uses[at + USE.use] & ALL_LANES;
    this.local[destination] |= local;

    const cell = this.groundwork.layout.flagCell[destination];
    for (let at = 0; at < end; at += USE.size) {
      const use = uses[at + USE.use] & ~local;
      if ((use & ALL_LANES) === 0) continue;
      const split = uses[at + USE.split];
      const linkBit = uses[at + USE.linkBit];
      headFlags.note(split, cell, use);
      linkBits[splits[split + SPLIT.linkBits] + (linkBit >>> 5)] |= 1 << linkBit;
      tailFlags.flag(splits[split + SPLIT.tailKey], use >>> 16);
    }
    tailFlags.close(destination);
  }

  finish(): Pieces {
    const { layout } = this.groundwork;
    const headLanes = this.headFlags.finish();
    const writer = new BlockWriter('heads', this.pieces.paths);
    for (const [lane, origin] of this.origins.entries())
      this.pieces.addHeads(origin, this.headBlock(writer, lane, headLanes));
    this.splitter.closeTails();
    this.pieces.addTailFlags(this.tailFlags.finish(layout.flagCell[this.origins[0]]));
    return this.pieces.pieces();
  }

  private headBlock(writer: BlockWriter, lane: number, headLanes: Int32Array): Int32Array {
    const { network, eventCall } = this.groundwork;
    const { paths } = this.pieces;
    const heads = this.splitter.heads.triples.values;
    const from = { stops: [this.origins[lane]], seconds: [0], walksOn: true };
    for (let head = 0; head < headLanes.length; head++) {
      if ((headLanes[head] & (1 << lane)) === 0) continue;
      const [path, entered, event] = [heads[3 * head], heads[3 * head + 1], heads[3 * head + 2]];
      const access = accessSeconds(from, network.walksOut, network.callStop[eventCall[event]]);
      const key = rowKey(besideTrip(entered), paths.changes(path));
      writer.add(key, network.departures[event] - access, tripOf(entered), access + paths.walking(path), path);
    }
    this.headFlags.write(writer, lane);
    const local = new Int32Array((network.stopCount + 31) >> 5);
    for (let stop = 0; stop < network.stopCount; stop++) local[stop >> 5] |= ((this.local[stop] >> lane) & 1) << stop;
    return writer.finishStop(this.groundwork.layout.flagCellCount, local);
  }
}
