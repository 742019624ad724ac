import { getOrCreate } from '../core/arrays.js';
import { type LatLon, metresBetween } from '../core/geo.js';
import { PointIndex } from '../core/point-index.js';
import { LocationType } from '../gtfs/feed.js';
import type { Streets, StreetTargets } from '../road/streets.js';
import { Pathways, type Walk } from './pathways.js';
import { DEFAULT_WALKING, DETOUR_FACTOR } from './settings.js';
import type { Timetable } from './timetable.js';

/** A way between a platform and the open air. `door` is an entrance, or the platform itself. */
interface Passage extends Walk {
  platform: number;
  door: number;
}

/** Passages in one direction, by platform and by door. */
interface Passages {
  ofPlatform: Map<number, Passage[]>;
  ofDoor: Map<number, Passage[]>;
}

const NO_WALK: Walk = { seconds: 0, metres: 0 };

/** Whole seconds, rounded up, without letting the noise of a sum add one. */
function rounded({ seconds, metres }: Walk): Walk {
  return { seconds: Math.max(0, Math.ceil(seconds - 1e-9)), metres: Math.round(metres) };
}

function keepShorter(walks: Map<number, Walk>, stop: number, walk: Walk): void {
  if (walk.seconds < (walks.get(stop)?.seconds ?? Infinity)) walks.set(stop, walk);
}

/**
 * Measures walks for one kind of pedestrian: along pathways inside the stations that have them, and outside along
 * streets, or by the straight-line rule where an end is off the map. Results are in whole seconds.
 */
export class Walker {
  private readonly pathways: Pathways;
  /** With the stairs, which tells a barrier from a gap in the feed. */
  private readonly allPathways: Pathways;
  /** Platforms that count as open to the street only because the feed shows no way out. */
  private readonly withoutWayOut = new Set<number>();
  private readonly index: PointIndex;
  private readonly onStreets?: StreetTargets;
  private readonly exits: Passages;
  private readonly entries: Passages;

  constructor(
    private readonly timetable: Timetable,
    private readonly streets: Streets | undefined,
    private readonly speed: number,
    private readonly wheelchair: boolean,
  ) {
    this.pathways = new Pathways(timetable, speed, wheelchair);
    this.allPathways = wheelchair ? new Pathways(timetable, speed, false) : this.pathways;
    this.index = new PointIndex(timetable.stops);
    this.onStreets = streets?.targets('foot', timetable.stops);
    this.exits = this.findPassages(false);
    this.entries = this.findPassages(true);
  }

  /** The walks of at most `maxSeconds` from a point to platforms, or with `toward`, from platforms to the point. */
  around(point: LatLon, maxSeconds: number, toward: boolean): Map<number, Walk> {
    const walks = new Map<number, Walk>();
    this.throughDoors(point, NO_WALK, maxSeconds, toward, walks);
    return walks;
  }

  /** The shortest of `around`'s walks that ends at one of some platforms. */
  toPlatforms(point: LatLon, platforms: readonly number[], maxSeconds: number, toward: boolean): Walk | undefined {
    const { stops } = this.timetable;
    const { ofPlatform } = toward ? this.exits : this.entries;
    const isNear = ({ door }: Passage): boolean =>
      metresBetween(point.lat, point.lon, stops[door].lat, stops[door].lon) <= maxSeconds * this.speed;
    if (!platforms.some((platform) => ofPlatform.get(platform)?.some(isNear))) return undefined;
    const walks = this.around(point, maxSeconds, toward);
    return platforms.flatMap((platform) => walks.get(platform) ?? []).sort((a, b) => a.seconds - b.seconds)[0];
  }

  /** The walks of at most `maxSeconds` from a platform to the others. */
  fromPlatform(platform: number, maxSeconds: number): Map<number, Walk> {
    const walks = new Map<number, Walk>();
    for (const exit of this.exits.ofPlatform.get(platform) ?? []) {
      this.throughDoors(this.timetable.stops[exit.door], exit, maxSeconds, false, walks);
    }
    for (const [other, walk] of this.indoors(platform)) {
      if (walk.seconds <= maxSeconds) walks.set(other, walk);
      else walks.delete(other);
    }
    for (const other of [platform, ...this.behindStairs(platform)]) walks.delete(other);
    return walks;
  }

  /**
   * The walk between two platforms that the feed says are connected, however long. Where neither pathways nor streets
   * join them, the straight-line rule stands in; only a wheelchair can be left without a way.
   */
  between(from: number, to: number): Walk | undefined {
    const indoors = this.indoors(from).get(to);
    if (indoors || this.behindStairs(from).includes(to)) return indoors;
    const { stops } = this.timetable;
    const walks = new Map<number, Walk>();
    for (const exit of this.exits.ofPlatform.get(from) ?? []) {
      for (const entry of this.entries.ofPlatform.get(to) ?? []) {
        const [start, end] = [stops[exit.door], stops[entry.door]];
        const outside =
          this.outdoors(start, end) ?? this.straight(metresBetween(start.lat, start.lon, end.lat, end.lon));
        keepShorter(
          walks,
          to,
          rounded({
            seconds: exit.seconds + outside.seconds + entry.seconds,
            metres: exit.metres + outside.metres + entry.metres,
          }),
        );
      }
    }
    return walks.get(to);
  }

