import { counted } from '../core/text.js';
import type { FeedReport } from '../gtfs/report.js';
import type { FeedOptions } from './options.js';

const DEFAULT_MAX_SHRINK = 0.5;
const SIZES = [
  ['stops', 'stop'],
  ['trips', 'trip'],
  ['stopTimes', 'stop time'],
] as const;

/** Why a new version of a source should not replace the published one. */
export interface Objection {
  state: 'expired' | 'shrunk' | 'early';
  reason: string;
}

function period(reports: FeedReport[]): { first: string; last: string } {
  const dates = reports.flatMap(({ firstDate, lastDate }) => [firstDate, lastDate]).sort();
  return { first: dates[0], last: dates[dates.length - 1] };
}

/** Compares the feeds of two versions of a source, taken together. `today` is YYYY-MM-DD. */
export function findObjection(
  fresh: FeedReport[],
  published: FeedReport[],
  today: string,
  { maxShrink = DEFAULT_MAX_SHRINK, allowExpired }: Pick<FeedOptions, 'maxShrink' | 'allowExpired'>,
): Objection | undefined {
  const [next, present] = [period(fresh), period(published)];
  // An expired version is no loss if the published one ended no later.
  if (!allowExpired && next.last < today && next.last < present.last)
    return { state: 'expired', reason: `The new version's service ended on ${next.last}.` };
  for (const [size, noun] of SIZES) {
    const [now, before] = [fresh, published].map((reports) =>
      reports.reduce((sum, { counts }) => sum + counts[size], 0),
    );
    if (now < before * (1 - maxShrink))
      return {
        state: 'shrunk',
        reason: `The new version has ${counted(now, noun)}, down from ${before.toLocaleString('en')}.`,
      };
  }
  // Agencies replace the file days before a timetable change, and the new one often lacks the days until then.
  if (today < next.first && present.first <= today && today <= present.last)
    return { state: 'early', reason: `The new version's service starts on ${next.first}.` };
  return undefined;
}
