// What library users get of the road engine.
export type { Metric, Profile } from './map/network.js';
export type { Roads } from './roads.js';
export type { MapSummary } from './stored.js';
export {
  type NodePlace,
  type NodeRoute,
  NoSegmentError,
  type RoadEngine,
  type RoadLeg,
  type RoadOptions,
  type RoadPlace,
  type RoadRoute,
  type RoadStep,
  type RoadTable,
  type RouteOptions,
  type Waypoint,
} from './types.js';
