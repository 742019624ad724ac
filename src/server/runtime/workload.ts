import type { LaneName } from './messages.js';

const HEAVY_PATHS = /^\/(api\/v\d+\/(matrix|isochrone|one-to-all)$|table\/)/;
/** The web page's map, which is drawn from the whole network, and road services that search widely. */
const SLOW_PATHS = /^\/(api\/v1\/layers\/(overview|network|grid)$|(errands|predict)\/)/;
const WAYPOINT_PATHS = /^\/(route|share|expand)\//;
const MAX_LIGHT_WAYPOINTS = 25;
/** A polyline or a token has no separators, and spends at least two characters on each of its points. */
const MAX_LIGHT_CHARACTERS = 200;

const over =
  (most: number) =>
  (value: string): boolean =>
    Number(value) > most;
/** The parameters that can make a plan or a board take tens of times as long as usual. */
const SLOW_VALUES = Object.entries<(value: string) => boolean>({
  via: (value) => value !== '',
  preference: (value) => !['', 'fastest', 'fewest-changes'].includes(value),
  searchWindow: over(3600),
  numItineraries: over(20),
  n: over(100),
  window: over(7200),
  radius: over(500),
});
const MAY_BE_SLOW = new RegExp(`(^|&)(${SLOW_VALUES.map(([name]) => name).join('|')})=`);

function hasManyPoints(path: string): boolean {
  const parts = path.split(/;|%3b/i).length;
  return parts > MAX_LIGHT_WAYPOINTS || (parts === 1 && path.length > MAX_LIGHT_CHARACTERS);
}

/** Where a request starts out. A light one moves to the slow lane if it turns out to need something built. */
export function laneFor(path: string, query: string): LaneName {
  if (HEAVY_PATHS.test(path)) return 'heavy';
  if (SLOW_PATHS.test(path)) return 'slow';
  if (WAYPOINT_PATHS.test(path) && hasManyPoints(path)) return 'slow';
  if (!MAY_BE_SLOW.test(query)) return 'light';
  const parameters = new URLSearchParams(query);
  return SLOW_VALUES.some(([name, isSlow]) => parameters.getAll(name).some(isSlow)) ? 'slow' : 'light';
}

/** Whether a value of the shared cache takes so long to build or load that light requests must not wait behind it. */
export function isSlowToMake(key: string): boolean {
  return /^[^/]+\/((day|mirror|walks|road\/closed)\/|road\/.+\/(network|hierarchy|tables|flags)$)/.test(key);
}
