import { randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { HubhopError, messageOf } from '../core/errors.js';
import { ValueFile } from './value-file.js';

/** Ends the name of a file that is still being written, or whose writer was killed. */
export const UNFINISHED_SUFFIX = '.unfinished';

function sync(path: string, flags: 'r' | 'r+'): void {
  const descriptor = openSync(path, flags);
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Lets `write` fill a temporary file, then puts it at `path`. Whenever this is cut short, `path` is as it was. */
export async function publishFile<T>(path: string, write: (temporaryPath: string) => T | Promise<T>): Promise<T> {
  mkdirSync(dirname(path), { recursive: true });
  const temporaryPath = `${path}.${randomBytes(4).toString('hex')}${UNFINISHED_SUFFIX}`;
  try {
    const result = await write(temporaryPath);
    sync(temporaryPath, 'r+');
    renameSync(temporaryPath, path);
    if (process.platform !== 'win32') sync(dirname(path), 'r'); // Windows cannot open a folder.
    return result;
  } catch (error) {
    // The system's own message does not say which disk.
    if (!/^(ENOSPC|EDQUOT|EFBIG|SQLITE_FULL|SQLITE_IOERR_WRITE)$/.test(`${(error as NodeJS.ErrnoException).code}`))
      throw error;
    throw new HubhopError('unavailable', `Cannot write ${path}, as there is no room: ${messageOf(error)}.`, {
      cause: error,
    });
  } finally {
    rmSync(temporaryPath, { force: true });
  }
}

export function publishJson(path: string, value: unknown): Promise<void> {
  return publishFile(path, (temporaryPath) => writeFileSync(temporaryPath, `${JSON.stringify(value, null, 2)}\n`));
}

export function publishValues<T>(path: string, write: (file: ValueFile) => T | Promise<T>): Promise<T> {
  return publishFile(path, async (temporaryPath) => {
    const file = ValueFile.create(temporaryPath);
    try {
      const result = await write(file);
      file.commit();
      return result;
    } finally {
      file.close();
    }
  });
}

/** What `publishJson` wrote, or undefined if there is no such file. */
export function readJson<T>(path: string): T | undefined {
  if (!existsSync(path)) return undefined;
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    throw new HubhopError('unavailable', `Cannot read ${path}: ${messageOf(error)}.`, { cause: error });
  }
}
