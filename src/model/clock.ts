import { DateTime } from 'luxon';

// Dates are days since 1970-01-01, and instants are epoch seconds.

export const HOUR = 3600;
export const DAY = 24 * HOUR;

/** The earlier instant, where the clocks go back over that hour. */
function localTime(date: number, hour: number, zone: string): number {
  const utc = new Date(date * DAY * 1000);
  const fields = { year: utc.getUTCFullYear(), month: utc.getUTCMonth() + 1, day: utc.getUTCDate(), hour };
  const readings = DateTime.fromObject(fields, { zone, locale: 'en-US' }).getPossibleOffsets();
  return Math.min(...readings.map((reading) => reading.toSeconds()));
}

/** The instant at which a date begins. */
export function dateStart(date: number, zone: string): number {
  return localTime(date, 0, zone);
}

/** The instant that a service day's stop times count from. It is not midnight when the clocks change. */
export function serviceDayStart(date: number, zone: string): number {
  return localTime(date, 12, zone) - 12 * HOUR;
}

export function dateAt(instant: number, zone: string): number {
  const { offset } = DateTime.fromSeconds(instant, { zone, locale: 'en-US' });
  return Math.floor((instant + offset * 60) / DAY);
}
