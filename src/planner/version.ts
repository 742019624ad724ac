import { roadsVersion } from '../store/closure-files.js';
import { snapshotIds } from '../store/snapshot.js';
import { tablesVersion } from '../store/table-files.js';

/** Names what a data folder has published. */
export interface DataVersion {
  snapshot: string | undefined;
  tables: string;
  roads: string;
}

export function publishedVersion(dataDir: string): DataVersion {
  return { snapshot: snapshotIds(dataDir)[0], tables: tablesVersion(dataDir), roads: roadsVersion(dataDir) };
}

export function isSameVersion(a: DataVersion, b: DataVersion): boolean {
  return a.snapshot === b.snapshot && a.tables === b.tables && a.roads === b.roads;
}
