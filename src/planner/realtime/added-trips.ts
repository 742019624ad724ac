import type { NumberArray, NumberArrayType } from '../../core/arrays.js';
import { Boarding } from '../../gtfs/feed.js';
import type { TripSelector, TripUpdate } from '../../gtfs/updates.js';
import { DAY } from '../../model/clock.js';
import type { FeedRange, Timetable } from '../../model/timetable.js';
import type { FeedIndex } from './feed-index.js';
import { Implausible, prognosisOf, putInOrder } from './prognosis.js';
import type { AddedTrip } from './revisions.js';

const MAX_NEW_TRIP_SECONDS = 7 * DAY;

/** A scheduled trip once more, at another start. Without a date, it starts within half a day of `now`. */
export function copiedTrip(
  index: FeedIndex,
  original: number,
  { tripId, startDate, startTime }: TripSelector & { startTime: number },
  update: TripUpdate,
  now: number,
): AddedTrip {
  const { trips } = index.timetable;
  const serviceDate = startDate ?? index.dateAt(now - startTime + DAY / 2);
  const [pattern, times] = [index.pattern(original), index.times(original)];
  return {
    feed: index.feed,
    id: tripId ?? trips.id[original],
    route: trips.route[original],
    direction: trips.direction[original],
    original,
    serviceDate,
    serviceTime: startTime,
    pattern,
    times,
    prognosis: prognosisOf(index, pattern, times, index.dayStart(serviceDate) + startTime, update),
  };
}

/**
 * A trip that an update spells out stop by stop. Stops that the feed lacks, and those without a time, are left out.
 * If no route is named, it is that of the trip `replaced`, or of one that runs along the same stops.
 */
export function newTrip(index: FeedIndex, update: TripUpdate, replaced?: number): AddedTrip {
  const calls = update.stops.flatMap(({ stopId, assignedStopId, sequence, relationship, arrival, departure }, at) => {
    const stop = index.platforms.get(assignedStopId ?? stopId ?? '');
    const time = arrival?.time ?? departure?.time;
    if (stop === undefined || time === undefined || relationship === 'skipped') return [];
    return [{ stop, sequence: sequence ?? at, times: [time, departure?.time ?? time] }];
  });
  if (calls.length < 2) throw new Implausible();
  const instants = calls.flatMap(({ times }) => times);
  putInOrder(
    instants,
    instants.map(() => true),
  );
  const start = instants[1];
  if (instants[instants.length - 1] - instants[0] > MAX_NEW_TRIP_SECONDS) throw new Implausible();

  const { tripId, routeId, directionId, startDate } = update.trip;
  const { trips } = index.timetable;
  const stops = calls.map(({ stop }) => stop);
  let route = index.routes.get(routeId ?? '');
  if (route === undefined) {
    const alike = replaced ?? index.tripAlong(stops);
    if (alike === undefined) throw new Implausible();
    route = trips.route[alike];
  }
  let serviceDate = index.dateAt(start);
  if (start < index.dayStart(serviceDate) || startDate === serviceDate - 1) serviceDate--;
  const regular = stops.map(() => Boarding.regular);
  const sequence = calls.map((call) => call.sequence);
  return {
    feed: index.feed,
    id: tripId ?? update.entityId,
    route,
    direction: directionId === 0 || directionId === 1 ? directionId : -1,
    original: -1,
    serviceDate,
    serviceTime: start - index.dayStart(serviceDate),
    pattern: { stops, pickup: regular, dropOff: regular, sequence, headsigns: [], distances: [] },
    times: instants.map((instant) => instant - start),
  };
}

function extended<T extends NumberArray>(column: T, values: number[]): T {
  const type = column.constructor as NumberArrayType<T>;
  const longer = new type(new ArrayBuffer((column.length + values.length) * type.BYTES_PER_ELEMENT));
  longer.set(column);
  longer.set(values, column.length);
  return longer;
}

/** Splits times in the form of `Prognosis.times`. `side` is 0 for the arrivals and 1 for the departures. */
function timesOf(times: readonly number[], side: 0 | 1): number[] {
  return times.filter((_, event) => event % 2 === side);
}

/**
 * A copy of the timetable with more trips at its end. Each has a service and a pattern of its own, and each feed's have
 * a further range under the feed's name.
 */
export function withAddedTrips(schedule: Timetable, added: readonly AddedTrip[]): Timetable {
  if (added.length === 0) return schedule;
  const { feeds, trips, services, patterns, timings } = schedule;
  const ranges = added.flatMap(({ feed }, at): FeedRange[] =>
    feed === added[at - 1]?.feed
      ? []
      : [
          {
            ...feeds[feed],
            firstAgency: schedule.agencies.length,
            firstStop: schedule.stops.length,
            firstRoute: schedule.routes.length,
            firstService: services.length + at,
            firstTrip: trips.id.length + at,
          },
        ],
  );
  const column = <T extends NumberArray>(values: T, value: (trip: AddedTrip, at: number) => number): T =>
    extended(values, added.map(value));
  const inherited = <T extends NumberArray>(values: T, none: number): T =>
    column(values, ({ original }) => (original < 0 ? none : values[original]));
  const times = added.flatMap((trip) => trip.times);
  let timing = timings.arrival.length;
  return {
    ...schedule,
    feeds: [...feeds, ...ranges],
    services: services.concat(
      added.map(({ id, serviceDate }) => ({ id, weekdays: 0, start: 0, end: 0, added: [serviceDate], removed: [] })),
    ),
    patterns: patterns.concat(added.map(({ pattern }) => pattern)),
    timings: {
      arrival: extended(timings.arrival, timesOf(times, 0)),
      departure: extended(timings.departure, timesOf(times, 1)),
    },
    trips: {
      id: trips.id.concat(added.map(({ id }) => id)),
      route: column(trips.route, ({ route }) => route),
      service: column(trips.service, (_, at) => services.length + at),
      pattern: column(trips.pattern, (_, at) => patterns.length + at),
      timing: column(trips.timing, ({ pattern }) => (timing += pattern.stops.length) - pattern.stops.length),
      start: column(trips.start, ({ serviceTime }) => serviceTime),
      direction: column(trips.direction, ({ direction }) => direction),
      block: column(trips.block, () => -1),
      texts: trips.texts,
      headsign: inherited(trips.headsign, -1),
      shortName: inherited(trips.shortName, -1),
      shape: inherited(trips.shape, -1),
      wheelchair: inherited(trips.wheelchair, 0),
      bikes: inherited(trips.bikes, 0),
    },
  };
}
