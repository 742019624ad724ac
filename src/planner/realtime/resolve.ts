import { createHash } from 'node:crypto';
import { getOrCreate } from '../../core/arrays.js';
import type { Pattern } from '../../gtfs/feed.js';
import type { RealtimeMessage, TripUpdate } from '../../gtfs/updates.js';
import type { Timetable } from '../../model/timetable.js';
import { copiedTrip, newTrip } from './added-trips.js';
import { serviceAlertOf } from './alerts.js';
import { type FeedIndex, feedIndexes } from './feed-index.js';
import { type Match, matchUpdate } from './match.js';
import { Implausible, prognosisOf } from './prognosis.js';
import { type AddedTrip, departureKey, type FeedAlert, type Revisions, type TripRevision } from './revisions.js';
import type { RealtimeCounts } from './types.js';

type Outcome = Exclude<keyof RealtimeCounts, 'alerts'>;

/** The feed that knows most of a message's ids. */
export function likelyFeed(timetable: Timetable, { tripUpdates, alerts }: RealtimeMessage): FeedIndex {
  const indexes = feedIndexes(timetable);
  if (indexes.length === 1) return indexes[0];
  const selectors = [
    ...tripUpdates.map(({ trip, stops }) => ({ ...trip, stopId: stops.at(0)?.stopId, agencyId: undefined })),
    ...alerts.flatMap(({ informed }) => informed.map((entity) => ({ ...entity.trip, ...entity }))),
  ];
  const scores = indexes.map(({ feed, trips, routes, platforms }) => {
    const agencies = timetable.agencies.slice(
      timetable.feeds[feed].firstAgency,
      timetable.feeds[feed + 1]?.firstAgency,
    );
    return selectors
      .flatMap(({ tripId = '', routeId = '', stopId = '', agencyId }) => [
        trips.has(tripId),
        routes.has(routeId),
        platforms.has(stopId),
        agencies.some(({ id }) => id === agencyId),
      ])
      .filter(Boolean).length;
  });
  return indexes[scores.indexOf(Math.max(...scores))];
}

function joinSpans(spans: Revisions['changed']): Revisions['changed'] {
  const joined: Revisions['changed'] = [];
  for (const [from, until] of spans.sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], until);
    else joined.push([from, until]);
  }
  return joined;
}

function takesAway(update: TripUpdate): update is TripUpdate & { relationship: 'cancelled' | 'deleted' } {
  return update.relationship === 'cancelled' || update.relationship === 'deleted';
}

function addedKey({ feed, serviceDate, serviceTime, id }: AddedTrip): string {
  return `${feed} ${serviceDate} ${serviceTime} ${id}`;
}

/** Matches messages to a timetable. Where two speak of the same trip, the later one counts, if it can be used. */
export class Resolver {
  private readonly trips = new Map<string, TripRevision>();
  private readonly added = new Map<string, AddedTrip>();
  private readonly alerts: FeedAlert[] = [];
  /** For each scheduled run that is taken, the `shift` of the update that took it. */
  private readonly shifts = new Map<string, number>();
  private readonly changed: Revisions['changed'] = [];
  /** The scheduled runs that the message in hand has revised. */
  private readonly fresh = new Set<string>();
  private drift = 0;

  /** `now` is when the message was made, in epoch seconds. */
  add(index: FeedIndex, message: RealtimeMessage, now: number): RealtimeCounts {
    const { tripUpdates, alerts, rejected } = message;
    const counts = { updated: 0, cancelled: 0, added: 0, alerts: alerts.length, unknown: 0, rejected: rejected.length };
    // A producer that is moving from ADDED to DUPLICATED sends both for the same trip.
    const copies = new Set(tripUpdates.flatMap(({ trip, copy }) => (copy ? [trip.tripId, copy.tripId] : [])));
    const matched = tripUpdates
      .filter(({ relationship, trip }) => relationship !== 'added' || !copies.has(trip.tripId))
      .map((update) => ({ update, match: matchUpdate(index, update, now) }))
      // Of the vehicles near one departure of a headway, the nearest takes its place.
      .sort((a, b) => Math.abs(a.match?.shift ?? 0) - Math.abs(b.match?.shift ?? 0));
    const earlier = this.addedById(index);
    this.fresh.clear();
    for (const { update, match } of matched) {
      try {
        const outcome = this.apply(index, update, match, now);
        const replaces = (outcome !== 'unknown' || takesAway(update)) && this.forget(index, earlier, update);
        counts[replaces && outcome === 'unknown' ? 'cancelled' : outcome]++;
      } catch (error) {
        if (!(error instanceof Implausible)) throw error;
        counts.rejected++;
      }
    }
    for (const alert of alerts)
      this.alerts.push({ feed: index.name, informed: alert.informed, alert: serviceAlertOf(alert) });
    return counts;
  }

