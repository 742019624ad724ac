import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { dateNumber } from '../gtfs/calendar.js';
import { DAY } from '../model/clock.js';
import { dayFileName, daysFolder } from './day-files.js';
import { publishJson, UNFINISHED_SUFFIX } from './publish.js';
import { changePublished, readPublished } from './snapshot.js';
import { readTableDates, tablesPath } from './table-files.js';

// All of this needs the lock. Only names that hubhop gives are touched, as a data folder may hold other things.

export const DEFAULT_KEPT_SNAPSHOTS = 3;
/** Tables outlast their date by over a week, so that the same weekday finds them again. */
const KEPT_DAYS = 8;
const SNAPSHOT_FILE = /^(\d{8}T\d{6}Z-[0-9a-f]{6})\./;
const TABLE_FILE = /^([0-9a-f]{32})\./;

/** Removes the files or folders in `folder` that `isSpare` picks. */
export function removeFrom(folder: string, isSpare: (name: string) => boolean): void {
  for (const name of existsSync(folder) ? readdirSync(folder).filter(isSpare) : []) {
    try {
      rmSync(join(folder, name), { recursive: true, force: true });
    } catch (error) {
      // Windows refuses while a server has the file open. A later run gets it.
      if (process.platform !== 'win32') throw error;
    }
  }
}

function removeAllBut(folder: string, pattern: RegExp, needed: Set<string>): void {
  removeFrom(folder, (name) => {
    const owner = pattern.exec(name)?.[1];
    return owner !== undefined && (!needed.has(owner) || name.endsWith(UNFINISHED_SUFFIX));
  });
}

/** Tables that were built for a day already past, as for an old feed, were asked for on purpose and never expire. */
function hasExpired(dataDir: string, date: string, fingerprint: string): boolean {
  const dayOf = (milliseconds: number): number => Math.floor(milliseconds / 1000 / DAY);
  const built = statSync(tablesPath(dataDir, fingerprint), { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
  return dateNumber(date) < dayOf(Date.now()) - KEPT_DAYS && dateNumber(date) >= dayOf(built) - 1;
}

function removeUnneeded(dataDir: string, snapshots: string[]): void {
  removeFrom(dataDir, (name) => name.startsWith('published.json.') && name.endsWith(UNFINISHED_SUFFIX));
  removeAllBut(join(dataDir, 'snapshots'), SNAPSHOT_FILE, new Set(snapshots));
  const [id] = snapshots;
  const days = new Set(Object.keys(readTableDates({ dataDir, id })).map((date) => dayFileName(id, date)));
  removeFrom(daysFolder(dataDir), (name) => SNAPSHOT_FILE.test(name) && !days.has(name));
  const fingerprints = snapshots.flatMap((id) => Object.values(readTableDates({ dataDir, id })));
  removeAllBut(join(dataDir, 'tables'), TABLE_FILE, new Set(fingerprints));
}

/** Removes what killed runs left, the snapshots past the number to keep, and the tables that no kept one needs. */
export async function prune(dataDir: string): Promise<void> {
  const { snapshots, keep = DEFAULT_KEPT_SNAPSHOTS } = readPublished(dataDir);
  // This writes nothing, so it makes room on a full disk. With no list, though, the files may be all there is to mend it.
  if (snapshots.length > 0) removeUnneeded(dataDir, snapshots);
  else removeFrom(join(dataDir, 'snapshots'), (name) => SNAPSHOT_FILE.test(name) && name.endsWith(UNFINISHED_SUFFIX));

  const kept = snapshots.slice(0, keep);
  if (kept.length < snapshots.length) await changePublished(dataDir, { snapshots: kept });
  for (const id of kept) {
    const dates = Object.entries(readTableDates({ dataDir, id }));
    const current = dates.filter(([date, fingerprint]) => !hasExpired(dataDir, date, fingerprint));
    if (current.length < dates.length)
      await publishJson(join(dataDir, 'snapshots', `${id}.dates.json`), Object.fromEntries(current));
  }
  if (kept.length > 0) removeUnneeded(dataDir, kept);
}
