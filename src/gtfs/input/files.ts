import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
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

/** Hidden files, and what macOS adds to a zip. */
export function isClutter(name: string): boolean {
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
