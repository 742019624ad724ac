import { basename, resolve } from 'node:path';
import { HubhopError } from '../core/errors.js';
import { type FeedReport, problemCount } from '../gtfs/report.js';
import { DEFAULT_WALKING, type WalkingSettings } from '../model/settings.js';
import type { ImportOptions } from '../road/import-map.js';
import type { MapSummary } from '../road/stored.js';
import { publishSnapshot } from '../store/snapshot.js';
import { readFeeds } from './read-feeds.js';
import { writeSnapshot } from './write-snapshot.js';

export interface IngestOptions {
  /** Paths of zips or folders. */
  feeds: string[];
  map?: { path: string } & Pick<ImportOptions, 'method' | 'coordinates'>;
  walking?: Partial<WalkingSettings>;
  strict?: boolean;
  onProgress?: (line: string) => void;
}

export interface IngestResult {
  snapshot: string;
  reports: FeedReport[];
  map?: MapSummary;
}

/** Reads feeds and a map, and publishes them as the new snapshot. On any failure the published one stays. */
export async function ingest(dataDir: string, options: IngestOptions): Promise<IngestResult> {
  const { onProgress = (): void => {} } = options;
  const sources = options.feeds.map((path) => ({ name: basename(resolve(path)).replace(/\.zip$/i, ''), path }));
  const feeds = await readFeeds(sources, onProgress);
  const reports = feeds.map(({ report }) => report);
  const twice = reports.find(({ name }, index) => reports.findIndex((other) => other.name === name) < index);
  if (twice) throw new HubhopError('bad-input', `Two feeds are named "${twice.name}".`);
  if (options.strict && reports.some((report) => problemCount(report) > 0))
    throw new HubhopError('bad-input', 'A feed has problems.');
  let map: MapSummary | undefined;
  const snapshot = await publishSnapshot(dataDir, async (file) => {
    if (options.map)
      map = await (await import('../road/import-map.js')).importMap(options.map.path, file, {
        ...options.map,
        onProgress,
      });
    writeSnapshot(file, feeds, { ...DEFAULT_WALKING, ...options.walking }, map);
  });
  return { snapshot, reports, map };
}
