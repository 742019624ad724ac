import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { HubhopError, messageOf } from '../../core/errors.js';

/** A file in a folder or in a zip. */
export interface SourceFile {
  /** Inside its folder or zip, with forward slashes. */
  path: string;
  /** Unpacked. */
  size: number;
  /** Starts from the beginning on each call. */
  read(): AsyncIterable<Buffer>;
}

export const ZIP_OPTIONS = { lazyEntries: true, autoClose: false, decodeStrings: false };

/** Hidden files, and what macOS adds to a zip. */
function isClutter(name: string): boolean {
  return name.startsWith('.') || name === '__MACOSX';
}

export function unreadable(name: string, error: unknown): HubhopError {
  if (error instanceof HubhopError) return error;
  const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
  const message = missing ? `${name} does not exist` : `${name} cannot be read: ${messageOf(error)}`;
  return new HubhopError('bad-input', message, { cause: error });
}

/** The files and the subfolders directly inside a folder. Links are followed, and broken ones left out. */
export async function listFolder(folder: string): Promise<{ files: SourceFile[]; folders: string[] }> {
  const files: SourceFile[] = [];
  const folders: string[] = [];
  for (const name of (await readdir(folder)).sort()) {
    if (isClutter(name)) continue;
    const path = join(folder, name);
    const details = await stat(path).catch(() => undefined);
    if (details?.isDirectory()) folders.push(name);
    else if (details?.isFile()) files.push({ path: name, size: details.size, read: () => readPlain(path) });
  }
  return { files, folders };
}

async function* readPlain(path: string): AsyncGenerator<Buffer> {
  try {
    yield* createReadStream(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}

export async function listZip(zip: yauzl.ZipFile): Promise<SourceFile[]> {
  const files: SourceFile[] = [];
  for await (const entry of zip.eachEntry()) {
    const name = yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
    const parts = name.split('/').filter((part) => part !== '' && part !== '.');
    if (name.endsWith('/') || parts.some(isClutter)) continue;
    const path = parts.join('/');
    files.push({ path, size: entry.uncompressedSize, read: () => readEntry(zip, entry, path) });
  }
  return files;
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

/** The first `size` bytes of a file or somewhat more, or all of a shorter one. */
export async function readStart(file: SourceFile, size: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of file.read()) {
    chunks.push(chunk);
    length += chunk.length;
    if (length >= size) break;
  }
  return Buffer.concat(chunks);
}
