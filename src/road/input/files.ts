import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { TextDecoder } from 'node:util';
import { createGunzip } from 'node:zlib';
import { HubhopError, messageOf } from '../../core/errors.js';

export type MapFormat = 'osm-pbf' | 'osm-xml' | 'dimacs';

export function badFile(path: string, problem: string, cause?: unknown): HubhopError {
  return new HubhopError('bad-input', `${path} ${problem}.`, { cause });
}

function unreadable(path: string, error: unknown): HubhopError {
  const code = (error as NodeJS.ErrnoException).code ?? '';
  if (code === 'ENOENT') return badFile(path, 'does not exist', error);
  if (code === 'EISDIR') return badFile(path, 'is a folder, not a file', error);
  if (code === 'Z_BUF_ERROR') return badFile(path, 'is truncated: its compressed data ends early', error);
  return badFile(path, `${code.startsWith('Z_') ? 'is damaged' : 'cannot be read'}: ${messageOf(error)}`, error);
}

/** The bytes of a file, unpacked if it is gzipped. */
export async function* byteChunks(path: string): AsyncGenerator<Buffer> {
  try {
    const file = createReadStream(path, { highWaterMark: 1 << 18 });
    // The start is put back rather than read twice, which a pipe would not allow.
    await once(file, 'readable');
    const start: Buffer | null = file.read();
    if (start) file.unshift(start);
    const gzipped = start?.[0] === 0x1f && start[1] === 0x8b;
    // An error on either stream ends the iteration, so the callback has nothing to do.
    yield* gzipped ? pipeline(file, createGunzip(), () => {}) : file;
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** Goes by a byte-order mark, then by an XML declaration. */
function decoderFor(path: string, start: Buffer, fatal: boolean): TextDecoder {
  const declared = /^<\?xml[^>]*encoding=["']([^"']+)/.exec(start.toString('latin1', 0, 200))?.[1];
  let encoding = declared ?? 'utf-8';
  if ((start[0] === 0xff && start[1] === 0xfe) || (start[0] > 0 && start[1] === 0)) encoding = 'utf-16le';
  if ((start[0] === 0xfe && start[1] === 0xff) || (start[0] === 0 && start[1] > 0)) encoding = 'utf-16be';
  try {
    return new TextDecoder(encoding, { fatal });
  } catch (error) {
    throw badFile(path, `declares the unknown encoding "${encoding}"`, error);
  }
}

/** The text of a file. With `strict`, bytes that do not fit its encoding are an error. */
export async function* textChunks(path: string, strict: boolean): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  for await (const bytes of byteChunks(path)) {
    decoder ??= decoderFor(path, bytes, strict);
    let text: string;
    try {
      text = decoder.decode(bytes, { stream: true });
    } catch (error) {
      throw badFile(path, `is not valid ${decoder.encoding}: save it as UTF-8, or declare its encoding`, error);
    }
    yield text;
  }
}

const FOREIGN_FORMATS: [RegExp, string][] = [
  [/^PK/, 'a zip archive'],
  [/^BZh/, 'compressed with bzip2 (unpack it first)'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer'],
  [/^SQLite format/, 'an SQLite database'],
  [/^\s*[[{]/, 'JSON'],
  [/^\s*<(!doctype )?html/i, 'a web page'],
];

/** Tells the format from the first bytes, whatever the file is called. */
export async function detectFormat(path: string): Promise<MapFormat> {
  for await (const start of byteChunks(path)) {
    if (start.subarray(4, 32).includes('OSMHeader')) return 'osm-pbf';
    const text = decoderFor(path, start, false).decode(start.subarray(0, 4096));
    const foreign = FOREIGN_FORMATS.find(([signature]) => signature.test(text))?.[1];
    if (!foreign && /^\s*</.test(text)) return 'osm-xml';
    if (!foreign && /^\s*(c\s|p\s+sp\s|a\s+\d)/.test(text)) return 'dimacs';
    throw badFile(path, `is ${foreign ? `${foreign}, ` : ''}not an OSM PBF, OSM XML or DIMACS .gr file`);
  }
  throw badFile(path, 'is empty');
}
