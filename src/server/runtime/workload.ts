import type { LaneName } from './messages.js';

const HEAVY_PATHS = /^\/(api\/v\d+\/(matrix|isochrone|one-to-all)$|(table|errands|predict)\/)/;
/** The web page's map, which is drawn from the whole network. */
const DRAWING_PATHS = /^\/api\/v1\/layers\/(overview|network|grid)$/;
const WAYPOINT_PATHS = /^\/(route|share)\//;
/** A road route through more coordinates is heavy. */
const MAX_LIGHT_WAYPOINTS = 25;
/** A plan is heavy if it has more than this for one of these parameters. */
const MAX_LIGHT_VALUES = { searchWindow: 7200, numItineraries: 20 };
const SIZED = new RegExp(`(${Object.keys(MAX_LIGHT_VALUES).join('|')})=`);

/** Where a request starts out. A light one moves to the cold lane if it turns out to need something built. */
export function laneFor(path: string, query: string): LaneName {
  if (HEAVY_PATHS.test(path)) return 'heavy';
  if (DRAWING_PATHS.test(path)) return 'cold';
  if (WAYPOINT_PATHS.test(path) && path.split(/;|%3b/i).length > MAX_LIGHT_WAYPOINTS) return 'heavy';
  if (!SIZED.test(query)) return 'light';
  const parameters = new URLSearchParams(query);
  return Object.entries(MAX_LIGHT_VALUES).some(([name, most]) => Number(parameters.get(name)) > most)
    ? 'heavy'
    : 'light';
}

/** Whether a value of the shared cache takes so long to build or load that other requests must not wait behind it. */
export function isSlowToMake(key: string): boolean {
  return /^[^/]+\/((day|mirror|walks|road\/closed)\/|road\/.+\/(network|hierarchy|tables|flags)$)/.test(key);
}
