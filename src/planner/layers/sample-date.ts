import { dateNumber, runsOn } from '../../gtfs/calendar.js';
import type { Transit } from '../../store/transit.js';

/** A long service period is compared at about this many dates, or fewer. */
const MOST_DATES = 200;
/** A date with this share of the busiest one's trips counts as an ordinary working day. */
const ORDINARY_SHARE = 0.9;

/**
 * A date on which to try a timetable: today, if the largest feed's service period holds it, and otherwise an ordinary
 * working day as near to today as there is one. Many feeds trail off with a few trips long after the rest.
 */
export function sampleDate({ manifest, timetable }: Transit, today: number): number {
  const largest = manifest.feeds.reduce((most, feed) => (feed.counts.trips > most.counts.trips ? feed : most));
  const [first, last] = [dateNumber(largest.firstDate), dateNumber(largest.lastDate)];
  if (!(today < first || today > last)) return today;
  const tripCounts = new Int32Array(timetable.services.length);
  for (const service of timetable.trips.service) tripCounts[service]++;
  // A step of one day more than whole weeks meets every weekday.
  const step = 1 + 7 * Math.ceil(((last - first) / MOST_DATES - 1) / 7);
  const dates = Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, steps) =>
    today < first ? first + steps * step : last - steps * step,
  );
  const trips = dates.map((date) =>
    timetable.services.reduce((sum, service, index) => sum + (runsOn(service, date) ? tripCounts[index] : 0), 0),
  );
  const enough = ORDINARY_SHARE * Math.max(...trips);
  return dates[trips.findIndex((count) => count >= enough)];
}
