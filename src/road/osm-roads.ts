import { getOrCreate } from '../core/arrays.js';
import type { ValueReader } from '../core/values.js';
import { segmentsOf } from './directions/segments.js';
import { Guide } from './directions/steps.js';
import { Engines } from './engines.js';
import type { Geometry } from './map/geometry.js';
import { type Metric, type Network, type Profile, weighted } from './map/network.js';
import type { Role, Snap } from './map/snap.js';
import { StreetMap } from './map/street-map.js';
import { costBetween, passStraight, tableBetween } from './map/trips.js';
import type { WayLabels } from './map/ways.js';
import { type GraphName, graphName, KEYS } from './stored.js';
import {
  DEFAULT_RADIUS_METRES,
  NoSegmentError,
  type RoadLeg,
  type RoadPlace,
  type RoadRoute,
  type RoadTable,
  type RouteOptions,
  type Waypoint,
} from './types.js';

function isSamePlace(a: RoadPlace, b: RoadPlace): boolean {
  return a.lat === b.lat && a.lon === b.lon && !a.bearing && !b.bearing;
}

/** Answers for one profile of an OSM map. `Roads` has checked the arguments. */
export class OsmRoads {
  private readonly map: StreetMap;
  private readonly labels: WayLabels;
  private readonly pointIds: Float64Array;
  private readonly engines = new Map<GraphName, Engines>();

  constructor(
    private readonly values: ValueReader,
    private readonly profile: Profile,
  ) {
    this.map = new StreetMap(values.read<Network>(KEYS.network(profile)), values.read<Geometry>(KEYS.geometry));
    this.labels = values.read(KEYS.labels);
    this.pointIds = values.read(KEYS.pointIds);
  }

  route(places: readonly RoadPlace[], metric: Metric, options: RouteOptions): RoadRoute | undefined {
    const { map } = this;
    const { engine = 'auto' } = options;
    const engines = this.enginesFor(metric);
    const router = engines.router(engine);
    let snaps = this.snapTrip(places);
    if (options.continueStraight) snaps = passStraight(map, snaps, metric, router);
    const legs: RoadLeg[] = [];
    for (let index = 1; index < snaps.length; index++) {
      const leg = map.leg(snaps[index - 1], snaps[index], metric, router);
      if (!leg) return undefined;
      legs.push({
        engine: engines.answeredBy(engine),
        seconds: leg.time / map.network.ticksPerSecond,
        metres: leg.distance / 100,
        geometry: map.line(leg.from.location, leg.stretches, leg.to.location),
        ...(options.steps && { steps: new Guide(map, this.labels, this.profile).steps(leg) }),
        ...(options.segments && { segments: segmentsOf(map, this.pointIds, leg) }),
      });
    }
    return {
      seconds: legs.reduce((sum, leg) => sum + leg.seconds, 0),
      metres: legs.reduce((sum, leg) => sum + leg.metres, 0),
      waypoints: snaps.map((snap) => this.waypoint(snap)),
      legs,
    };
  }

  cost(from: RoadPlace, to: RoadPlace, metric: Metric): number {
    const [start, end] = this.snapTrip([from, to]);
    const cost = costBetween(this.map, start, end, metric, this.enginesFor(metric).router('auto'));
    return cost / (metric === 'time' ? this.map.network.ticksPerSecond : 100);
  }

  table(sources: readonly RoadPlace[], targets: readonly RoadPlace[], metric: Metric): RoadTable {
    const starts = sources.map((place) => this.snap(place, 'start')[0]);
    const ends = targets.map((place) => this.snap(place, 'end')[0]);
    const { seconds, metres } = tableBetween(this.map, starts, ends, metric, this.enginesFor(metric).manyToMany);
    // At the edge of the map, one place can have one road to leave by and another to arrive by.
    for (let source = 0; source < sources.length; source++) {
      for (let target = 0; target < targets.length; target++) {
        if (!isSamePlace(sources[source], targets[target])) continue;
        seconds[source][target] = 0;
        metres[source][target] = 0;
      }
    }
    const toWaypoint = (snap: Snap): Waypoint => this.waypoint(snap);
    return { sources: starts.map(toWaypoint), targets: ends.map(toWaypoint), seconds, metres };
  }

  nearest(place: RoadPlace, count: number): Waypoint[] {
    return this.snap(place, 'any', count).map((snap) => this.waypoint(snap));
  }

  private snapTrip(places: readonly RoadPlace[]): Snap[] {
    const last = places.length - 1;
    if (last === 1 && isSamePlace(places[0], places[1])) return places.map((place) => this.snap(place, 'any')[0]);
    return places.map((place, index) => this.snap(place, index === 0 ? 'start' : index === last ? 'end' : 'via')[0]);
  }

  private snap(place: RoadPlace, role: Role, count = 1): Snap[] {
    const { radius = DEFAULT_RADIUS_METRES, bearing } = place;
    const snaps = this.map.snapper.nearest(place, { role, radius, bearing }, count);
    if (snaps.length === 0) throw new NoSegmentError(place);
    return snaps;
  }

  private waypoint({ edge, point, location, metres }: Snap): Waypoint {
    const { texts, name, osmId } = this.labels;
    const way = this.map.network.edgeWay[edge];
    const nodes: Waypoint['nodes'] = [this.pointIds[point], this.pointIds[point + 1]];
    return { location, metres, name: texts[name[way]], way: osmId[way], nodes };
  }

  private enginesFor(metric: Metric): Engines {
    const name = graphName(this.profile, metric);
    return getOrCreate(this.engines, name, () => new Engines(this.values, name, weighted(this.map.network, metric)));
  }
}
