import { describeReport } from '../gtfs/report.js';
import type { IngestResult, SourceResult } from '../ingest/ingest.js';
import { describeMap } from '../road/stored.js';
import { MAP_SOURCE } from '../store/contents.js';

export function sourceTitle(name: string): string {
  return name === MAP_SOURCE ? 'the map' : `feed ${name}`;
}

/** What became of a source whose present version was not published. */
function describeSetback({ name, state, reason = '', isPublished }: SourceResult): string[] {
  const outcome = isPublished ? 'Kept the last good version of' : 'Left out';
  const advice = state === 'failed' ? '' : ` To publish it, add --accept ${name}.`;
  return `${outcome} ${sourceTitle(name)}. ${reason.replace(`Feed ${name}: `, '')}${advice}`.split('\n');
}

export function describeIngest({ snapshot, isNew, sources, dropped, reports, map }: IngestResult): string[] {
  const details = sources.flatMap((source) => {
    const { name, state, reason, feeds, today = '' } = source;
    const [heading, ...rest] =
      name === MAP_SOURCE
        ? (map && describeMap(map)) || []
        : reports.filter((report) => feeds.includes(report.name)).flatMap((report) => describeReport(report, today));
    return [
      ...(heading === undefined ? [] : [state === 'updated' ? heading : `${heading} (as before)`, ...rest]),
      ...(reason === undefined ? [] : describeSetback(source)),
    ];
  });
  return [
    ...details,
    ...dropped.map((name) => `Dropped ${sourceTitle(name)}`),
    isNew ? `Published snapshot ${snapshot}` : `Nothing new to publish: snapshot ${snapshot} stays`,
  ];
}
