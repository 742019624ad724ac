import { statSync } from 'node:fs';
import { join } from 'node:path';
import { Roads } from '../road/roads.js';
import type { Snapshot } from './snapshot.js';

/** Changes when the closures do. */
export function roadsVersion(dataDir: string): string {
  const stats = statSync(join(dataDir, 'roads', 'closures.sqlite'), { throwIfNoEntry: false });
  return stats ? `${stats.ino}-${stats.mtimeMs}` : '';
}

/** The road engine on a snapshot's map. */
export function openRoadsIn(snapshot: Snapshot): Roads {
  return new Roads(snapshot);
}
