import { getOrCreate } from '../../core/arrays.js';
import { HubhopError } from '../../core/errors.js';
import { metricOf } from '../checks.js';
import type { Engines } from '../engines.js';
import type { Place } from '../map/places.js';
import type { OsmRoads } from '../osm-roads.js';
import { DEFAULT_RADIUS_METRES } from '../types.js';
import { prerequisites } from './order.js';
import { ErrandPlanner, type Sites } from './planner.js';
import type { ErrandQuery, ErrandRoute } from './types.js';

interface Kind {
  /** By site. */
  places: Place[];
  sites: Sites;
}

const prepared = new WeakMap<Engines, { planner: ErrandPlanner; kinds: Map<string, Kind> }>();

/** Places with no usable road in reach are left out. */
function prepareKind({ map }: OsmRoads, planner: ErrandPlanner, all: readonly Place[], kind: string): Kind {
  const ofKind = all.filter((place) => place.kind === kind);
  if (ofKind.length === 0) {
    const known = [...new Set(all.map((place) => place.kind))].sort().join(', ') || 'none';
    throw new HubhopError('not-found', `The map has no place of the kind "${kind}". Its kinds are: ${known}.`);
  }
  const snapped = ofKind.flatMap((place) => {
    const snap = map.snapper.snap(place, { role: 'via', radius: DEFAULT_RADIUS_METRES });
    return snap ? [{ place, snap }] : [];
  });
  return { places: snapped.map(({ place }) => place), sites: planner.sitesAt(snapped.map(({ snap }) => snap)) };
}

export function planErrands(roads: OsmRoads, places: readonly Place[], query: ErrandQuery): ErrandRoute | undefined {
  const needs = prerequisites(query);
  const metric = metricOf(query);
  const engines = roads.enginesFor(metric);
  const { planner, kinds } = getOrCreate(prepared, engines, () => ({
    planner: new ErrandPlanner(roads.map, metric, engines.hierarchy),
    kinds: new Map(),
  }));
  const errands = query.kinds.map((kind) => getOrCreate(kinds, kind, () => prepareKind(roads, planner, places, kind)));
  const [from] = roads.snap(query.from, 'start');
  const [to] = roads.snap(query.to ?? query.from, 'end');
  const trip = planner.plan(
    from,
    to,
    errands.map(({ sites }) => sites),
    needs,
  );
  if (!trip) return undefined;
  const snaps = [from, ...trip.visits.map(({ snap }) => snap), to];
  const route = roads.routeThrough(snaps, metric, { engine: 'hierarchy', steps: query.steps });
  return route && { ...route, stops: trip.visits.map(({ errand, site }) => ({ ...errands[errand].places[site] })) };
}
