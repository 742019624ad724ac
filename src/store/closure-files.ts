import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { HubhopError, messageOf } from '../core/errors.js';
import type { ClosureStore, StoredClosure } from '../road/closures/types.js';
import { publishJson } from './publish.js';
import type { Snapshot } from './snapshot.js';

// Each closure is a file that never changes, so writers need no lock and cannot undo each other's work.

function closuresFolder(dataDir: string): string {
  return join(dataDir, 'roads', 'closures');
}

function closurePath(dataDir: string, id: string): string {
  return join(closuresFolder(dataDir), `${id}.json`);
}

function closureIds(dataDir: string): string[] {
  const folder = closuresFolder(dataDir);
  const files = existsSync(folder) ? readdirSync(folder) : [];
  return files.flatMap((file) => /^([\da-f]+)\.json$/.exec(file)?.[1] ?? []).sort();
}

/** Empty if the closure has just been lifted. */
function readClosure(dataDir: string, id: string): StoredClosure[] {
  const path = closurePath(dataDir, id);
  try {
    const closure: StoredClosure = JSON.parse(readFileSync(path, 'utf8'));
    if (!(closure.arcs && closure.since && closure.mapVersion)) throw new Error('it is not a closure');
    return [{ ...closure, id }];
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    const message = `Cannot read ${path}: ${messageOf(error)}. Remove it with "hubhop road lift ${id}".`;
    throw new HubhopError('unavailable', message, { cause: error });
  }
}

export function closureStore(snapshot: Snapshot): ClosureStore {
  const { dataDir } = snapshot;
  return {
    list: () =>
      closureIds(dataDir)
        .flatMap((id) => readClosure(dataDir, id))
        .sort((a, b) => Date.parse(a.since) - Date.parse(b.since)),
    async add(closure): Promise<StoredClosure> {
      const id = randomBytes(5).toString('hex');
      await publishJson(closurePath(dataDir, id), closure);
      return { id, ...closure };
    },
    remove(id): boolean {
      if (!closureIds(dataDir).includes(id)) return false;
      rmSync(closurePath(dataDir, id), { force: true });
      return true;
    },
    derive: (key, create) => snapshot.derive(key, create),
  };
}

/** Changes whenever a closure is set or lifted, also if both happen between two calls: a reader may have seen it. */
export function roadsVersion(dataDir: string): string {
  const folder = statSync(closuresFolder(dataDir), { throwIfNoEntry: false });
  return folder ? `${folder.mtimeMs} ${closureIds(dataDir)}` : '';
}
