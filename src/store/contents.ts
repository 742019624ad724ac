import type { FeedReport } from '../gtfs/report.js';
import type { WalkingSettings } from '../model/settings.js';
import type { MapSummary } from '../road/stored.js';

/** The keys of a snapshot's values. The road engine's all start with `road/`. */
export const KEYS = {
  /** `Manifest` */
  manifest: 'manifest',
  /** `WalkingLinks`, between the stops of all feeds in the manifest's order */
  walks: 'walks',
  /** One of a feed's `FeedContents` */
  feed: (name: string, part: 'feed' | 'shapes' | 'fares' | 'report'): string => `feeds/${name}/${part}`,
} as const;

export interface FeedEntry extends Pick<FeedReport, 'name' | 'counts' | 'firstDate' | 'lastDate'> {}

/** Where a server polls GTFS-Realtime messages for one feed. It is for the operator's eyes only. */
export interface RealtimeSource {
  feed: string;
  /** A URL or an absolute path. */
  source: string;
  /** With `${NAME}` not filled in, as in a URL. */
  headers?: Record<string, string>;
  intervalSeconds?: number;
}

/** What a snapshot holds. */
export interface Manifest {
  /** ISO 8601. */
  createdAt: string;
  feeds: FeedEntry[];
  map?: MapSummary;
  walking: WalkingSettings;
  realtime: RealtimeSource[];
}
