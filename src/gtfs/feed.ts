/**
 * A checked feed: what the reader returns and what a snapshot stores. It is plain data (JSON values and typed arrays).
 * References are indexes into the feed's own lists, and -1 means none. Absent text is the empty string.
 * Times are seconds from noon minus 12 hours of the service day. Dates are days since 1970-01-01.
 */
export interface Feed {
  name: string;
  /** The agencies' IANA zone, which all stop times are in. */
  timezone: string;
  agencies: Agency[];
  stops: Stop[];
  routes: Route[];
  services: Service[];
  patterns: Pattern[];
  timings: Timings;
  trips: Trips;
  frequencies: Frequency[];
  transfers: Transfer[];
  pathways: Pathway[];
}

/** A GTFS accessibility field: 0 unknown, 1 yes, 2 no. */
export type Allowed = 0 | 1 | 2;

export interface Agency {
  id: string;
  name: string;
  url: string;
}

export const LocationType = { platform: 0, station: 1, entrance: 2, node: 3, boardingArea: 4 } as const;

/** A row of stops.txt of any location type. Coordinates, zone and wheelchair access are inherited where absent. */
export interface Stop {
  id: string;
  code: string;
  name: string;
  lat: number;
  lon: number;
  type: number;
  parent: number;
  platform: string;
  /** The fare zone. */
  zone: string;
  /** The zone to show local times in. Never empty. */
  timezone: string;
  wheelchair: Allowed;
  /** `stop_access` 1: reached straight from the street, whatever pathways its station has. */
  streetAccess: boolean;
}

export interface Route {
  id: string;
  agency: number;
  shortName: string;
  longName: string;
  /** A basic or an extended route type, as published. */
  type: number;
  /** Six hexadecimal digits, or empty. */
  color: string;
  textColor: string;
}

/** calendar.txt and calendar_dates.txt for one service. Without a calendar row, `weekdays` is 0. */
export interface Service {
  id: string;
  /** Bit 0 is Monday. */
  weekdays: number;
  start: number;
  /** Included. */
  end: number;
  added: number[];
  removed: number[];
}

/** `pickup_type` and `drop_off_type`. */
export const Boarding = { regular: 0, none: 1, phoneAgency: 2, askDriver: 3 } as const;

/** The calls that trips share, at least two, in order. Every stop is a platform. */
export interface Pattern {
  stops: number[];
  pickup: number[];
  dropOff: number[];
  /** `stop_sequence`, by which realtime messages name a call. */
  sequence: number[];
  /** `stop_headsign` for each call, or empty if no call has one. */
  headsigns: string[];
  /** `shape_dist_traveled` for each call, or empty unless every call has one. */
  distances: number[];
}

/**
 * Running times that trips share, as seconds after the trip's `start`, with blank times filled in. Call `i` of a trip
 * is at `trips.timing[trip] + i`. Times never decrease, and the first departure is 0.
 */
export interface Timings {
  arrival: Int32Array;
  departure: Int32Array;
}

/** trips.txt in columns, because a metropolis has hundreds of thousands. */
export interface Trips {
  id: string[];
  route: Int32Array;
  service: Int32Array;
  pattern: Int32Array;
  timing: Int32Array;
  /** The departure from the first stop. A trip with frequencies runs at their times instead. */
  start: Int32Array;
  /** Indexes into `texts`, as is `shortName`. */
  headsign: Int32Array;
  shortName: Int32Array;
  texts: string[];
  /** Equal for the trips of one `block_id`, and less than the number of trips. */
  block: Int32Array;
  /** An index into the feed's `Shapes`. */
  shape: Int32Array;
  /** `direction_id`. */
  direction: Int8Array;
  wheelchair: Uint8Array;
  bikes: Uint8Array;
}

export interface Frequency {
  trip: number;
  start: number;
  /** Not included. */
  end: number;
  headway: number;
  exact: boolean;
}

export const TransferType = { recommended: 0, timed: 1, minimumTime: 2, forbidden: 3, inSeat: 4, noInSeat: 5 } as const;

/**
 * A row of transfers.txt. Types 0 to 3 name two stops (platforms or stations); types 4 and 5 name two trips.
 * A side that names a trip has no route.
 */
export interface Transfer {
  type: number;
  fromStop: number;
  toStop: number;
  fromRoute: number;
  toRoute: number;
  fromTrip: number;
  toTrip: number;
  /** `min_transfer_time`, or -1. */
  seconds: number;
}

export const PathwayMode = {
  walkway: 1,
  stairs: 2,
  travelator: 3,
  escalator: 4,
  elevator: 5,
  fareGate: 6,
  exitGate: 7,
} as const;

export interface Pathway {
  from: number;
  to: number;
  mode: number;
  bidirectional: boolean;
  /** `traversal_time`, or -1. */
  seconds: number;
  /** `length`, or -1. */
  metres: number;
  /** `stair_count` without its sign, or 0. */
  stairs: number;
  /** `max_slope` without its sign, or 0. */
  slope: number;
}

/** shapes.txt, kept apart from the feed because only drawing needs it. Shape `s` has the points from `first[s]`. */
export interface Shapes {
  first: Int32Array;
  /** Millionths of a degree. */
  lat: Int32Array;
  lon: Int32Array;
  /** `shape_dist_traveled`, or NaN. */
  distance: Float32Array;
}
