import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HubhopError } from '../core/errors.js';
import type { FeedReport } from '../gtfs/report.js';
import { KEYS, readSources } from '../store/contents.js';
import { publishedId, withSnapshot } from '../store/snapshot.js';
import type { FeedOptions } from './options.js';
import { SourceCache } from './source-cache.js';
import { todayFor } from './update.js';
import { updateFeeds } from './update-feeds.js';

/** A report with the date that its service period is judged by. */
export interface DatedReport {
  report: FeedReport;
  today: string;
}

/** Reads feeds as an ingest does, and touches no data folder. */
export async function checkFeeds(feeds: FeedOptions[], onProgress: (line: string) => void): Promise<DatedReport[]> {
  const folder = mkdtempSync(join(tmpdir(), 'hubhop-check-'));
  try {
    const cache = new SourceCache(folder, {}, onProgress);
    const updates = await updateFeeds({ cache, withdrawn: [], accept: [], onProgress }, feeds);
    return updates
      .flatMap(({ contents = [] }) => contents)
      .map(({ feed, report }) => ({ report, today: todayFor({ feeds: [feed] }) }));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The stored reports of some published feeds, or of all if none is named. */
export function storedReports(dataDir: string, names: string[]): Promise<DatedReport[]> {
  return withSnapshot(dataDir, publishedId(dataDir), (snapshot) => {
    const feeds = readSources(snapshot).flatMap((source) => source.feeds);
    const known = feeds.map(({ name }) => name);
    return (names.length > 0 ? names : known).map((name) => {
      if (!known.includes(name))
        throw new HubhopError('not-found', `No feed "${name}" is published. There are: ${known.join(', ') || 'none'}.`);
      return {
        report: snapshot.read(KEYS.feed(name, 'report')),
        today: todayFor({ feeds: [feeds[known.indexOf(name)]] }),
      };
    });
  });
}
