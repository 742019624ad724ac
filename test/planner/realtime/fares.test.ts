import { expect, onTestFinished, test } from 'vitest';
import { at, openTown, routeFares, sketch, townFeed } from '../preferences/town.js';
import { encode, TRIP } from './support.js';

const startDate = '20250611';

/** Returns the cheapest journey from A to C and its fare, as scheduled and as the updates have it. */
async function cheapest(feed, updates) {
  const { planner } = await openTown({ town: feed });
  onTestFinished(() => planner.close());
  await planner.setRealtime([{ source: encode(updates, { timestamp: at('07:50') / 1000 }) }]);
  return [false, true].map((realtime) => {
    const query = { from: 'Stop A', to: 'Stop C', time: at('07:55'), preference: 'cheapest', details: true, realtime };
    const [best] = planner.plan(query).itineraries;
    return `${sketch(best)} for ${best.fare.amount}`;
  });
}

test('a delay that outlasts a ticket costs another', async () => {
  const fare_attributes = 'fare_id,price,currency_type,payment_method,transfers,transfer_duration\nhour,2,EUR,1,,3600';
  const feed = townFeed(['bus A 08:00 B 08:10', 'tram B 08:40 C 08:50'], { fare_attributes });
  expect(await cheapest(feed, [{ trip: { tripId: '1', startDate }, delay: 1800 }])).toEqual([
    '08:00 bus+tram 08:50 for 2',
    '08:00 bus+tram 09:20 for 4',
  ]);
});

const choice = townFeed(
  ['express A 08:00 C 08:20', 'bus A 08:00 C 08:40', 'cart A 08:00 B 08:30'],
  routeFares({ express: 5, bus: 2, cart: 1 }),
);

test('when the cheapest trip is cancelled, the next cheapest is offered', async () => {
  expect(await cheapest(choice, [{ trip: { tripId: '1', startDate, scheduleRelationship: TRIP.cancelled } }])).toEqual([
    '08:00 bus 08:40 for 2',
    '08:00 express 08:20 for 5',
  ]);
});

test('an added trip has the fare of its route', async () => {
  const trip = { tripId: 'extra', routeId: 'cart', scheduleRelationship: TRIP.new };
  const stopTimeUpdate = Object.entries({ A: '08:10', C: '09:00' }).map(([stopId, time]) => ({
    stopId,
    departure: { time: at(time) / 1000 },
  }));
  expect(await cheapest(choice, [{ trip, stopTimeUpdate }])).toEqual([
    '08:00 bus 08:40 for 2',
    '08:10 cart 09:00 for 1',
  ]);
});
