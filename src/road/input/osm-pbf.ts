// Field numbers are those of fileformat.proto and osmformat.proto in the OSM PBF specification.
import { inflateSync } from 'node:zlib';
import { PbfReader } from 'pbf';
import { HubhopError, messageOf } from '../../core/errors.js';
import { badFile, byteChunks } from './files.js';
import { NO_TAGS, type OsmHandler, type Tags } from './osm.js';

const MAX_HEADER_BYTES = 64 << 10;
const MAX_BLOCK_BYTES = 32 << 20;
const KNOWN_FEATURES = ['OsmSchema-V0.6', 'DenseNodes'];
const OTHER_COMPRESSIONS: Record<number, string> = { 4: 'lzma', 5: 'bzip2', 6: 'lz4', 7: 'zstd' };
const MEMBER_TYPES = ['node', 'way', 'relation'];

/** Calls `read` with the number of each field of a message. A field that `read` leaves alone is skipped. */
function eachField(message: Uint8Array, read: (field: number, pbf: PbfReader) => void): void {
  new PbfReader(message).readFields((field, _, pbf) => read(field, pbf), undefined);
}

function sumDeltas(values: number[]): number[] {
  for (let index = 1; index < values.length; index++) values[index] += values[index - 1];
  return values;
}

/** The blocks of a file. Each is a length, a header of that length, and a body whose length the header gives. */
async function* blocksOf(path: string): AsyncGenerator<{ type: string; body: Uint8Array }> {
  let pending: Buffer = Buffer.alloc(0);
  for await (const chunk of byteChunks(path)) {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length >= 4) {
      const bodyStart = 4 + pending.readUInt32BE(0);
      if (bodyStart > MAX_HEADER_BYTES) throw new Error('a block header is too long');
      if (pending.length < bodyStart) break;
      let type = '';
      let size = 0;
      eachField(pending.subarray(4, bodyStart), (field, pbf) => {
        if (field === 1) type = pbf.readString();
        else if (field === 3) size = pbf.readVarint();
      });
      if (type === '' || size > MAX_BLOCK_BYTES) throw new Error('a block header makes no sense');
      if (pending.length < bodyStart + size) break;
      yield { type, body: pending.subarray(bodyStart, bodyStart + size) };
      pending = pending.subarray(bodyStart + size);
    }
  }
  if (pending.length > 0) throw badFile(path, 'is truncated: it ends in the middle of a block');
}

function unpack(path: string, body: Uint8Array): Uint8Array {
  let data: Uint8Array | undefined;
  eachField(body, (field, pbf) => {
    if (field === 1) data = pbf.readBytes();
    else if (field === 3) data = inflateSync(pbf.readBytes(), { maxOutputLength: MAX_BLOCK_BYTES });
    else if (field in OTHER_COMPRESSIONS) {
      throw badFile(path, `is compressed with ${OTHER_COMPRESSIONS[field]}: write it again with zlib`);
    }
  });
  if (!data) throw new Error('a block holds no data');
  return data;
}

class DataBlock {
  private readonly strings: string[] = [];
  private readonly groups: Uint8Array[] = [];
  /** These three are in nanodegrees. */
  private granularity = 100;
  private latOffset = 0;
  private lonOffset = 0;

  constructor(
    data: Uint8Array,
    private readonly handler: OsmHandler,
  ) {
    eachField(data, (field, pbf) => {
      if (field === 1) eachField(pbf.readBytes(), (_, table) => this.strings.push(table.readString()));
      else if (field === 2) this.groups.push(pbf.readBytes());
      else if (field === 17) this.granularity = pbf.readVarint();
      else if (field === 19) this.latOffset = pbf.readVarint(true);
      else if (field === 20) this.lonOffset = pbf.readVarint(true);
    });
  }

  read(): void {
    const { handler } = this;
    for (const group of this.groups) {
      eachField(group, (field, pbf) => {
        if (field === 1 && handler.node) this.readNode(pbf.readBytes());
        else if (field === 2 && handler.node) this.readDenseNodes(pbf.readBytes());
        else if (field === 3 && handler.way) this.readWay(pbf.readBytes());
        else if (field === 4 && handler.relation) this.readRelation(pbf.readBytes());
      });
    }
  }

