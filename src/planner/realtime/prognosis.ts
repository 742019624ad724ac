import { Boarding, type Pattern } from '../../gtfs/feed.js';
import type { Prediction, StopUpdate, TripUpdate } from '../../gtfs/updates.js';
import { HOUR } from '../../model/clock.js';
import type { FeedIndex } from './feed-index.js';
import type { Prognosis } from './revisions.js';

/** A time further off than this was meant for another day's run of the trip. */
export const MAX_DELAY_SECONDS = 18 * HOUR;

/** An update that contradicts itself or the timetable. */
export class Implausible extends Error {}

/** The position in the pattern that a stop's update is for, or -1. A stop's id is looked for from `from` on at first. */
export function positionOf(index: FeedIndex, pattern: Pattern, update: StopUpdate, from: number): number {
  const bySequence = update.sequence === undefined ? -1 : pattern.sequence.indexOf(update.sequence);
  const stop = index.platforms.get(update.stopId ?? '');
  if (stop === undefined || (bySequence >= 0 && update.assignedStopId)) return bySequence;
  const { stops } = index.timetable;
  const isSamePlace = (other: number): boolean =>
    other === stop || (stops[stop].parent >= 0 && stops[other].parent === stops[stop].parent);
  if (bySequence >= 0 && isSamePlace(pattern.stops[bySequence])) return bySequence;
  // Some producers number the calls their own way, so where the two disagree the id counts.
  const candidates = [
    pattern.stops.indexOf(stop, from),
    pattern.stops.indexOf(stop),
    pattern.stops.findIndex((other, position) => position >= from && isSamePlace(other)),
  ];
  return candidates.find((position) => position >= 0) ?? -1;
}

/**
 * Keeps time from running backwards. A stated time gives way only to a later one stated before it. The others, which
 * are the schedule or a guess, give way to all that is stated.
 */
export function putInOrder(times: number[], isStated: readonly boolean[]): void {
  let floor = -Infinity;
  for (let event = 0; event < times.length; event++)
    if (isStated[event]) times[event] = floor = Math.max(floor, times[event]);
  let ceiling = Infinity;
  for (let event = times.length - 1; event >= 0; event--) {
    if (isStated[event]) ceiling = times[event];
    else times[event] = Math.min(times[event], ceiling);
  }
  for (let event = 1; event < times.length; event++) times[event] = Math.max(times[event], times[event - 1]);
}

function revisedPattern(index: FeedIndex, pattern: Pattern, updates: (StopUpdate | undefined)[]): Pattern | undefined {
  let revised: Pattern | undefined;
  for (const [position, update] of updates.entries()) {
    if (!update) continue;
    const stop = index.platforms.get(update.assignedStopId ?? update.stopId ?? '') ?? pattern.stops[position];
    if (stop === pattern.stops[position] && update.relationship !== 'skipped') continue;
    revised ??= { ...pattern, stops: [...pattern.stops], pickup: [...pattern.pickup], dropOff: [...pattern.dropOff] };
    revised.stops[position] = stop;
    if (update.relationship === 'skipped') revised.pickup[position] = revised.dropOff[position] = Boarding.none;
  }
  return revised;
}

/**
 * Applies an update to a trip with the times `planned`, which count from the epoch second `start`. A delay holds until
 * the next stop with news of its own. Undefined if the update says nothing about the trip's calls.
 */
export function prognosisOf(
  index: FeedIndex,
  pattern: Pattern,
  planned: readonly number[],
  start: number,
  update: TripUpdate,
): Prognosis | undefined {
  const updates: (StopUpdate | undefined)[] = pattern.stops.map(() => undefined);
  let next = 0;
  for (const stop of update.stops) {
    const position = positionOf(index, pattern, stop, next);
    if (position < 0) continue;
    updates[position] = stop;
    next = position + 1;
  }

  const delayAt = (event: number, prediction: Prediction | undefined): number | undefined =>
    prediction?.time === undefined ? prediction?.delay : prediction.time - start - planned[event];
  const times: number[] = [];
  const isStated: boolean[] = [];
  let delay = update.delay;
  for (const [position, stop] of updates.entries()) {
    if (stop?.relationship === 'no-data') delay = undefined;
    const timed = stop?.relationship === 'no-data' || stop?.relationship === 'skipped' ? undefined : stop;
    const arrival = delayAt(2 * position, timed?.arrival);
    const departure = delayAt(2 * position + 1, timed?.departure);
    times.push(planned[2 * position] + (arrival ?? delay ?? departure ?? 0));
    delay = departure ?? arrival ?? delay;
    times.push(planned[2 * position + 1] + (delay ?? 0));
    isStated.push(arrival !== undefined, departure !== undefined);
  }
  if (times.some((time, event) => Math.abs(time - planned[event]) > MAX_DELAY_SECONDS)) throw new Implausible();
  putInOrder(times, isStated);

  const revised = revisedPattern(index, pattern, updates);
  return revised || update.delay !== undefined || isStated.includes(true) ? { times, pattern: revised } : undefined;
}
