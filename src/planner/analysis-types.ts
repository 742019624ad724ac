import type { Place, PlaceQuery, TravelOptions } from './types.js';

/** Travel times that vary with the moment of leaving. Each counts from that moment, so waiting is included. */
export interface SpreadOptions extends TravelOptions {
  /** Leaves once a minute for this many seconds from `time` (or with `arriveBy`, arrives so up to it). */
  window?: number;
}

export interface ReachQuery extends TravelOptions {
  /** The origin, or with `arriveBy` the destination. */
  place: PlaceQuery;
}

export interface ReachedStop {
  place: Place;
  /** The earliest arrival, or with `arriveBy` the latest departure. */
  time: number;
  duration: number;
  /** The fewest vehicles that achieve it: 0 on foot. */
  rides: number;
}

export interface Reach {
  place: Place;
  /** Nearest first. */
  stops: ReachedStop[];
}

export interface MatrixQuery extends SpreadOptions {
  from: readonly PlaceQuery[];
  to: readonly PlaceQuery[];
  /** From 0 to 100, by nearest rank. The default is the median alone. */
  percentiles?: readonly number[];
}

export interface MatrixRow {
  /** An index into the query's `from`. */
  origin: number;
  /** For each percentile, the seconds to each destination, or null where there is no way. */
  durations: (number | null)[][];
}

export interface Matrix {
  percentiles: readonly number[];
  /** Each row is computed when it is asked for. They can be read once. */
  rows: IterableIterator<MatrixRow>;
}

export interface IsochroneQuery extends SpreadOptions {
  place: PlaceQuery;
  /** Seconds. */
  cutoffs: readonly number[];
  percentile?: number;
}

/** GeoJSON, with one feature for each cutoff, largest first. */
export interface Isochrones {
  type: 'FeatureCollection';
  features: {
    type: 'Feature';
    properties: { seconds: number };
    geometry: { type: 'MultiPolygon'; coordinates: number[][][][] };
  }[];
}
