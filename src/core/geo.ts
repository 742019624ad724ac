/** Degrees, WGS 84. */
export interface LatLon {
  lat: number;
  lon: number;
}

const EARTH_RADIUS_METRES = 6_371_000;
export const RADIANS_PER_DEGREE = Math.PI / 180;
export const METRES_PER_DEGREE = EARTH_RADIUS_METRES * RADIANS_PER_DEGREE;

/** Great-circle distance in metres. */
export function metresBetween(fromLat: number, fromLon: number, toLat: number, toLon: number): number {
  const north = Math.sin(((toLat - fromLat) * RADIANS_PER_DEGREE) / 2);
  const east = Math.sin(((toLon - fromLon) * RADIANS_PER_DEGREE) / 2);
  const haversine =
    north * north + Math.cos(fromLat * RADIANS_PER_DEGREE) * Math.cos(toLat * RADIANS_PER_DEGREE) * east * east;
  return 2 * EARTH_RADIUS_METRES * Math.asin(Math.min(1, Math.sqrt(haversine)));
}