  /** Gathers the tags, which nodes, ways and relations store alike, and leaves the other fields to `read`. */
  private readElement(message: Uint8Array, read: (field: number, pbf: PbfReader) => void): Tags {
    const keys: number[] = [];
    const values: number[] = [];
    eachField(message, (field, pbf) => {
      if (field === 2) pbf.readPackedVarint(keys);
      else if (field === 3) pbf.readPackedVarint(values);
      else read(field, pbf);
    });
    const tags = new Map<string, string>();
    for (let index = 0; index < keys.length; index++) tags.set(this.strings[keys[index]], this.strings[values[index]]);
    return tags;
  }

  private passNode(id: number, lat: number, lon: number, tags: Tags): void {
    const latUnits = Math.round((this.latOffset + this.granularity * lat) / 100);
    const lonUnits = Math.round((this.lonOffset + this.granularity * lon) / 100);
    this.handler.node?.(id, latUnits, lonUnits, tags);
  }

  private readNode(message: Uint8Array): void {
    const node = { id: 0, lat: 0, lon: 0 };
    const tags = this.readElement(message, (field, pbf) => {
      if (field === 1) node.id = pbf.readSVarint();
      else if (field === 8) node.lat = pbf.readSVarint();
      else if (field === 9) node.lon = pbf.readSVarint();
    });
    this.passNode(node.id, node.lat, node.lon, tags);
  }

  private readDenseNodes(message: Uint8Array): void {
    const ids: number[] = [];
    const lats: number[] = [];
    const lons: number[] = [];
    const keysAndValues: number[] = [];
    eachField(message, (field, pbf) => {
      if (field === 1) pbf.readPackedSVarint(ids);
      else if (field === 8) pbf.readPackedSVarint(lats);
      else if (field === 9) pbf.readPackedSVarint(lons);
      else if (field === 10) pbf.readPackedVarint(keysAndValues);
    });
    if (lats.length !== ids.length || lons.length !== ids.length) throw new Error('some nodes have no position');
    for (const column of [ids, lats, lons]) sumDeltas(column);
    // A zero ends each node's tags.
    for (let index = 0, next = 0; index < ids.length; index++, next++) {
      let tags: Map<string, string> | undefined;
      for (; keysAndValues[next] > 0; next += 2) {
        tags ??= new Map();
        tags.set(this.strings[keysAndValues[next]], this.strings[keysAndValues[next + 1]]);
      }
      this.passNode(ids[index], lats[index], lons[index], tags ?? NO_TAGS);
    }
  }

  private readWay(message: Uint8Array): void {
    let id = 0;
    const nodeIds: number[] = [];
    const tags = this.readElement(message, (field, pbf) => {
      if (field === 1) id = pbf.readVarint(true);
      else if (field === 8) pbf.readPackedSVarint(nodeIds);
    });
    this.handler.way?.(id, sumDeltas(nodeIds), tags);
  }

  private readRelation(message: Uint8Array): void {
    const roles: number[] = [];
    const ids: number[] = [];
    const types: number[] = [];
    const tags = this.readElement(message, (field, pbf) => {
      if (field === 8) pbf.readPackedVarint(roles);
      else if (field === 9) pbf.readPackedSVarint(ids);
      else if (field === 10) pbf.readPackedVarint(types);
    });
    const members = sumDeltas(ids).map((id, index) => ({
      type: MEMBER_TYPES[types[index]],
      id,
      role: this.strings[roles[index]],
    }));
    this.handler.relation?.(members, tags);
  }
}

function checkFeatures(path: string, header: Uint8Array): void {
  eachField(header, (field, pbf) => {
    if (field !== 4) return;
    const feature = pbf.readString();
    if (!KNOWN_FEATURES.includes(feature)) throw badFile(path, `needs the PBF feature "${feature}", which is not read`);
  });
}

export async function readOsmPbf(path: string, handler: OsmHandler): Promise<void> {
  try {
    for await (const { type, body } of blocksOf(path)) {
      if (type === 'OSMHeader') checkFeatures(path, unpack(path, body));
      else if (type === 'OSMData') new DataBlock(unpack(path, body), handler).read();
    }
  } catch (error) {
    throw error instanceof HubhopError ? error : badFile(path, `is damaged: ${messageOf(error)}`, error);
  }
}
