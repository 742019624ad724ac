import type { Service } from './feed.js';

const MILLISECONDS_PER_DAY = 86_400_000;

/** Days since 1970-01-01 for YYYY-MM-DD, or NaN if there is no such date. */
export function dateNumber(iso: string): number {
  if (!/^\d{4}-\d\d-\d\d$/.test(iso)) return Number.NaN;
  const date = Date.parse(iso) / MILLISECONDS_PER_DAY;
  // Date.parse rolls 30 February over into March.
  return !Number.isNaN(date) && isoDate(date) === iso ? date : Number.NaN;
}

export function isoDate(date: number): string {
  return new Date(date * MILLISECONDS_PER_DAY).toISOString().slice(0, 10);
}

export function runsOn(service: Service, date: number): boolean {
  // Day 0 was a Thursday.
  const weekday = (((date + 3) % 7) + 7) % 7;
  const regular = date >= service.start && date <= service.end && (service.weekdays & (1 << weekday)) !== 0;
  return (regular && !service.removed.includes(date)) || service.added.includes(date);
}

/** The first and last dates on which any of the services runs, if one ever does. */
export function servicePeriod(services: Iterable<Service>): { first: number; last: number } | undefined {
  let first = Infinity;
  let last = -Infinity;
  for (const service of services) {
    for (const date of service.added) {
      first = Math.min(first, date);
      last = Math.max(last, date);
    }
    if (service.weekdays === 0) continue;
    for (let date = service.start; date <= service.end && date < first; date++) if (runsOn(service, date)) first = date;
    for (let date = service.end; date >= service.start && date > last; date--) if (runsOn(service, date)) last = date;
  }
  return first <= last ? { first, last } : undefined;
}
