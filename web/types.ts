// The parts of the API's responses that the page reads. /openapi.json describes them.

export interface Point {
  lat: number;
  lon: number;
}

export interface Bounds {
  south: number;
  west: number;
  north: number;
  east: number;
}

export interface Stop extends Point {
  id: string;
  name: string;
}

export interface Match extends Stop {
  modes: string[];
  routes: string[];
}

export interface Timetable {
  timezone: string;
  today: string;
  sampleDate: string;
  feeds: { name: string; firstDate: string; lastDate: string }[];
  modes: string[];
  example: Stop[];
}

export interface Overview {
  bounds?: Bounds;
  hasStreets: boolean;
  streetExample?: Point[];
  tileUrl?: string;
  timetable?: Timetable;
}

export interface Place extends Point {
  name: string;
  tz: string;
  stopId?: string;
  track?: string;
  arrival?: string;
  scheduledArrival?: string;
  cancelled?: boolean;
}

export interface Alert {
  headerText: string;
  descriptionText: string;
  url?: string;
}

export type Arrangement = 'PHONE_AGENCY' | 'ASK_DRIVER';

export interface Leg {
  mode: string;
  from: Place;
  to: Place;
  duration: number;
  startTime: string;
  endTime: string;
  scheduledStartTime: string;
  scheduledEndTime: string;
  realTime: boolean;
  legGeometry: { points: string; precision: number };
  distance?: number;
  tripId?: string;
  displayName?: string;
  headsign?: string;
  agencyName?: string;
  routeColor?: string;
  routeTextColor?: string;
  approximate?: boolean;
  cancelled?: boolean;
  interlineWithPreviousLeg?: boolean;
  intermediateStops?: Place[];
  alerts?: Alert[];
  pickupArrangement?: Arrangement;
  dropoffArrangement?: Arrangement;
  change?: { spareTime: number; sameVehicle: boolean; delayIfMissed?: number | null; risky?: boolean };
}

export interface Fare {
  amount: number;
  currency: string;
  tickets: { amount: number; legs: number[]; product: { name: string } }[];
}

export interface Itinerary {
  id: string;
  duration: number;
  startTime: string;
  endTime: string;
  transfers: number;
  legs: Leg[];
  /** Null is unknown, never free. */
  fare: Fare | null;
}

export interface Plan {
  direct: Itinerary[];
  itineraries: Itinerary[];
  previousPageCursor: string;
  nextPageCursor: string;
  engine: 'tables' | 'search';
  reason?: { code: string; message: string };
}
