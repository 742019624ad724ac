import { getOrCreate } from '../../core/arrays.js';
import type { Timetable } from '../../model/timetable.js';
import type { TripInstance } from '../../model/trip-instances.js';
import type { Live } from '../live.js';
import { timesOf, withAddedTrips } from './added-trips.js';
import { AlertIndex } from './alerts.js';
import type { Revisions, TripRevision } from './revisions.js';

/** What a planner routes on, given revisions that were made for this schedule. */
export function liveView(schedule: Timetable, { id, trips, added, alerts, changed, drift }: Revisions): Live {
  const timetable = withAddedTrips(schedule, added);
  const ofAdded = added.flatMap(({ serviceDate, serviceTime, prognosis }, at) =>
    prognosis ? [{ trip: schedule.trips.id.length + at, serviceDate, serviceTime, outcome: prognosis }] : [],
  );
  const byTrip = new Map<number, TripRevision[]>();
  for (const revision of [...trips, ...ofAdded]) getOrCreate(byTrip, revision.trip, () => []).push(revision);
  const outcomeOf = ({ trip, serviceDate, serviceTime }: TripInstance): TripRevision['outcome'] | undefined =>
    byTrip.get(trip)?.find((other) => other.serviceDate === serviceDate && other.serviceTime === serviceTime)?.outcome;
  const alertIndex = new AlertIndex(timetable, alerts);

  return {
    id,
    timetable,
    drift,
    revise: (instance) => {
      const outcome = outcomeOf(instance);
      if (typeof outcome !== 'object') return outcome ? undefined : instance;
      const { times, pattern = instance.pattern } = outcome;
      const timings = { arrival: new Int32Array(timesOf(times, 0)), departure: new Int32Array(timesOf(times, 1)) };
      return { ...instance, pattern, timings, timing: 0 };
    },
    hides: (instance) => outcomeOf(instance) === 'deleted',
    touches: (from, until) => changed.some((span) => span[0] <= until && from <= span[1]),
    alertsFor: (instance, stops, from, until) => alertIndex.find(instance, stops, from, until),
  };
}
