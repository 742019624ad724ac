import { type LatLon, RADIANS_PER_DEGREE } from '../../core/geo.js';
import type { Box } from '../../road/map/geometry.js';

/** Detail that a screen this wide could not show is left out. */
const SCREEN_PIXELS = 1500;

export function isInside({ lat, lon }: LatLon, box: Box): boolean {
  return lat >= box.south && lat <= box.north && lon >= box.west && lon <= box.east;
}

/** The box around some points, without a share of the outermost on each side. There must be a point. */
export function boxAround(points: readonly LatLon[], ignoredShare = 0): Box {
  const ignored = Math.floor(points.length * ignoredShare);
  const [[south, north], [west, east]] = (['lat', 'lon'] as const).map((axis) => {
    const sorted = Float64Array.from(points, (point) => point[axis]).sort();
    return [sorted[ignored], sorted[sorted.length - 1 - ignored]];
  });
  return { south, west, north, east };
}

function mayCross(from: LatLon, to: LatLon, box: Box): boolean {
  return (
    Math.max(from.lat, to.lat) >= box.south &&
    Math.min(from.lat, to.lat) <= box.north &&
    Math.max(from.lon, to.lon) >= box.west &&
    Math.min(from.lon, to.lon) <= box.east
  );
}

/** The stretches of a line that show in a box, without points that would share a pixel. */
export function visibleParts(line: readonly LatLon[], box: Box): LatLon[][] {
  const narrowing = Math.cos(((box.south + box.north) / 2) * RADIANS_PER_DEGREE);
  const pixel = Math.max(box.north - box.south, (box.east - box.west) * narrowing) / SCREEN_PIXELS;
  const isApart = (a: LatLon, b: LatLon): boolean =>
    Math.abs(a.lat - b.lat) > pixel || Math.abs(a.lon - b.lon) * narrowing > pixel;
  const shows = (end: number): boolean => end < line.length && mayCross(line[end - 1], line[end], box);
  const parts: LatLon[][] = [];
  for (let end = 1; end < line.length; end++) {
    if (!shows(end)) continue;
    const part = [line[end - 1]];
    for (; shows(end + 1); end++) if (isApart(part[part.length - 1], line[end])) part.push(line[end]);
    part.push(line[end]);
    parts.push(part);
  }
  return parts;
}
