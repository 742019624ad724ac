import type { Manifest } from '../store/contents.js';
import { readTableDates, readTableSummary } from '../store/table-files.js';
import type { Transit } from '../store/transit.js';
import { FORMAT_VERSION } from '../store/value-file.js';
import type { TableSummary } from '../tnr/tables.js';

export interface Status extends Manifest {
  snapshot: string;
  formatVersion: number;
  /** The dates that tables were built for. Other dates with the same timetable use them too. */
  tables: ({ date: string; bytes: number } & TableSummary)[];
}

export function statusOf({ snapshot, manifest }: Transit): Status {
  const tables = Object.entries(readTableDates(snapshot)).flatMap(([date, fingerprint]) => {
    const summary = readTableSummary(snapshot.dataDir, fingerprint);
    return summary ? [{ date, ...summary }] : [];
  });
  return {
    snapshot: snapshot.id,
    formatVersion: FORMAT_VERSION,
    ...manifest,
    tables: tables.sort((a, b) => a.date.localeCompare(b.date)),
  };
}
