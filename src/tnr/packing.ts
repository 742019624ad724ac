import type { DaySpan } from '../model/day.js';
import { DEFAULT_MAX_TRANSFERS } from '../model/settings.js';

/** The tables hold journeys with up to this many rides. */
export const MAX_RIDES = DEFAULT_MAX_TRANSFERS + 1;

/** A trip's number on its line fits these bits (see `MAX_TRIPS_PER_LINE`). The other 19 hold a node, a time or a walk. */
export const TRIP_BITS = 12;
const TRIP_MASK = (1 << TRIP_BITS) - 1;
export const MAX_BESIDE_TRIP = 2 ** (31 - TRIP_BITS) - 1;

export function withTrip(value: number, trip: number): number {
  return (value << TRIP_BITS) | trip;
}

export function tripOf(packed: number): number {
  return packed & TRIP_MASK;
}

export function besideTrip(packed: number): number {
  return packed >> TRIP_BITS;
}

/** A row's key: a transit node, and the number of changes on the row's side of it. */
export function rowKey(node: number, changes: number): number {
  return node * MAX_RIDES + changes;
}

export function nodeOf(key: number): number {
  return key >> 3;
}

export function changesOf(key: number): number {
  return key & 7;
}

/**
 * A flag says for which query times a row matters, in eighths of the day: the low byte for depart-at, and the high byte
 * for arrive-by. These are the bits of the times from `from` to `until`, both included, that lie in the day.
 */
export function timeFlags({ start, end }: DaySpan, from: number, until: number, arriveBy: boolean): number {
  if (until < start || from >= end) return 0;
  const first = from <= start ? 0 : ((8 * (from - start)) / (end - start)) | 0;
  const last = until >= end ? 7 : ((8 * (until - start)) / (end - start)) | 0;
  return ((2 << last) - (1 << first)) << (arriveBy ? 8 : 0);
}