  /** The walk between two points, if it takes at most `maxSeconds`. */
  direct(from: LatLon, to: LatLon, maxSeconds: number): Walk | undefined {
    if (metresBetween(from.lat, from.lon, to.lat, to.lon) > maxSeconds * this.speed) return undefined;
    const walk = this.outdoors(from, to);
    return walk && rounded(walk).seconds <= maxSeconds ? rounded(walk) : undefined;
  }

  /** Undefined if both points are on the map and no street joins them. */
  private outdoors(from: LatLon, to: LatLon): Walk | undefined {
    const route = this.streets?.route('foot', from, to);
    if (route) return { seconds: route.metres / this.speed, metres: route.metres };
    const ends = this.streets?.targets('foot', [from, to]);
    if (ends?.isOnMap(0) && ends.isOnMap(1)) return undefined;
    return this.straight(metresBetween(from.lat, from.lon, to.lat, to.lon));
  }

  private straight(metres: number): Walk {
    return { seconds: metres * (DETOUR_FACTOR / this.speed), metres };
  }

  private indoors(platform: number): Map<number, Walk> {
    const walks = new Map<number, Walk>();
    if (!this.pathways.has(platform)) return walks;
    for (const [end, walk] of this.pathways.walks(platform, false)) {
      if (this.timetable.stops[end].type === LocationType.platform) walks.set(end, rounded(walk));
    }
    return walks;
  }

  /** The platforms to which the feed shows a way, but none for this pedestrian, indoors or through real entrances. */
  private behindStairs(platform: number): number[] {
    if (!this.wheelchair || !this.pathways.has(platform)) return [];
    const stepFree = this.pathways.walks(platform, false);
    return [...this.allPathways.walks(platform, false).keys()].filter(
      (other) => !stepFree.has(other) && (this.withoutWayOut.has(platform) || this.withoutWayOut.has(other)),
    );
  }

  private throughDoors(
    point: LatLon,
    before: Walk,
    maxSeconds: number,
    toward: boolean,
    walks: Map<number, Walk>,
  ): void {
    const { ofDoor } = toward ? this.exits : this.entries;
    const enter = (door: number, outside: Walk): void => {
      for (const passage of ofDoor.get(door) ?? []) {
        const walk = rounded({
          seconds: before.seconds + outside.seconds + passage.seconds,
          metres: before.metres + outside.metres + passage.metres,
        });
        if (walk.seconds <= maxSeconds) keepShorter(walks, passage.platform, walk);
      }
    };
    const metresLeft = (maxSeconds - before.seconds) * this.speed + 1;
    const { onStreets } = this;
    const onMap = onStreets?.reach(point, metresLeft / DEFAULT_WALKING.speed, toward, (door, _, metres) =>
      enter(door, { seconds: metres / this.speed, metres }),
    );
    this.index.within(point, metresLeft / DETOUR_FACTOR, (door, metres) => {
      if (!onMap || !onStreets?.isOnMap(door)) enter(door, this.straight(metres));
    });
  }

  private findPassages(inward: boolean): Passages {
    const { stops } = this.timetable;
    const passages: Passages = { ofPlatform: new Map(), ofDoor: new Map() };
    const stationsWithEntrances = new Set(
      stops.filter((stop) => stop.type === LocationType.entrance).map((stop) => stop.parent),
    );
    for (const [platform, stop] of stops.entries()) {
      if (stop.type !== LocationType.platform) continue;
      const enclosed = this.pathways.has(platform) && !stop.streetAccess && stationsWithEntrances.has(stop.parent);
      const entrancesBy = (pathways: Pathways): Passage[] =>
        [...(enclosed ? pathways.walks(platform, inward) : [])]
          .filter(([door]) => stops[door].type === LocationType.entrance)
          .map(([door, walk]) => ({ ...walk, platform, door }));
      const own = entrancesBy(this.pathways).filter(({ door }) => !(this.wheelchair && stops[door].wheelchair === 2));
      // Pathways that lead nowhere are a fault of the feed, unless it is the stairs that bar the way.
      if (own.length === 0 && entrancesBy(this.allPathways).length === 0) {
        own.push({ ...NO_WALK, platform, door: platform });
        if (!stop.streetAccess) this.withoutWayOut.add(platform);
      }
      passages.ofPlatform.set(platform, own);
      for (const passage of own) getOrCreate(passages.ofDoor, passage.door, () => []).push(passage);
    }
    return passages;
  }
}
