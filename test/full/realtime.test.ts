import { readFileSync } from 'node:fs';
import bindings from 'gtfs-realtime-bindings';
import { expect, test } from 'vitest';
import { openPlanner } from '../../src/index.js';
import { publish } from '../support/data.js';
import { realData } from '../support/folders.js';

/** Its stated times run backwards along the trip. */
const MUDDLED = '3711056WKDY';
const recorded = (name) => realData(`realtime/${name}.pb`);
const open = async (feed, ...names) =>
  openPlanner(await publish([realData(`gtfs/${feed}.zip`)]), {
    realtime: names.map((name) => ({ source: recorded(name) })),
  });

test.each([
  ['bart-2019', 'bart-trip-updates-2019-08-07', { updated: 65, added: 7, unknown: 18, rejected: 1 }],
  ['caltrain-2023', 'caltrain-trip-updates', { updated: 19, added: 0, unknown: 0, rejected: 0 }],
  ['redding-raba', 'raba-trip-updates', { updated: 9, added: 0, unknown: 0, rejected: 0 }],
])('%s: the boards show the times that a recorded message states', async (feed, name, counts) => {
  const planner = await open(feed, name);
  expect(planner.realtimeStatus()).toMatchObject([{ state: 'recorded', counts }]);
  const { entity } = bindings.transit_realtime.FeedMessage.decode(readFileSync(recorded(name)));
  const known = new Set(planner.context.live.timetable.trips.id);
  const stated = entity
    .map(({ tripUpdate }) => tripUpdate)
    .filter(({ trip }) => known.has(trip.tripId) && trip.tripId !== MUDDLED)
    .flatMap(({ trip, stopTimeUpdate }) =>
      stopTimeUpdate.filter(({ arrival }) => arrival?.time > 0).map((stop) => ({ ...stop, tripId: trip.tripId })),
    );
  expect(stated.length).toBeGreaterThan(0);
  for (const { tripId, stopId, arrival } of stated) {
    const time = 1000 * arrival.time;
    const { entries } = planner.departures({ stop: stopId, time, window: 1800, show: 'both', includeClosed: true });
    const listed = entries.find(({ trip }) => trip.tripId.endsWith(`:${tripId}`));
    expect(listed, `${tripId} at ${stopId}`).toMatchObject({ arrival: time, trip: { realTime: true } });
  }
});

test('BART: a journey has live times and the alert', async () => {
  const planner = await open('bart-2019', 'bart-trip-updates-2019-08-07', 'bart-alerts');
  const query = { from: 'FTVL', to: 'RICH', time: new Date('2019-08-07T10:47-07:00'), details: true };
  const [leg] = planner.plan(query).itineraries[0].legs;
  expect(leg.startTime).toBeGreaterThan(leg.scheduledStartTime);
  expect(leg.alerts).toMatchObject([{ header: expect.stringContaining('Montgomery'), effect: 'SIGNIFICANT_DELAYS' }]);
  expect(planner.plan({ ...query, realtime: false }).itineraries[0].legs[0]).toMatchObject({
    trip: { realTime: false },
    alerts: [],
  });
});
