import { getOrCreate } from '../core/arrays.js';
import { HubhopError } from '../core/errors.js';
import { counted } from '../core/text.js';
import type { ValueReader } from '../core/values.js';
import { METRICS, type Metric, PROFILES, type Profile } from './map/network.js';
import { NumberedRoads } from './numbered-roads.js';
import { OsmRoads } from './osm-roads.js';
import { KEYS, type MapSummary } from './stored.js';
import {
  type NodePlace,
  type NodeRoute,
  ROAD_ENGINES,
  type RoadEngine,
  type RoadOptions,
  type RoadPlace,
  type RoadRoute,
  type RoadTable,
  type RouteOptions,
  type Waypoint,
} from './types.js';

const MAX_ROUTE_PLACES = 500;
const MAX_TABLE_CELLS = 25_000_000;
const MAX_NEAREST = 100;

function oneOf<T extends string>(what: string, value: T, known: readonly T[]): T {
  if (known.includes(value)) return value;
  throw new HubhopError('bad-request', `There is no ${what} "${value}". Choose from: ${known.join(', ')}.`);
}

function metricOf({ metric = 'time' }: RoadOptions): Metric {
  return oneOf('metric', metric, METRICS);
}

function isBetween(value: unknown, low: number, high: number): boolean {
  return typeof value === 'number' && value >= low && value <= high;
}

function checkPlace(place: RoadPlace): void {
  const { lat, lon, radius = 0, bearing }: Partial<RoadPlace> = place ?? {};
  let problem: string | undefined;
  if (!isBetween(lat, -90, 90) || !isBetween(lon, -180, 180)) {
    problem = `The latitude must be from -90 to 90 and the longitude from -180 to 180, not ${lat} and ${lon}.`;
  } else if (!isBetween(radius, 0, Infinity)) problem = `A radius must be 0 or more, not ${radius}.`;
  else if (bearing && !(isBetween(bearing.degrees, 0, 360) && isBetween(bearing.range, 0, 180))) {
    problem = 'A bearing must be from 0 to 360 degrees, and its range from 0 to 180.';
  }
  if (problem) throw new HubhopError('bad-request', problem);
}

function checkLimit(count: number, limit: number, noun: string): void {
  if (count > limit)
    throw new HubhopError('limit', `${counted(count, noun)} are over the limit of ${counted(limit, noun)}.`);
}

/** Reads each value once, so that the profiles share what they have in common. */
function remembering(values: ValueReader): ValueReader {
  const known = new Map<string, unknown>();
  return {
    has: (key) => values.has(key),
    read: <T>(key: string) => getOrCreate(known, key, () => values.read(key)) as T,
  };
}

/**
 * Routes, tables and nearest roads on the stored map. Calls are synchronous, and load what they need on first use.
 * A place with no road near it throws a `NoSegmentError`.
 */
export class Roads {
  private readonly values: ValueReader;
  private readonly profiles = new Map<Profile, OsmRoads>();
  private numbered: NumberedRoads | undefined;

  constructor(values: ValueReader) {
    this.values = remembering(values);
  }

  get summary(): MapSummary {
    if (this.values.has(KEYS.summary)) return this.values.read(KEYS.summary);
    throw new HubhopError('unavailable', 'No map is loaded. Run "hubhop ingest --osm FILE" first.');
  }

  /** The best route through two or more places, in their order. Undefined if there is none. */
  route(places: readonly RoadPlace[], options: RouteOptions = {}): RoadRoute | undefined {
    if (!(places.length >= 2)) throw new HubhopError('bad-request', 'A route needs a list of at least two places.');
    checkLimit(places.length, MAX_ROUTE_PLACES, 'place');
    oneOf('engine', options.engine ?? 'auto', ROAD_ENGINES);
    return this.osm(places, options).route(places, metricOf(options), options);
  }

  /** The best route's seconds, or its metres if that is the metric, without tracing it. Infinity if there is none. */
  cost(from: RoadPlace, to: RoadPlace, options: RoadOptions = {}): number {
    return this.osm([from, to], options).cost(from, to, metricOf(options));
  }

  table(sources: readonly RoadPlace[], targets: readonly RoadPlace[] = sources, options: RoadOptions = {}): RoadTable {
    checkLimit(sources.length * targets.length, MAX_TABLE_CELLS, 'table cell');
    return this.osm([...sources, ...targets], options).table(sources, targets, metricOf(options));
  }

  /** The nearest point on each of up to `count` (1 unless given) stretches of road, nearest first. */
  nearest(place: RoadPlace, options: { profile?: Profile; count?: number } = {}): Waypoint[] {
    const { count = 1 } = options;
    if (!Number.isInteger(count) || count < 1) throw new HubhopError('bad-request', 'The count must be 1 or more.');
    checkLimit(count, MAX_NEAREST, 'result');
    return this.osm([place], options).nearest(place, count);
  }

  /** The shortest path in a DIMACS graph. Undefined if there is none. */
  nodeRoute(from: NodePlace, to: NodePlace, options: { engine?: RoadEngine } = {}): NodeRoute | undefined {
    return this.dimacs([from, to]).route(from, to, oneOf('engine', options.engine ?? 'auto', ROAD_ENGINES));
  }

  /** Distances in a DIMACS graph, by source and then by target. Infinity where there is no path. */
  nodeTable(sources: readonly NodePlace[], targets: readonly NodePlace[] = sources): number[][] {
    checkLimit(sources.length * targets.length, MAX_TABLE_CELLS, 'table cell');
    return this.dimacs([...sources, ...targets]).table(sources, targets);
  }

  private osm(places: readonly RoadPlace[], { profile = 'car' }: RoadOptions): OsmRoads {
    places.forEach(checkPlace);
    return getOrCreate(this.profiles, oneOf('profile', profile, PROFILES), () => {
      if (this.summary.kind === 'osm') return new OsmRoads(this.values, profile);
      throw new HubhopError('bad-request', 'The map is a DIMACS graph, which has no streets: it is routed by node.');
    });
  }

  private dimacs(places: readonly NodePlace[]): NumberedRoads {
    for (const place of places) if (typeof place !== 'number') checkPlace(place);
    if (!this.numbered && this.summary.kind !== 'dimacs') {
      throw new HubhopError('bad-request', 'The map is from OpenStreetMap: give places as coordinates, not node ids.');
    }
    this.numbered ??= new NumberedRoads(this.values);
    return this.numbered;
  }
}
