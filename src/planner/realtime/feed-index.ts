import { getOrCreate } from '../../core/arrays.js';
import { runsOn } from '../../gtfs/calendar.js';
import { type Frequency, LocationType, type Pattern } from '../../gtfs/feed.js';
import { dateAt, serviceDayStart } from '../../model/clock.js';
import type { RecordKind, Timetable } from '../../model/timetable.js';
import { frequenciesByTrip } from '../../model/trip-instances.js';

/** Finds one feed's records by the ids that its realtime messages use. */
export class FeedIndex {
  readonly name: string;
  readonly trips = new Map<string, number>();
  readonly routes = new Map<string, number>();
  readonly platforms = new Map<string, number>();
  readonly frequencies: Map<number, Frequency[]>;
  readonly tripsOfRoute = new Map<number, number[]>();
  private readonly tripOfPattern = new Map<Pattern, number>();
  private readonly dayStarts = new Map<number, number>();

  constructor(
    readonly timetable: Timetable,
    readonly feed: number,
  ) {
    const { feeds, trips, routes, stops } = timetable;
    const each = (kind: RecordKind, count: number, visit: (index: number) => void): void => {
      for (let index = feeds[feed][kind]; index < (feeds[feed + 1]?.[kind] ?? count); index++) visit(index);
    };
    this.name = feeds[feed].name;
    this.frequencies = frequenciesByTrip(timetable);
    each('firstRoute', routes.length, (route) => this.routes.set(routes[route].id, route));
    each('firstStop', stops.length, (stop) => {
      if (stops[stop].type === LocationType.platform) this.platforms.set(stops[stop].id, stop);
    });
    each('firstTrip', trips.id.length, (trip) => {
      this.trips.set(trips.id[trip], trip);
      getOrCreate(this.tripsOfRoute, trips.route[trip], () => []).push(trip);
      this.tripOfPattern.set(this.pattern(trip), trip);
    });
  }

  pattern(trip: number): Pattern {
    return this.timetable.patterns[this.timetable.trips.pattern[trip]];
  }

  /** A trip's scheduled times, in the form of `Prognosis.times`. */
  times(trip: number): number[] {
    const { timings, trips } = this.timetable;
    const times: number[] = [];
    const end = trips.timing[trip] + this.pattern(trip).stops.length;
    for (let call = trips.timing[trip]; call < end; call++) times.push(timings.arrival[call], timings.departure[call]);
    return times;
  }

  runs(trip: number, serviceDate: number): boolean {
    return runsOn(this.timetable.services[this.timetable.trips.service[trip]], serviceDate);
  }

  /** The epoch second that a service day's times count from. */
  dayStart(serviceDate: number): number {
    const { timezone } = this.timetable.feeds[this.feed];
    return getOrCreate(this.dayStarts, serviceDate, () => serviceDayStart(serviceDate, timezone));
  }

  dateAt(instant: number): number {
    return dateAt(instant, this.timetable.feeds[this.feed].timezone);
  }

  /** A trip that calls at all these stops in this order, and at as few others as may be. */
  tripAlong(stops: readonly number[]): number | undefined {
    let best: [Pattern, number] | undefined;
    for (const entry of this.tripOfPattern) {
      let found = 0;
      for (const stop of entry[0].stops) if (stop === stops[found]) found++;
      if (found === stops.length && entry[0].stops.length < (best?.[0].stops.length ?? Infinity)) best = entry;
    }
    return best?.[1];
  }
}

const indexes = new WeakMap<Timetable, FeedIndex[]>();

export function feedIndexes(timetable: Timetable): FeedIndex[] {
  return getOrCreate(indexes, timetable, () => timetable.feeds.map((_, feed) => new FeedIndex(timetable, feed)));
}
