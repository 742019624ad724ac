import type { TripSelector, TripUpdate } from '../../gtfs/updates.js';
import { DAY, HOUR } from '../../model/clock.js';
import { startsOf } from '../../model/trip-instances.js';
import type { FeedIndex } from './feed-index.js';
import { MAX_DELAY_SECONDS, positionOf } from './prognosis.js';
import type { Departure } from './revisions.js';

/** An update without a date or a time is for the run that is under way, or else this near. */
const NEAR_SECONDS = 3 * HOUR;

export interface Match extends Departure {
  /** How much later than `serviceTime` the update says the trip starts. Only a trip that keeps a headway may. */
  shift: number;
}

/** The epoch second at which a trip would have started, going by the update's first absolute time. */
function impliedStart(index: FeedIndex, trip: number, { stops }: TripUpdate): number | undefined {
  for (const stop of stops) {
    const time = stop.arrival?.time ?? stop.departure?.time;
    const position = time === undefined ? -1 : positionOf(index, index.pattern(trip), stop, 0);
    if (time !== undefined && position >= 0) return time - index.times(trip)[2 * position];
  }
  return undefined;
}

/** The service date of an update that names none. `now` is when the message was made. */
function likelyDate(
  index: FeedIndex,
  trip: number,
  serviceTime: number,
  update: TripUpdate,
  now: number,
): number | undefined {
  const implied = impliedStart(index, trip, update);
  const duration = implied === undefined ? (index.times(trip).at(-1) as number) : 0;
  const moment = implied ?? now;
  const today = Math.floor(moment / DAY);
  let best: number | undefined;
  let nearest = implied === undefined ? NEAR_SECONDS : MAX_DELAY_SECONDS;
  // A day on each side allows for any zone's offset from UTC.
  for (let date = today - Math.ceil((serviceTime + duration) / DAY) - 1; date <= today + 1; date++) {
    const start = index.dayStart(date) + serviceTime;
    const distance = Math.max(0, start - moment, moment - start - duration);
    if (distance <= nearest && index.runs(trip, date)) [best, nearest] = [date, distance];
  }
  return best ?? (implied === undefined ? index.dateAt(now) : undefined);
}

/** The scheduled start that a stated one stands for. A trip with a headway may start at any time near it. */
function scheduledStart(index: FeedIndex, trip: number, stated: number | undefined): number | undefined {
  const frequencies = index.frequencies.get(trip);
  if (!frequencies) return index.timetable.trips.start[trip];
  if (stated === undefined) return undefined;
  const nearest = startsOf(index.timetable, trip, frequencies).reduce(
    (best, start) => (Math.abs(start - stated) < Math.abs(best - stated) ? start : best),
    Infinity,
  );
  const isNear = frequencies.some(
    ({ start, end, headway, exact }) =>
      !exact && start <= nearest && nearest < end && Math.abs(nearest - stated) <= headway,
  );
  return nearest === stated || isNear ? nearest : undefined;
}

function candidates(index: FeedIndex, { tripId, routeId, directionId, startTime }: TripSelector): number[] {
  if (tripId !== undefined) return index.trips.has(tripId) ? [index.trips.get(tripId) as number] : [];
  const { direction, start } = index.timetable.trips;
  return (index.tripsOfRoute.get(index.routes.get(routeId ?? '') ?? -1) ?? []).filter(
    (trip) =>
      (directionId === undefined || direction[trip] < 0 || direction[trip] === directionId) &&
      (index.frequencies.has(trip) || start[trip] === startTime),
  );
}

/** The scheduled run that an update is about, if there is exactly one. */
export function matchUpdate(index: FeedIndex, update: TripUpdate, now: number): Match | undefined {
  const { startDate, startTime } = update.trip;
  const matches = candidates(index, update.trip).flatMap((trip): Match[] => {
    const serviceTime = scheduledStart(index, trip, startTime);
    if (serviceTime === undefined) return [];
    const serviceDate = startDate ?? likelyDate(index, trip, serviceTime, update, now);
    if (serviceDate === undefined || !index.runs(trip, serviceDate)) return [];
    const shift = index.frequencies.has(trip) ? (startTime as number) - serviceTime : 0;
    return [{ trip, serviceDate, serviceTime, shift }];
  });
  return matches.length === 1 ? matches[0] : undefined;
}
