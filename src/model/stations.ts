import { getOrCreate } from '../core/arrays.js';
import { LocationType, type Stop } from '../gtfs/feed.js';

/** Looks up the platforms that a stop stands for: a station's children, or the platform itself. */
export function platformLookup(stops: Stop[]): (stop: number) => number[] {
  const children = new Map<number, number[]>();
  for (const [index, { type, parent }] of stops.entries()) {
    if (type === LocationType.platform && parent >= 0) getOrCreate(children, parent, () => []).push(index);
  }
  const platformsOf = (stop: number): number[] => {
    const { type, parent } = stops[stop];
    if (type === LocationType.platform) return [stop];
    return type === LocationType.station || parent < 0 ? (children.get(stop) ?? []) : platformsOf(parent);
  };
  return platformsOf;
}
