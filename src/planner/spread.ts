import { NEVER } from '../model/network.js';
import { visitAccess } from '../search/journey.js';
import type { SpreadOptions } from './analysis-types.js';
import { wholeInRange } from './checks.js';
import type { Context } from './context.js';
import type { End } from './outdoors.js';
import { DEFAULT_DIRECT_SECONDS, type Travel } from './request.js';
import { enginesFor } from './routing.js';

export const MAX_SPREAD_WINDOW = 6 * 3600;
const STEP_SECONDS = 60;

/** The seconds after the query's time at which a search starts. */
export function startOffsets({ window }: SpreadOptions): number[] {
  const seconds = wholeInRange('window', window, 0, MAX_SPREAD_WINDOW, 'seconds') ?? 0;
  return Array.from({ length: Math.max(1, Math.ceil(seconds / STEP_SECONDS)) }, (_, step) => STEP_SECONDS * step);
}

/** Searches from one place to every stop, or with arrive-by from every stop to it. Results are durations. */
export class Spread {
  /** For each stop: the least duration, a last walk included, and the rides that it takes. */
  readonly duration: Int32Array;
  readonly rides: Uint8Array;
  /** For each stop, the least duration that ends with leaving a vehicle there. */
  readonly ridden: Int32Array;
  private readonly times: Int32Array;

  constructor(
    private readonly context: Context,
    private readonly travel: Travel,
  ) {
    const stopCount = context.transit.timetable.stops.length;
    this.duration = new Int32Array(stopCount);
    this.rides = new Uint8Array(stopCount);
    this.ridden = new Int32Array(stopCount);
    this.times = new Int32Array(stopCount);
  }

  run(one: End, offset: number): void {
    const { travel, duration, rides, ridden, times } = this;
    const sign = travel.arriveBy ? -1 : 1;
    const instant = travel.instant + sign * offset;
    const { day, search } = enginesFor(this.context, travel, { instant, limit: instant + sign * travel.travelTime });
    const rounds = search.roundSearch(travel.arriveBy);
    const { walksOut, portStop } = rounds.network;
    const start = (sign * (instant - day.zero)) | 0;
    rounds.run(one.endpoint, undefined, start, start + travel.travelTime, travel.maxRides);

    times.fill(NEVER);
    duration.fill(NEVER);
    visitAccess(one.endpoint, walksOut, (stop, seconds) => {
      times[stop] = Math.min(times[stop], start + seconds);
    });
    for (let round = 0; round <= rounds.rounds; round++) {
      if (round > 0) rounds.collectArrivals(round, times);
      for (let stop = 0; stop < times.length; stop++) {
        if (times[stop] - start >= duration[stop] || times[stop] - start > travel.travelTime) continue;
        duration[stop] = times[stop] - start;
        rides[stop] = round;
      }
    }
    ridden.fill(NEVER);
    const arrived = rounds.arrived[rounds.rounds];
    for (let port = 0; port < arrived.length; port++) {
      if (arrived[port] !== NEVER) ridden[portStop[port]] = Math.min(ridden[portStop[port]], arrived[port] - start);
    }
  }

  /**
   * The durations between `one` and each of `many`, for each percentile (by nearest rank) over the start offsets.
   * NEVER where there is no way within the travel time.
   */
  percentiles(
    one: End,
    many: readonly End[],
    offsets: readonly number[],
    percentiles: readonly number[],
  ): Int32Array[] {
    const samples = new Int32Array(many.length * offsets.length);
    const walks = many.map((other) => this.directWalk(one, other));
    for (const [step, offset] of offsets.entries()) {
      this.run(one, offset);
      for (let index = 0; index < many.length; index++)
        samples[index * offsets.length + step] = this.durationTo(many[index], walks[index]);
    }
    if (offsets.length > 1)
      for (let first = 0; first < samples.length; first += offsets.length)
        samples.subarray(first, first + offsets.length).sort();
    return percentiles.map((percentile) => {
      const rank = Math.max(0, Math.ceil((percentile * offsets.length) / 100) - 1);
      const column = new Int32Array(many.length);
      for (let index = 0; index < many.length; index++) column[index] = samples[index * offsets.length + rank];
      return column;
    });
  }

  /** Between two stops the walk is a link, which `duration` has already. */
  private directWalk(one: End, other: End): number {
    if (one.endpoint.walksOn && other.endpoint.walksOn) return NEVER;
    const { pedestrian } = this.travel.variant;
    const [from, to] = this.travel.arriveBy ? [other, one] : [one, other];
    return (
      this.context.outdoors.directWalk(
        from.location,
        to.location,
        pedestrian,
        pedestrian.maxWalk ?? DEFAULT_DIRECT_SECONDS,
      )?.seconds ?? NEVER
    );
  }

  private durationTo({ endpoint }: End, walk: number): number {
    const { stops, seconds, walksOn } = endpoint;
    const atStops = walksOn ? this.duration : this.ridden;
    let best = walk;
    for (let index = 0; index < stops.length; index++) best = Math.min(best, atStops[stops[index]] + seconds[index]);
    return best > this.travel.travelTime ? NEVER : best;
  }
}
