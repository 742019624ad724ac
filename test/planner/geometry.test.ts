import { expect, test } from 'vitest';
import { openPlanner } from '../../src/index.js';
import { publish } from '../support/data.js';
import { harbourTown } from '../support/harbour-town.js';

// The tram runs from Harbour past Mühlenstraße to Central, and back on the other side of the street. Both its calls at
// Mühlenstraße are nearer to the way out.
const SHAPE = [
  [50, 8],
  [50.02, 8],
  [50.04, 8],
  [50.04, 8.0002],
  [50.03, 8.0002],
  [50, 8.0002],
];
const SHAPE_DISTANCES = [0, 20, 40, 41, 51, 81];
const CALLS = ['harbour1', 'mill', 'central1', 'mill', 'harbour1'];

async function wayBack(callDistances) {
  const feed = harbourTown({
    frequencies: '',
    trips: 'route_id,service_id,trip_id,shape_id\nr1,daily,tram,loop',
    shapes: SHAPE.map(([shape_pt_lat, shape_pt_lon], point) => ({
      shape_id: 'loop',
      shape_pt_lat,
      shape_pt_lon,
      shape_pt_sequence: point,
      shape_dist_traveled: SHAPE_DISTANCES[point],
    })),
    stop_times: CALLS.map((stop_id, call) => ({
      trip_id: 'tram',
      arrival_time: `06:0${call}`,
      departure_time: `06:0${call}`,
      stop_id,
      stop_sequence: call,
      shape_dist_traveled: callDistances?.[call],
    })),
  });
  const planner = await openPlanner(await publish([feed]));
  const { itineraries } = planner.plan({
    from: 'central1',
    to: 'mill',
    time: new Date('2025-06-11T05:50+02:00'),
    details: true,
  });
  return itineraries[0].legs[0].geometry.map(({ lat, lon }) => [lat, lon]);
}

const toTheStop = [...SHAPE.slice(2, 5), [50.02, 8.0002]];

test("a leg's geometry is cut from the right pass of a loop", async () => {
  expect(await wayBack()).toEqual(toTheStop);
});

test("the feed's distances decide, unless they are in another unit than the shape's", async () => {
  expect(await wayBack([0, 20, 40, 60, 81])).toEqual([...SHAPE.slice(2, 5), [50.021, 8.0002]]);
  expect(await wayBack([0, 20_000, 40_000, 60_000, 81_000])).toEqual(toTheStop);
});
