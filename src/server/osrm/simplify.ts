import { type LatLon, RADIANS_PER_DEGREE } from '../../core/geo.js';

/** A point is dropped if that moves the line by less than a pixel, on a screen this wide that shows it all. */
const SCREEN_PIXELS = 2000;

/** Thins a line for an overview, by the method of Douglas and Peucker. */
export function simplify(line: LatLon[]): LatLon[] {
  const narrowing = Math.cos(line[0].lat * RADIANS_PER_DEGREE);
  const x = line.map(({ lon }) => (lon - line[0].lon) * narrowing);
  const y = line.map(({ lat }) => lat - line[0].lat);
  const extent = x.reduce((widest, east, index) => Math.max(widest, Math.abs(east), Math.abs(y[index])), 0);
  const kept = new Set([0, line.length - 1]);
  const spans = [[0, line.length - 1]];
  for (const [first, last] of spans) {
    const stepX = x[last] - x[first];
    const stepY = y[last] - y[first];
    let farthest = first;
    let greatest = extent / SCREEN_PIXELS;
    for (let index = first + 1; index < last; index++) {
      const east = x[index] - x[first];
      const north = y[index] - y[first];
      const share = Math.max(0, Math.min(1, (east * stepX + north * stepY) / (stepX ** 2 + stepY ** 2 || 1)));
      const distance = Math.hypot(east - share * stepX, north - share * stepY);
      if (distance <= greatest) continue;
      farthest = index;
      greatest = distance;
    }
    if (farthest === first) continue;
    kept.add(farthest);
    spans.push([first, farthest], [farthest, last]);
  }
  return line.filter((_, index) => kept.has(index));
}
