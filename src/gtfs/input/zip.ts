import { open } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { HubhopError, messageOf } from '../../core/errors.js';
import { isClutter, type SourceFile } from './files.js';

/** The bytes of a zip, in a file or in memory. */
export interface ZipBytes {
  size: number;
  read(start: number, end: number): Promise<Buffer>;
  close(): Promise<void>;
}

const CHUNK_BYTES = 1 << 16;
const END_SIGNATURE = 'PK\x05\x06';
/** The record that ends a zip, without its comment. */
const END_BYTES = 22;
const LONGEST_COMMENT = 0xffff;

export async function bytesOfFile(path: string): Promise<ZipBytes> {
  const file = await open(path);
  return {
    size: (await file.stat()).size,
    async read(start: number, end: number): Promise<Buffer> {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(end - start), 0, end - start, start);
      return buffer.subarray(0, bytesRead);
    },
    close: () => file.close(),
  };
}

export function bytesOfBuffer(buffer: Buffer): ZipBytes {
  return { size: buffer.length, read: async (start, end) => buffer.subarray(start, end), close: async () => {} };
}

class RangeReader extends yauzl.RandomAccessReader {
  constructor(private readonly bytes: ZipBytes) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.chunks(start, Math.min(end, this.bytes.size)), { objectMode: false });
  }

  private async *chunks(start: number, end: number): AsyncGenerator<Buffer> {
    for (let at = start; at < end; at += CHUNK_BYTES) yield await this.bytes.read(at, Math.min(end, at + CHUNK_BYTES));
  }
}

/** The files in a zip, without clutter. `countEntries` hears of their number first, and may throw. */
export async function listZip(
  name: string,
  bytes: ZipBytes,
  countEntries: (count: number) => void,
): Promise<SourceFile[]> {
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  try {
    const zip = await yauzl.fromRandomAccessReaderPromise(new RangeReader(bytes), await lengthOf(name, bytes), options);
    countEntries(zip.entryCount);
    const files: SourceFile[] = [];
    for await (const entry of zip.eachEntry()) {
      const full = yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
      const parts = full.split('/').filter((part) => part !== '' && part !== '.');
      if (full.endsWith('/') || parts.some(isClutter)) continue;
      const path = parts.join('/');
      files.push({ path, size: entry.uncompressedSize, read: () => readEntry(zip, entry, path) });
    }
    return files;
  } catch (error) {
    if (error instanceof HubhopError) throw error;
    throw new HubhopError('bad-input', `${name} is a damaged zip: ${messageOf(error)}`, { cause: error });
  }
}

/** Where the zip really ends. Some web servers append a page to it, which yauzl would refuse. */
async function lengthOf(name: string, bytes: ZipBytes): Promise<number> {
  const tailStart = Math.max(0, bytes.size - END_BYTES - LONGEST_COMMENT);
  const tail = await bytes.read(tailStart, bytes.size);
  const record = tail.length < END_BYTES ? -1 : tail.lastIndexOf(END_SIGNATURE, tail.length - END_BYTES, 'latin1');
  if (record >= 0) return Math.min(bytes.size, tailStart + record + END_BYTES + tail.readUInt16LE(record + 20));
  const start = (await bytes.read(0, Math.min(bytes.size, 64))).toString();
  throw new HubhopError('bad-input', `${name} ${whyNoZip(start)}`);
}

function whyNoZip(start: string): string {
  if (start === '') return 'is empty';
  if (start.startsWith('PK')) return 'is a truncated zip: its end is missing';
  return /^\s*</.test(start) ? 'is not a zip but a web page' : 'is not a zip';
}

/** yauzl stops an entry that outgrows its stated size, but leaves the checksum to us. */
async function* readEntry(zip: yauzl.ZipFile, entry: yauzl.Entry, path: string): AsyncGenerator<Buffer> {
  if (entry.isEncrypted()) throw new HubhopError('bad-input', `${path} is protected by a password`);
  if (!entry.canDecodeFileData()) {
    throw new HubhopError('bad-input', `${path} is packed with zip method ${entry.compressionMethod}, not Deflate`);
  }
  let checksum = 0;
  try {
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    throw new HubhopError('bad-input', `${path} is damaged in the zip: ${messageOf(error)}`, { cause: error });
  }
  if (checksum !== entry.crc32) throw new HubhopError('bad-input', `${path} is damaged in the zip: wrong checksum`);
}
