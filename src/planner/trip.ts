import { ParameterError } from '../core/errors.js';
import { runsOn } from '../gtfs/calendar.js';
import { serviceDayStart } from '../model/clock.js';
import type { Timetable } from '../model/timetable.js';
import { scheduledInstance, startsOf } from '../model/trip-instances.js';
import { parseTripId } from './catalogue.js';
import type { Context } from './context.js';
import { detailRide, itineraryOf, rideLeg } from './legs.js';
import type { Itinerary } from './types.js';

function runsAt(timetable: Timetable, trip: number, serviceDate: number, serviceTime: number): boolean {
  const frequencies = timetable.frequencies.filter((row) => row.trip === trip);
  return (
    runsOn(timetable.services[timetable.trips.service[trip]], serviceDate) &&
    startsOf(timetable, trip, frequencies.length > 0 ? frequencies : undefined).includes(serviceTime)
  );
}

/** One trip on one day, from its first stop to its last, as an itinerary of one leg. */
export function wholeTrip(context: Context, tripId: string): Itinerary {
  const parsed = parseTripId(String(tripId));
  if (!parsed) throw new ParameterError('tripId', 'is not a trip id from a leg or a departure board.');
  const { serviceDate, serviceTime, id } = parsed;
  const catalogue = context.catalogue(context.live);
  const { timetable } = catalogue;
  for (const [index, { name, timezone, firstTrip }] of timetable.feeds.entries()) {
    if (!id.startsWith(`${name}:`)) continue;
    const bareId = id.slice(name.length + 1);
    const endTrip = timetable.feeds[index + 1]?.firstTrip ?? Infinity;
    for (
      let trip = timetable.trips.id.indexOf(bareId, firstTrip);
      trip >= 0 && trip < endTrip;
      trip = timetable.trips.id.indexOf(bareId, trip + 1)
    ) {
      if (!runsAt(timetable, trip, serviceDate, serviceTime)) continue;
      const view = catalogue.view(
        scheduledInstance(timetable, trip, serviceDate, serviceTime, serviceTime),
        serviceDayStart(serviceDate, timezone),
      );
      const last = view.scheduled.pattern.stops.length - 1;
      const leg = rideLeg(catalogue, view, 0, last, false);
      detailRide(context, catalogue, leg, view, 0, last);
      return itineraryOf([leg], 0);
    }
  }
  throw new ParameterError('tripId', `no trip "${tripId}" runs.`, 'not-found');
}
