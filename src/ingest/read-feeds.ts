import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { unwrap } from '../core/outcome.js';
import { startPool } from '../core/pool.js';
import type { FeedContents, FeedSource } from '../gtfs/read-feed.js';

/** Reads feeds on all cores. Its threads start with the first feed, so a night without changes needs none. */
export class FeedReaders {
  private pool?: Promise<Piscina>;

  constructor(private readonly feedCount: number) {}

  async read(source: FeedSource): Promise<FeedContents[]> {
    this.pool ??= startPool('ingest/feed-thread.js', undefined, Math.min(availableParallelism(), this.feedCount));
    return unwrap(await (await this.pool).run(source));
  }

  /** Abandons what is under way. */
  async close(): Promise<void> {
    await (await this.pool)?.destroy();
  }
}
