import { getOrCreate } from '../../core/arrays.js';
import { NONE, type Router } from '../graph/graph.js';
import type { ManyToMany } from '../hierarchy/many-to-many.js';
import type { Metric } from './network.js';
import type { Snap } from './snap.js';
import type { StreetMap } from './street-map.js';

/** In ticks or centimetres. Infinity if there is no route. */
export function costBetween(map: StreetMap, from: Snap, to: Snap, metric: Metric, router: Router): number {
  const throughNodes = router.cost(map.starts(from, metric), map.ends(to, metric));
  return Math.min(throughNodes, map.direct(from, to)?.[metric] ?? Infinity);
}

/** Fixes the side on which each inner place is passed, so that the whole trip is cheapest without turning there. */
export function passStraight(map: StreetMap, snaps: Snap[], metric: Metric, router: Router): Snap[] {
  let trips = [{ cost: 0, snaps: snaps.slice(0, 1) }];
  for (let index = 1; index < snaps.length; index++) {
    const snap = snaps[index];
    const isFree = index === snaps.length - 1 || map.junctionAt(snap) !== NONE;
    const choices = isFree ? [snap] : map.openSides(snap).map((onlySide) => ({ ...snap, onlySide }));
    const shorter = trips;
    trips = choices.map((choice) =>
      shorter
        .map((trip) => ({
          cost: trip.cost + costBetween(map, trip.snaps[index - 1], choice, metric, router),
          snaps: [...trip.snaps, choice],
        }))
        .reduce((best, trip) => (trip.cost < best.cost ? trip : best)),
    );
  }
  return trips[0].snaps;
}

/** The figures of the best route by `metric` from each source to each target. */
export function tableBetween(
  map: StreetMap,
  sources: Snap[],
  targets: Snap[],
  metric: Metric,
  manyToMany: ManyToMany,
): { seconds: number[][]; metres: number[][] } {
  const { ticksPerSecond } = map.network;
  const targetsOnEdge = new Map<number, number[]>();
  for (const [target, { edge }] of targets.entries()) getOrCreate(targetsOnEdge, edge, () => []).push(target);
  const seconds: number[][] = [];
  const metres: number[][] = [];
  manyToMany.rows(
    sources.map((snap) => map.starts(snap, metric)),
    targets.map((snap) => map.ends(snap, metric)),
    (source, { costs, secondaries }) => {
      const [time, distance] = metric === 'time' ? [costs, secondaries] : [secondaries, costs];
      for (const target of targetsOnEdge.get(sources[source].edge) ?? []) {
        const direct = map.direct(sources[source], targets[target]);
        if (!direct || direct[metric] > costs[target]) continue;
        time[target] = direct.time;
        distance[target] = direct.distance;
      }
      seconds.push(divided(time, ticksPerSecond));
      metres.push(divided(distance, 100));
    },
  );
  return { seconds, metres };
}

function divided(values: Float64Array, divisor: number): number[] {
  const quotients = new Array<number>(values.length);
  for (let index = 0; index < values.length; index++) quotients[index] = values[index] / divisor;
  return quotients;
}
