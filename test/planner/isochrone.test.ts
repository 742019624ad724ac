import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { openPlanner } from '../../src/index.js';
import { publish } from '../support/data.js';
import { harbourTown } from '../support/harbour-town.js';

const planner = await openPlanner(await publish([harbourTown()]));
const edges = (ring) => ring.slice(1).map((point, index) => [ring[index], point]);
const area = (ring) => edges(ring).reduce((sum, [[x1, y1], [x2, y2]]) => sum + x1 * y2 - x2 * y1, 0);

function contains({ coordinates }, { lat, lon }) {
  const crossings = coordinates
    .flat()
    .flatMap(edges)
    .filter(([[x1, y1], [x2, y2]]) => y1 > lat !== y2 > lat && lon < x1 + ((lat - y1) * (x2 - x1)) / (y2 - y1));
  return crossings.length % 2 === 1;
}

test.each([
  ['Harbour', false, '2025-06-11T07:55+02:00'],
  ['Zoo', true, '2025-06-11T08:26+02:00'],
])('the area around %s holds the points that plans reach in time', (place, arriveBy, iso) => {
  const time = Date.parse(iso);
  const { features } = planner.isochrones({ place, arriveBy, time, cutoffs: [720, 2100] });
  const random = new Random(1);
  let inside = 0;
  for (const { properties, geometry } of features) {
    for (const [outer] of geometry.coordinates) expect(area(outer)).toBeGreaterThan(0);
    for (let count = 0; count < 500; count++) {
      const point = { lat: 49.98 + 0.12 * random.next(), lon: 7.97 + 0.06 * random.next() };
      // Whether the point and all within 80 m of it are reached, since the line is drawn on a grid.
      const reached = [
        [0, 0],
        [1, 0],
        [-1, 0],
        [0, 1],
        [0, -1],
      ].map(([north, east]) => {
        const near = { lat: point.lat + 0.0007 * north, lon: point.lon + 0.0011 * east };
        const plan = planner.plan(
          arriveBy ? { from: near, to: place, time, arriveBy } : { from: place, to: near, time },
        );
        return [...plan.itineraries, ...plan.direct].some(
          ({ startTime, endTime }) => (arriveBy ? time - startTime : endTime - time) <= 1000 * properties.seconds,
        );
      });
      if (new Set(reached).size > 1) continue;
      expect(contains(geometry, point), JSON.stringify(point)).toBe(reached[0]);
      inside += reached[0];
    }
  }
  expect(inside).toBeGreaterThan(100);
});

test('a thin line of stops across a continent is drawn on a coarser grid', async () => {
  const numbers = Array.from({ length: 3000 }, (_, number) => number);
  const point = (number) => ({ lat: 40 + number / 200, lon: number / 150 });
  const stops = numbers.map((stop_id) => ({ stop_id, stop_lat: point(stop_id).lat, stop_lon: point(stop_id).lon }));
  const stop_times = numbers.map((stop_id) => {
    const time = { 0: '06:00:00', 2999: '07:00:00' }[stop_id];
    return { trip_id: 'bus', stop_id, stop_sequence: stop_id, arrival_time: time, departure_time: time };
  });
  const line = await openPlanner(await publish([harbourTown({ stops, stop_times, frequencies: '' })]));
  const time = Date.parse('2025-06-11T05:59+02:00');
  const [{ geometry }] = line.isochrones({ place: '0', time, cutoffs: [7200] }).features;
  const longitudes = geometry.coordinates.flat(2).map(([lon]) => lon);
  expect(longitudes.reduce((most, lon) => Math.max(most, lon))).toBeCloseTo(20, 1);
  // Most corners lie on a line of the grid, so there are about as many distinct ones as it has columns.
  expect(new Set(longitudes).size).toBeLessThan(5000);
});
