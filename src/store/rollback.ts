import { HubhopError } from '../core/errors.js';
import { readSources, type SourceRecord } from './contents.js';
import { changePublished, publishedId, readPublished, withSnapshot } from './snapshot.js';

export interface Rollback {
  from: string;
  snapshot: string;
  /** The sources whose newer version was taken out of service. */
  withdrawn: string[];
}

/**
 * Publishes the previous snapshot again, and notes the versions that this withdraws, so that the next nightly run does
 * not bring them back. It needs the lock. The newer files stay until the next pruning, as servers are still on them.
 */
export async function rollBack(dataDir: string): Promise<Rollback> {
  const from = publishedId(dataDir);
  const { snapshots, withdrawn = [] } = readPublished(dataDir);
  if (snapshots.length < 2) throw new HubhopError('unavailable', `${dataDir} holds no earlier snapshot to return to.`);
  const older = await withSnapshot(dataDir, snapshots[1], readSources);
  // Damage to the published snapshot is one reason to roll back.
  const newer = await withSnapshot(dataDir, from, readSources).catch((): SourceRecord[] => []);
  const changed = newer
    .filter(({ name, digest }) => !older.some((source) => source.name === name && source.digest === digest))
    .map(({ name, digest }) => ({ name, digest }));
  await changePublished(dataDir, { snapshots: snapshots.slice(1), withdrawn: [...withdrawn, ...changed] });
  return { from, snapshot: snapshots[1], withdrawn: changed.map(({ name }) => name) };
}
