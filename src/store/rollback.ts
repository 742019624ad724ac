import { HubhopError } from '../core/errors.js';
import { readSources, type SourceRecord } from './contents.js';
import { changePublished, publishedId, readPublished, withSnapshot } from './snapshot.js';

export interface Rollback {
  from: string;
  snapshot: string;
  /** The sources whose newer version was taken out of service. */
  withdrawn: string[];
}

/** The newest snapshot before the published one that this release can read. */
async function firstSound(dataDir: string, snapshots: string[]): Promise<{ at: number; sources: SourceRecord[] }> {
  let failure = new HubhopError('unavailable', `${dataDir} holds no earlier snapshot to return to.`);
  for (let at = 1; at < snapshots.length; at++) {
    try {
      return await withSnapshot(dataDir, snapshots[at], (snapshot) => {
        snapshot.verify();
        return { at, sources: readSources(snapshot) };
      });
    } catch (error) {
      if (!(error instanceof HubhopError)) throw error;
      failure = error;
    }
  }
  throw failure;
}

/**
 * Publishes the previous sound snapshot again, and notes the versions that this withdraws, so that the next nightly run does
 * not bring them back. It needs the lock. The newer files stay until the next pruning, as servers are still on them.
 */
export async function rollBack(dataDir: string): Promise<Rollback> {
  const from = publishedId(dataDir);
  const { snapshots, withdrawn = [] } = readPublished(dataDir);
  const { at, sources: older } = await firstSound(dataDir, snapshots);
  // Damage to the published snapshot is one reason to roll back.
  const newer = await withSnapshot(dataDir, from, readSources).catch((): SourceRecord[] => []);
  const changed = newer
    .filter(({ name, digest }) => !older.some((source) => source.name === name && source.digest === digest))
    .map(({ name, digest }) => ({ name, digest }));
  await changePublished(dataDir, { snapshots: snapshots.slice(at), withdrawn: [...withdrawn, ...changed] });
  return { from, snapshot: snapshots[at], withdrawn: changed.map(({ name }) => name) };
}
