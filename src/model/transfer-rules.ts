import { getOrCreate } from '../core/arrays.js';
import { LocationType, type Transfer, TransferType } from '../gtfs/feed.js';
import { platformLookup } from './stations.js';
import type { Timetable } from './timetable.js';
import type { TripInstance } from './trip-instances.js';

/**
 * A stop as the transfer rules see it. Vehicles that no rule singles out share the stop's own port, whose number is the
 * stop's. A route or trip that a rule names there has a port, and so a search label, of its own.
 */
export interface Port {
  stop: number;
  route: number;
  trip: number;
}

/** Stands for the time of a change that is not possible. */
export const FORBIDDEN = 0x3fffffff;

type Side = 'from' | 'to';

/** Ranks rules in the order of the GTFS reference: a named trip outweighs two named routes. */
function specificity(rule: Transfer): number {
  const weight = (trip: number, route: number): number => (trip >= 0 ? 3 : Number(route >= 0));
  return weight(rule.fromTrip, rule.fromRoute) + weight(rule.toTrip, rule.toRoute);
}

function secondsUnder({ type, seconds }: Transfer, usual: number): number {
  if (type === TransferType.timed) return 0;
  if (type === TransferType.forbidden) return FORBIDDEN;
  return type === TransferType.minimumTime && seconds >= 0 ? seconds : usual;
}

/** The rules of types 0 to 3 that concern a set of running trips, by platform. */
export class TransferRules {
  /** By the platform and the trip (or -1) of the arrival, then by the platform of the departure. */
  private readonly rules = new Map<number, Map<number, Map<number, Transfer[]>>>();
  /** For each side and stop, the trips and routes that are named. Routes are stored as `~route`. */
  private readonly named = { from: new Map<number, Set<number>>(), to: new Map<number, Set<number>>() };
  private readonly namedTrips = new Set<number>();

  constructor(
    private readonly timetable: Timetable,
    instances: readonly TripInstance[],
  ) {
    const running = new Uint8Array(timetable.trips.id.length);
    for (const { trip } of instances) running[trip] = 1;
    const platformsOf = platformLookup(timetable.stops);
    for (const rule of timetable.transfers) {
      const trips = [rule.fromTrip, rule.toTrip].filter((trip) => trip >= 0);
      if (rule.type > TransferType.forbidden || !trips.every((trip) => running[trip] === 1)) continue;
      for (const trip of trips) this.namedTrips.add(trip);
      for (const from of platformsOf(rule.fromStop)) {
        const byTarget = getOrCreate(
          getOrCreate(this.rules, from, () => new Map()),
          rule.fromTrip,
          () => new Map<number, Transfer[]>(),
        );
        for (const to of platformsOf(rule.toStop)) {
          getOrCreate(byTarget, to, (): Transfer[] => []).push(rule);
          this.name('from', from, rule.fromTrip, rule.fromRoute);
          this.name('to', to, rule.toTrip, rule.toRoute);
        }
      }
    }
  }

  namesTrip(trip: number): boolean {
    return this.namedTrips.has(trip);
  }

  /** The port through which riders leave (`from`) or board (`to`) a trip, if it is not the stop's own. */
  specialPort(side: Side, stop: number, trip: number): Port | undefined {
    const named = this.named[side].get(stop);
    if (!named) return undefined;
    const route = this.timetable.trips.route[trip];
    if (named.has(trip)) return { stop, route, trip };
    return named.has(~route) ? { stop, route, trip: -1 } : undefined;
  }

  startAt(stop: number): boolean {
    return this.rules.has(stop);
  }

  /** The seconds that a change needs under the rule that wins, or -1 if none applies. `usual` is the time without one. */
  secondsFor(from: Port, to: Port, usual: number): number {
    const byTrip = this.rules.get(from.stop);
    let bestRank = -1;
    let seconds = -1;
    for (const trip of from.trip < 0 ? [-1] : [-1, from.trip]) {
      for (const rule of byTrip?.get(trip)?.get(to.stop) ?? []) {
        if (rule.toTrip >= 0 && rule.toTrip !== to.trip) continue;
        if ((rule.fromRoute >= 0 && rule.fromRoute !== from.route) || (rule.toRoute >= 0 && rule.toRoute !== to.route))
          continue;
        const rank = 3 * specificity(rule) + this.isPlatform(rule.fromStop) + this.isPlatform(rule.toStop);
        if (rank < bestRank) continue;
        seconds = Math.max(rank > bestRank ? 0 : seconds, secondsUnder(rule, usual));
        bestRank = rank;
      }
    }
    return seconds;
  }

  private isPlatform(stop: number): number {
    return Number(this.timetable.stops[stop].type === LocationType.platform);
  }

  private name(side: Side, stop: number, trip: number, route: number): void {
    if (trip >= 0 || route >= 0) getOrCreate(this.named[side], stop, () => new Set()).add(trip >= 0 ? trip : ~route);
  }
}
