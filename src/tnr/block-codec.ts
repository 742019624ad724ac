import { deflateSync, inflateSync } from 'node:zlib';

// A stored block is the differences of its words, each with its sign as the lowest bit, with all their first bytes, then all their second bytes and so on,
// deflated. Neighbouring entries differ by little, so most of those bytes are zero or repeat.

/** Higher levels save a few percent, for several times the work. */
const LEVEL = 4;

export interface PackedBlock {
  /** The number of words. */
  length: number;
  bytes: Uint8Array;
}

export function packBlock(words: Int32Array): PackedBlock {
  const { length } = words;
  const planes = new Uint8Array(4 * length);
  for (let index = 0, previous = 0; index < length; previous = words[index++]) {
    const difference = (words[index] - previous) | 0;
    const code = (difference << 1) ^ (difference >> 31);
    planes[index] = code;
    planes[length + index] = code >> 8;
    planes[2 * length + index] = code >> 16;
    planes[3 * length + index] = code >> 24;
  }
  return { length, bytes: new Uint8Array(deflateSync(planes, { level: LEVEL })) };
}

/** Throws if the bytes fail their checksum, or are not as many words as the target. */
export function unpackBlock(bytes: Uint8Array, target: Int32Array): void {
  const { length } = target;
  const planes = inflateSync(bytes, { chunkSize: 4 * length + 64, maxOutputLength: 4 * length });
  if (planes.length !== 4 * length) throw new Error('it is cut short');
  for (let index = 0, word = 0; index < length; index++) {
    const low = planes[index] | (planes[length + index] << 8);
    const code = low | (planes[2 * length + index] << 16) | (planes[3 * length + index] << 24);
    word = (word + ((code >>> 1) ^ (0 - (code & 1)))) | 0;
    target[index] = word;
  }
}
