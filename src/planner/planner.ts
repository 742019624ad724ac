import type { LatLon } from '../core/geo.js';
import type { Roads } from '../road/roads.js';
import { openRoadsIn, roadsVersion } from '../store/road-files.js';
import { type Cache, Snapshot, snapshotIds } from '../store/snapshot.js';
import { tablesVersion } from '../store/table-files.js';
import { Transit } from '../store/transit.js';
import { matrix, reach } from './analysis.js';
import type { IsochroneQuery, Isochrones, Matrix, MatrixQuery, Reach, ReachQuery } from './analysis-types.js';
import { board } from './board.js';
import { wholeInRange } from './checks.js';
import { Context } from './context.js';
import { DEFAULT_CACHED_DAYS } from './days.js';
import { isochrones } from './isochrone.js';
import { arrivals, choices, plan } from './planning.js';
import { type Status, statusOf } from './status.js';
import { findStops, type StopSearch } from './stops.js';
import { wholeTrip } from './trip.js';
import type {
  Arrivals,
  ArrivalsQuery,
  Board,
  BoardQuery,
  Choices,
  ChoicesQuery,
  Itinerary,
  PlaceMatch,
  Plan,
  PlanQuery,
} from './types.js';

export interface PlannerOptions {
  /** How many days to keep in memory. Each set of options that changes the network counts as a day of its own. */
  cachedDays?: number;
}

/** Answers questions about the data in one folder. All calls are synchronous, and throw a `HubhopError` for a bad query. */
export class Planner {
  private transit: Transit;
  private knownTables: string;
  private knownRoads: string;
  private readonly cachedDays: number;
  private loaded: { context?: Context; roads?: Roads } = {};

  /** @internal Use `openPlanner`. */
  constructor(
    private readonly dataDir: string,
    options: PlannerOptions = {},
    private readonly cache?: Cache,
  ) {
    this.cachedDays = wholeInRange('cachedDays', options.cachedDays, 2, 1000) ?? DEFAULT_CACHED_DAYS;
    this.knownTables = tablesVersion(dataDir);
    this.knownRoads = roadsVersion(dataDir);
    this.transit = new Transit(Snapshot.open(dataDir, cache));
  }

  /** @internal */
  get context(): Context {
    return (this.loaded.context ??= new Context(this.transit, this.cachedDays));
  }

  /** The IANA zone in which most of the network runs. */
  get timezone(): string {
    return this.transit.timetable.timezone;
  }

  /** The road engine on the map that was ingested. */
  get roads(): Roads {
    return (this.loaded.roads ??= openRoadsIn(this.transit.snapshot));
  }

  /** The Pareto set over arrival time (or with `arriveBy`, departure time) and transfers, fewest transfers first. */
  plan(query: PlanQuery): Plan {
    return plan(this.context, query);
  }

  /** The times of `plan` alone, which is several times faster. */
  arrivals(query: ArrivalsQuery): Arrivals {
    return arrivals(this.context, query);
  }

  /** A page of the journeys that no other beats on departure, arrival and transfers together, in order of time. */
  choices(query: ChoicesQuery): Choices {
    return choices(this.context, query);
  }

  /** Every stop that can be reached from a place, or with `arriveBy` that can reach it. */
  reach(query: ReachQuery): Reach {
    return reach(this.context, query);
  }

  isochrones(query: IsochroneQuery): Isochrones {
    return isochrones(this.context, query);
  }

  matrix(query: MatrixQuery): Matrix {
    return matrix(this.context, query);
  }

  /** The stops that fit a name or an id, or that are near a coordinate, best first. */
  stops(query: string | LatLon, options: StopSearch = {}): PlaceMatch[] {
    return findStops(this.context, query, options);
  }

  departures(query: BoardQuery): Board {
    return board(this.context, query);
  }

  /** A whole trip, by the `tripId` of a leg or a departure. */
  trip(tripId: string): Itinerary {
    return wholeTrip(this.context, tripId);
  }

  status(): Status {
    return statusOf(this.transit);
  }

  /** Moves to what has been published since: a new snapshot, new tables or road closures. Says whether there was any. */
  refresh(): boolean {
    const tables = tablesVersion(this.dataDir);
    const roads = roadsVersion(this.dataDir);
    const hasNewSnapshot = snapshotIds(this.dataDir)[0] !== this.transit.snapshot.id;
    if (!hasNewSnapshot && tables === this.knownTables && roads === this.knownRoads) return false;
    if (hasNewSnapshot) {
      const transit = new Transit(Snapshot.open(this.dataDir, this.cache));
      this.close();
      this.transit = transit;
      this.loaded = {};
    }
    this.loaded.context?.days.closeTables();
    if (roads !== this.knownRoads) this.loaded.roads = undefined;
    this.knownTables = tables;
    this.knownRoads = roads;
    return true;
  }

  close(): void {
    this.loaded.context?.days.closeTables();
    this.transit.snapshot.close();
  }
}

/** Opens the data that `hubhop ingest` published in a folder. */
export async function openPlanner(dataDir: string, options?: PlannerOptions): Promise<Planner> {
  return new Planner(dataDir, options);
}

/** Opens only the road engine of a data folder, which need not hold a timetable. */
export async function openRoads(dataDir: string): Promise<Roads> {
  return new Planner(dataDir).roads;
}
