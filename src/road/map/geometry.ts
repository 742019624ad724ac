import Flatbush from 'flatbush';
import { type LatLon, RADIANS_PER_DEGREE } from '../../core/geo.js';
import { UNITS_PER_DEGREE } from '../input/osm.js';

export interface Box {
  south: number;
  west: number;
  north: number;
  east: number;
}

/** The shapes of all ways, which the profiles share. Way `w` has the points from `wayFirst[w]` up to `wayFirst[w + 1]`. */
export interface Geometry {
  wayFirst: Int32Array;
  /** By point, in units of 1e-7 degrees. */
  lat: Int32Array;
  lon: Int32Array;
  /** By point: centimetres from the start of its way. It rises strictly along a way. */
  offset: Int32Array;
}

export function pointOf(geometry: Geometry, point: number): LatLon {
  return { lat: geometry.lat[point] / UNITS_PER_DEGREE, lon: geometry.lon[point] / UNITS_PER_DEGREE };
}

/** The place at `offset` on the segment that starts at `point`. */
export function pointOnSegment(geometry: Geometry, point: number, offset: number): LatLon {
  const share = (offset - geometry.offset[point]) / (geometry.offset[point + 1] - geometry.offset[point]);
  const between = (units: Int32Array): number =>
    Math.round(units[point] + share * (units[point + 1] - units[point])) / UNITS_PER_DEGREE;
  return { lat: between(geometry.lat), lon: between(geometry.lon) };
}

/** Degrees clockwise from north, for places that are close together. */
export function bearingBetween(from: LatLon, to: LatLon): number {
  const east = (to.lon - from.lon) * Math.cos(from.lat * RADIANS_PER_DEGREE);
  return (Math.round(Math.atan2(east, to.lat - from.lat) / RADIANS_PER_DEGREE) + 360) % 360;
}

/** The turn from one bearing to another, from -180 (left) to 180 (right). */
export function turnAngle(before: number, after: number): number {
  return ((after - before + 540) % 360) - 180;
}

/** A spatial index, as plain bytes, of `count` runs of points. `run` gives the first and the last point of each. */
export function packBoxes(
  { lat, lon }: Geometry,
  count: number,
  run: (item: number) => [first: number, last: number],
): Uint8Array {
  if (count === 0) return new Uint8Array(0);
  const index = new Flatbush(count, 16, Int32Array);
  for (let item = 0; item < count; item++) {
    const [first, last] = run(item);
    let [west, south, east, north] = [lon[first], lat[first], lon[first], lat[first]];
    for (let point = first + 1; point <= last; point++) {
      west = Math.min(west, lon[point]);
      south = Math.min(south, lat[point]);
      east = Math.max(east, lon[point]);
      north = Math.max(north, lat[point]);
    }
    index.add(west, south, east, north);
  }
  index.finish();
  return new Uint8Array(index.data);
}

/** Undefined if the index is empty. */
export function openBoxes(bytes: Uint8Array): Flatbush | undefined {
  return bytes.length > 0 ? Flatbush.from(bytes.buffer, bytes.byteOffset) : undefined;
}
