/** The numbers behind walking and changing. An ingest sets them, and a query may ask for others. */
export interface WalkingSettings {
  /** Metres per second along a street or pathway. */
  speed: number;
  /** The longest walk between two stops, in seconds. */
  linkSeconds: number;
  /** The longest walk between a coordinate and a stop, in seconds. */
  reachSeconds: number;
  /** What a change of vehicles needs beside the walk, unless a transfer rule says otherwise. */
  changeSeconds: number;
}

export const DEFAULT_WALKING: WalkingSettings = { speed: 1.3, linkSeconds: 600, reachSeconds: 900, changeSeconds: 60 };

/** Without a street map, a walk is taken to be this much longer than the straight line. */
export const DETOUR_FACTOR = 1.3;

export const DEFAULT_MAX_TRANSFERS = 7;

/** A journey arrives within this many seconds of the query. */
export const DEFAULT_HORIZON = 24 * 3600;

/** No setting or query may allow a longer walk between stops. The links grow with its square. */
export const MAX_WALK_SECONDS = 1800;

/** Metres per second. */
export const WALKING_SPEEDS = { slowest: 0.3, fastest: 3 } as const;

/** The most columns and rows that an ingest may ask of the tables' grid. */
export const MAX_GRID_SIZE = 32;
