import { dateNumber, runsOn } from '../../gtfs/calendar.js';
import type { Transit } from '../../store/transit.js';

const DAYS_COMPARED = 28;
/** A date with this share of the busiest one's trips counts as an ordinary working day. */
const ORDINARY_SHARE = 0.9;

/**
 * A date on which to try a timetable: today, if the largest feed's service period holds it, and otherwise an ordinary
 * working day at the nearer end of that period.
 */
export function sampleDate({ manifest, timetable }: Transit, today: number): number {
  const largest = manifest.feeds.reduce((most, feed) => (feed.counts.trips > most.counts.trips ? feed : most));
  const [first, last] = [dateNumber(largest.firstDate), dateNumber(largest.lastDate)];
  if (!(today < first || today > last)) return today;
  const tripCounts = new Int32Array(timetable.services.length);
  for (const service of timetable.trips.service) tripCounts[service]++;
  const dates = Array.from({ length: Math.min(DAYS_COMPARED, last - first + 1) }, (_, days) =>
    today < first ? first + days : last - days,
  );
  const trips = dates.map((date) =>
    timetable.services.reduce((sum, service, index) => sum + (runsOn(service, date) ? tripCounts[index] : 0), 0),
  );
  const enough = ORDINARY_SHARE * Math.max(...trips);
  return dates[trips.findIndex((count) => count >= enough)];
}
