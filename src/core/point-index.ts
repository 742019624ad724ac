import KDBush from 'kdbush';
import { type LatLon, METRES_PER_DEGREE, metresBetween, RADIANS_PER_DEGREE } from './geo.js';

/** Finds the points near a place, also across the antimeridian. */
export class PointIndex {
  private readonly tree: KDBush;

  constructor(private readonly points: readonly LatLon[]) {
    this.tree = new KDBush(points.length);
    for (const { lat, lon } of points) this.tree.add(lon, lat);
    this.tree.finish();
  }

  /** Visits each point at most `radius` metres from `centre`, in no particular order. */
  within(centre: LatLon, radius: number, visit: (point: number, metres: number) => void): void {
    const north = (1.001 * radius) / METRES_PER_DEGREE;
    const narrowest = Math.cos(Math.min(90, Math.abs(centre.lat) + north) * RADIANS_PER_DEGREE);
    const east = north / narrowest;
    const wraps = Math.abs(centre.lon) + east > 180;
    const [west, eastmost] = wraps ? [-180, 180] : [centre.lon - east, centre.lon + east];
    for (const point of this.tree.range(west, centre.lat - north, eastmost, centre.lat + north)) {
      const metres = metresBetween(centre.lat, centre.lon, this.points[point].lat, this.points[point].lon);
      if (metres <= radius) visit(point, metres);
    }
  }
}
