import { edgeOf, otherSide } from '../map/network.js';
import type { Leg, StreetMap } from '../map/street-map.js';
import type { RoadSegments } from '../types.js';

/** The figures between each two points of a leg's line. `pointIds` gives the OSM id of each point of the geometry. */
export function segmentsOf(map: StreetMap, pointIds: Float64Array, { from, stretches }: Leg): RoadSegments {
  if (stretches.length === 0) {
    return { nodes: [pointIds[from.point], pointIds[from.point + 1]], seconds: [0], metres: [0] };
  }
  const { offset } = map.geometry;
  /** The point at `at` or, between two points, the one that lies back along `side`. */
  const pointBehind = (side: number, at: number): number => {
    const point = map.segmentAt(edgeOf(side), at);
    const isAgainst = side % 2 === 1;
    return offset[point + 1] === at || (isAgainst && offset[point] !== at) ? point + 1 : point;
  };
  const points = [pointBehind(stretches[0].side, stretches[0].from)];
  const seconds: number[] = [];
  const metres: number[] = [];
  for (const stretch of stretches) {
    const inner = map.innerPoints(stretch);
    points.push(...inner, pointBehind(otherSide(stretch.side), stretch.to));
    let last = stretch.from;
    for (const next of [...inner.map((point) => offset[point]), stretch.to]) {
      const length = Math.abs(next - last);
      metres.push(length / 100);
      seconds.push((stretch.time * length) / stretch.distance / map.network.ticksPerSecond);
      last = next;
    }
  }
  return { nodes: points.map((point) => pointIds[point]), seconds, metres };
}
