import type { Walk } from '../model/pathways.js';
import { DEFAULT_HORIZON, DEFAULT_MAX_TRANSFERS } from '../model/settings.js';
import { instantOf, oneOf, wholeInRange } from './checks.js';
import type { Context } from './context.js';
import type { Live } from './live.js';
import type { End } from './outdoors.js';
import type { ArrivalsQuery, PlaceQuery, StreetMode, TravelOptions } from './types.js';
import { asksForNoVariant, type Variant, variantFor } from './variant.js';

export const MAX_TRANSFERS = 20;
const MAX_STREET_SECONDS = { firstOrLast: 3600, direct: 6 * 3600 };
export const DEFAULT_DIRECT_SECONDS = 1800;
const STREET_MODES: readonly StreetMode[] = ['WALK', 'BIKE', 'CAR'];

/** `TravelOptions`, checked. */
export interface Travel {
  /** Epoch seconds. */
  instant: number;
  arriveBy: boolean;
  variant: Variant;
  live: Live | undefined;
  maxRides: number;
  travelTime: number;
}

/** A query from one place to another, checked and looked up. */
export interface Request {
  travel: Travel;
  from: End;
  to: End;
  useTables: boolean;
  /** Walking the whole way, if that is within the limit. */
  walk: Walk | undefined;
}

export function readTravel(context: Context, options: TravelOptions): Travel {
  const arriveBy = Boolean(options.arriveBy);
  return {
    instant: instantOf(options.time, arriveBy),
    arriveBy,
    variant: asksForNoVariant(options) ? context.plainVariant : variantFor(context.transit, options),
    live: options.realtime === false ? undefined : context.live,
    maxRides: 1 + (wholeInRange('maxTransfers', options.maxTransfers, 0, MAX_TRANSFERS) ?? DEFAULT_MAX_TRANSFERS),
    travelTime: Math.floor(options.maxTravelTime ?? DEFAULT_HORIZON),
  };
}

/** `toward` is true for a destination. */
export function readEnd(
  context: Context,
  parameter: string,
  place: PlaceQuery,
  options: TravelOptions,
  { variant }: Travel,
  toward: boolean,
): End {
  const mode =
    (toward
      ? oneOf('lastMode', options.lastMode, STREET_MODES)
      : oneOf('firstMode', options.firstMode, STREET_MODES)) ?? 'WALK';
  const limit = wholeInRange(
    toward ? 'maxLastLeg' : 'maxFirstLeg',
    toward ? options.maxLastLeg : options.maxFirstLeg,
    0,
    MAX_STREET_SECONDS.firstOrLast,
    'seconds',
  );
  const maxWalk = mode === 'WALK' ? variant.pedestrian.maxWalk : undefined;
  const seconds = limit ?? maxWalk ?? context.transit.manifest.walking.reachSeconds;
  return context.outdoors.reach(context.locator.locate(parameter, place), mode, variant.pedestrian, seconds, toward);
}

export function directSeconds({ maxDirectTime }: ArrivalsQuery): number | undefined {
  return wholeInRange('maxDirectTime', maxDirectTime, 0, MAX_STREET_SECONDS.direct, 'seconds');
}

function directWalk(
  { outdoors }: Context,
  query: ArrivalsQuery,
  { variant }: Travel,
  from: End,
  to: End,
): Walk | undefined {
  for (const mode of query.directModes ?? []) oneOf('directModes', mode, STREET_MODES);
  if (query.directModes?.includes('WALK') === false) return undefined;
  const betweenStops = from.location.endpoint && to.location.endpoint;
  const { pedestrian } = variant;
  const limit = directSeconds(query) ?? (betweenStops ? undefined : (pedestrian.maxWalk ?? DEFAULT_DIRECT_SECONDS));
  return outdoors.directWalk(from.location, to.location, pedestrian, limit);
}

export function readRequest(context: Context, query: ArrivalsQuery): Request {
  const travel = readTravel(context, query);
  const from = readEnd(context, 'from', query.from, query, travel, false);
  const to = readEnd(context, 'to', query.to, query, travel, true);
  const useTables = query.engine === undefined || oneOf('engine', query.engine, ['auto', 'search']) === 'auto';
  return { travel, from, to, useTables, walk: directWalk(context, query, travel, from, to) };
}
