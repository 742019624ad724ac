import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { type Outcome, unwrap } from '../core/outcome.js';
import { startPool } from '../core/pool.js';
import type { FeedContents, FeedSource } from '../gtfs/read-feed.js';

/** Reads feeds on all cores, largest first, and returns them in the order given. */
export async function readFeeds(sources: FeedSource[], onProgress: (line: string) => void): Promise<FeedContents[]> {
  if (sources.length === 0) return [];
  const pool = await startPool('ingest/feed-thread.js', undefined, Math.min(availableParallelism(), sources.length));
  try {
    const bytes = ({ path }: FeedSource): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    const contents = new Map<FeedSource, FeedContents[]>();
    await Promise.all(
      sources
        .toSorted((a, b) => bytes(b) - bytes(a))
        .map(async (source) => {
          const outcome: Outcome<FeedContents[]> = await pool.run(source);
          contents.set(source, unwrap(outcome));
          onProgress(`Read ${source.name}`);
        }),
    );
    return sources.flatMap((source) => contents.get(source) ?? []);
  } finally {
    await pool.destroy();
  }
}
