import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { ValueWriter } from '../core/values.js';
import { DamagedBlock } from '../tnr/block.js';
import { unpackBlock } from '../tnr/block-codec.js';
import { openTables, reserveMemory, type TableIndex, type TableSummary, type Tables } from '../tnr/tables.js';
import { publishJson, publishValues, readJson } from './publish.js';
import type { Snapshot } from './snapshot.js';
import { ValueFile } from './value-file.js';

// Tables are named by the fingerprint of the day that they were built on, so they serve every date and every snapshot
// with the same timetable.

export function tablesPath(dataDir: string, fingerprint: string): string {
  return join(dataDir, 'tables', `${fingerprint}.sqlite`);
}

/** Changes whenever tables are published or removed. */
export function tablesVersion(dataDir: string): string {
  const folder = join(dataDir, 'tables');
  const files = existsSync(folder) ? readdirSync(folder).filter((file) => /^\w+\.sqlite$/.test(file)) : [];
  return files.map((file) => `${file} ${statSync(join(folder, file), { throwIfNoEntry: false })?.mtimeMs}`).join();
}

export function publishTables(
  dataDir: string,
  fingerprint: string,
  write: (writer: ValueWriter) => TableSummary,
): Promise<TableSummary> {
  return publishValues(tablesPath(dataDir, fingerprint), (file) => {
    // A resumed build replaces the file, and blocks of the two must never meet in one cache.
    file.write('edition', randomBytes(8).toString('hex'));
    return write(file);
  });
}

/** Undefined if there are no tables that can be opened. */
export function readTableSummary(dataDir: string, fingerprint: string): (TableSummary & { bytes: number }) | undefined {
  const path = tablesPath(dataDir, fingerprint);
  const summary = ValueFile.readIfSound<TableSummary>(path, 'summary');
  return summary && { ...summary, bytes: statSync(path).size };
}

export function openTableFile(snapshot: Snapshot, fingerprint: string): { tables: Tables; close(): void } | undefined {
  const path = tablesPath(snapshot.dataDir, fingerprint);
  if (!existsSync(path)) return undefined;
  const file = ValueFile.open(path);
  const memory = snapshot.derive(`tables/${file.read('edition')}`, () => reserveMemory(file.read<TableIndex>('index')));
  let hasWarned = false;
  const readBlock = (key: string, target: Int32Array): void => {
    try {
      unpackBlock(file.readBytes(key), target);
    } catch (error) {
      const problem = `${path} is damaged at "${key}"`;
      if (!hasWarned) process.emitWarning(`${problem}, so searches answer. Delete it, and run "hubhop tables".`);
      hasWarned = true;
      throw new DamagedBlock(problem, { cause: error });
    }
  };
  return { tables: openTables(memory, readBlock), close: () => file.close() };
}

function tableDatesPath({ dataDir, id }: Pick<Snapshot, 'dataDir' | 'id'>): string {
  return join(dataDir, 'snapshots', `${id}.dates.json`);
}

/** The fingerprints of the dates (YYYY-MM-DD) that tables were asked for. Queries do not need this; status and pruning do. */
export function readTableDates(snapshot: Pick<Snapshot, 'dataDir' | 'id'>): Record<string, string> {
  return readJson(tableDatesPath(snapshot)) ?? {};
}

export function noteTableDate(snapshot: Snapshot, date: string, fingerprint: string): Promise<void> {
  return publishJson(tableDatesPath(snapshot), { ...readTableDates(snapshot), [date]: fingerprint });
}