  finish(): Revisions {
    const trips = [...this.trips.values()];
    const added = [...this.added.values()].sort((a, b) => a.feed - b.feed);
    const id = createHash('sha256')
      .update(JSON.stringify([trips, added]))
      .digest('hex')
      .slice(0, 24);
    return { id, trips, added, alerts: this.alerts, changed: joinSpans(this.changed), drift: this.drift };
  }

  private addedById({ feed }: FeedIndex): Map<string, AddedTrip[]> {
    const byId = new Map<string, AddedTrip[]>();
    for (const trip of this.added.values()) if (trip.feed === feed) getOrCreate(byId, trip.id, () => []).push(trip);
    return byId;
  }

  /** Drops the trips that earlier messages added and that this update speaks of again. False if there are none. */
  private forget(index: FeedIndex, earlier: Map<string, AddedTrip[]>, { trip, copy = trip }: TripUpdate): boolean {
    const meant = (earlier.get(copy.tripId ?? trip.tripId ?? '') ?? []).filter((added) => {
      const known = index.trips.get(added.id);
      // A copy or a headway's vehicle shares its id with other runs of the day.
      const isOneOfMany = known !== undefined && (added.original >= 0 || index.frequencies.has(known));
      const isSameDay = (copy.startDate ?? added.serviceDate) === added.serviceDate;
      return isSameDay && (!isOneOfMany || copy.startTime === added.serviceTime);
    });
    for (const added of meant) if (this.added.get(addedKey(added)) === added) this.added.delete(addedKey(added));
    return meant.length > 0;
  }

  private apply(index: FeedIndex, update: TripUpdate, match: Match | undefined, now: number): Outcome {
    const { relationship, trip: selector } = update;
    const known = index.trips.get(selector.tripId ?? '');
    const copy = (start = selector): Outcome => {
      const { startTime } = start;
      if (known === undefined || startTime === undefined) return 'unknown';
      return this.addTrip(index, copiedTrip(index, known, { ...start, startTime }, update, now));
    };
    if (relationship === 'duplicated') return copy(update.copy);
    if (relationship === 'new' || relationship === 'added') {
      const isCopy = relationship === 'added' && known !== undefined && selector.startTime !== undefined;
      return isCopy ? copy() : this.addTrip(index, newTrip(index, update));
    }

    if (!match || (this.shifts.get(departureKey(match)) ?? match.shift) !== match.shift) {
      // More vehicles may run than the headway promises.
      const keepsHeadway = index.frequencies.get(known ?? -1)?.some(({ exact }) => !exact);
      return keepsHeadway && !takesAway(update) ? copy() : 'unknown';
    }
    if (takesAway(update)) {
      this.reviseTrip(index, match, update.relationship);
      return 'cancelled';
    }
    if (relationship === 'replacement') {
      this.addTrip(index, newTrip(index, update, match.trip));
      this.reviseTrip(index, match, 'deleted');
      return 'updated';
    }
    const planned = index.times(match.trip).map((time) => time + match.shift);
    const start = index.dayStart(match.serviceDate) + match.serviceTime;
    const prognosis =
      prognosisOf(index, index.pattern(match.trip), planned, start, update) ??
      (match.shift === 0 ? undefined : { times: planned });
    if (prognosis) this.reviseTrip(index, match, prognosis);
    else if (!this.fresh.has(departureKey(match))) this.trips.delete(departureKey(match));
    return 'updated';
  }

  private reviseTrip(index: FeedIndex, { shift, ...departure }: Match, outcome: TripRevision['outcome']): void {
    this.trips.set(departureKey(departure), { ...departure, outcome });
    this.shifts.set(departureKey(departure), shift);
    this.fresh.add(departureKey(departure));
    const start = index.dayStart(departure.serviceDate) + departure.serviceTime;
    const planned = index.times(departure.trip);
    if (typeof outcome === 'string') this.noteWhole(start, planned);
    else this.noteChanges(start, planned, outcome.times, outcome.pattern);
  }

  private addTrip(index: FeedIndex, trip: AddedTrip): Outcome {
    const { serviceDate, serviceTime, times, prognosis } = trip;
    this.added.set(addedKey(trip), trip);
    const start = index.dayStart(serviceDate) + serviceTime;
    this.noteWhole(start, times);
    if (prognosis) this.noteChanges(start, times, prognosis.times, prognosis.pattern);
    return 'added';
  }

  private noteWhole(start: number, times: number[]): void {
    this.changed.push([start + times[0], start + times[times.length - 1]]);
  }

  private noteChanges(start: number, planned: number[], times: number[], pattern: Pattern | undefined): void {
    let [from, until] = [Infinity, -Infinity];
    for (const [event, time] of times.entries()) {
      if (time === planned[event] && !pattern) continue;
      from = Math.min(from, time, planned[event]);
      until = Math.max(until, time, planned[event]);
      this.drift = Math.max(this.drift, Math.abs(time - planned[event]));
    }
    if (from <= until) this.changed.push([start + from, start + until]);
  }
}
