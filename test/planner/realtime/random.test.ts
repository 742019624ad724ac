import { DateTime } from 'luxon';
import { expect, test } from 'vitest';
import { openPlanner } from '../../../src/index.js';
import { addTables, publish } from '../../support/data.js';
import { Oracle } from '../../support/oracle.js';
import { randomCity, writeCity } from '../../support/random-city.js';
import { encode, STOP, TRIP } from './support.js';

const seeds = Array.from({ length: Number(process.env.HUBHOP_SEEDS ?? 6) }, (_, seed) => seed + 1);
const seen = { tables: 0, changed: 0, added: 0, late: 0, seated: 0 };
const clockTime = (seconds) =>
  [seconds / 3600, (seconds / 60) % 60, seconds % 60].map((part) => `${Math.floor(part)}`.padStart(2, '0')).join(':');

/** Decides how a vehicle really runs, changes it so, and returns the stop updates that tell of it. */
function disturb(random, vehicle) {
  const rows = vehicle.feed.stop_times.filter((row) => row.trip_id === vehicle.trip.trip_id);
  const updates = [];
  let [delay, left] = [0, -Infinity];
  vehicle.calls = vehicle.calls.map((planned, position) => {
    const call = { ...planned };
    const stopSequence = rows[position].stop_sequence;
    const event = (time, scheduled) => (random.chance(0.5) ? { time } : { delay: time - scheduled });
    const kind = random.chance(position === 0 ? 0.7 : 0.3) ? random.pick(['time', 'time', 'time', 'skip']) : 'none';
    if (kind === 'time') {
      call.arrival = Math.max(left, planned.arrival + random.between(-300, 1200));
      call.departure = Math.max(
        call.arrival,
        planned.departure + call.arrival - planned.arrival + random.between(-60, 60),
      );
      const [arrival, departure] = [event(call.arrival, planned.arrival), event(call.departure, planned.departure)];
      updates.push({ stopSequence, arrival, departure });
      delay = call.departure - planned.departure;
    } else {
      call.arrival += delay;
      call.departure += delay;
    }
    if (kind === 'skip') {
      call.boards = call.alights = false;
      updates.push({ stopSequence, scheduleRelationship: STOP.skipped });
    }
    left = call.departure;
    return call;
  });
  return updates;
}

/** Revises an oracle's vehicles at random, and collects the same news as entities for each feed. */
function makeNews(random, midnight, share, entities) {
  return (vehicles) => {
    const running = [];
    for (const [number, vehicle] of vehicles.entries()) {
      running.push(vehicle);
      const { name, trip, day, start, calls } = vehicle;
      if (Math.abs(calls[0].departure - midnight - 43_200) > 2 * 86_400 || !random.chance(share)) continue;
      const descriptor = { tripId: trip.trip_id, startDate: day, startTime: clockTime(start) };
      const kind = random.pick(['late', 'late', 'late', 'cancelled', 'duplicated', 'new']);
      if (kind === 'late') entities[name].push({ trip: descriptor, stopTimeUpdate: disturb(random, vehicle) });
      if (kind === 'cancelled') {
        running.pop();
        entities[name].push({ trip: { ...descriptor, scheduleRelationship: TRIP.cancelled } });
      }
      if (kind !== 'duplicated' && kind !== 'new') continue;
      const shift = random.between(1, 900);
      const tripId = `extra${number}`;
      const moved = calls.map((call) => ({
        ...call,
        arrival: call.arrival + shift,
        departure: call.departure + shift,
      }));
      const extra = { ...vehicle, start: start + shift, calls: moved, next: [] };
      if (kind === 'duplicated') {
        entities[name].push({
          trip: { tripId: trip.trip_id, scheduleRelationship: TRIP.duplicated },
          tripProperties: { tripId, startDate: day, startTime: clockTime(extra.start) },
          stopTimeUpdate: disturb(random, extra),
        });
        running.push({ ...extra, trip: { ...trip, trip_id: tripId } });
      } else if (extra.start < 86_400 && extra.start > 7200) {
        for (const [position, call] of moved.entries())
          Object.assign(call, { boards: position < moved.length - 1, alights: position > 0 });
        entities[name].push({
          trip: { tripId, routeId: trip.route_id, startDate: day, scheduleRelationship: TRIP.new },
          stopTimeUpdate: moved.map(({ stop, arrival, departure }) => ({
            stopId: stop.stop_id,
            arrival: { time: arrival },
            departure: { time: departure },
          })),
        });
        running.push({ ...extra, trip: { trip_id: tripId, route_id: trip.route_id } });
      }
    }
    for (const vehicle of running)
      vehicle.next = vehicle.next.filter((next) => vehicle.calls.at(-1).arrival <= next.calls[0].departure);
    return running;
  };
}

test.each(seeds)('random city %i: answers on live times are the brute-force ones', async (seed) => {
  const city = randomCity(seed);
  const { random, date, rush } = city;
  const data = await publish(writeCity(city));
  await addTables(data, [date], { gridSize: random.between(2, 6) });
  const planner = await openPlanner(data);
  const midnight = DateTime.fromISO(date, { zone: 'Europe/Berlin' }).toSeconds();

  // With little news, and short journeys, some answers still come from the tables.
  for (const [share, options] of [
    [0.3, {}],
    [0.01, { maxTravelTime: 5400 }],
    [0.2, random.pick([{ wheelchair: true }, { modes: ['BUS'] }, { bikes: true }, { minChangeTime: 240 }])],
  ]) {
    const entities = { one: [], two: [] };
    const oracle = new Oracle(city, options, makeNews(random, midnight, share, entities));
    const statuses = await planner.setRealtime(
      Object.keys(city.feeds).map((feed) => ({ feed, source: encode(entities[feed]) })),
    );
    for (const { counts } of statuses) expect(counts).toMatchObject({ unknown: 0, rejected: 0 });

    const place = () => random.pick(oracle.platforms).id;
    for (let origins = 0; origins < 5; origins++) {
      const from = place();
      for (let count = 0; count < 30; count++) {
        const time = midnight + (random.chance(0.7) ? rush + 60 * random.between(-30, 120) : random.below(86_400));
        const query = { ...options, from, to: place(), time: 1000 * time, arriveBy: random.chance(0.4) };
        const { engine, itineraries } = planner.plan({ ...query, details: true });
        expect(
          itineraries.map((itinerary) => oracle.ride(itinerary, from, query.to)),
          `${engine} ${JSON.stringify(query)}`,
        ).toEqual(oracle.answer(from, query.to, time, query.arriveBy));

        const legs = itineraries.flatMap(({ legs }) => legs.filter((leg) => leg.trip));
        const [live, scheduled] = [true, false].map((realtime) => planner.arrivals({ ...query, realtime }).arrivals);
        seen.tables += engine === 'tables' && legs.length > 0;
        seen.changed += JSON.stringify(live) !== JSON.stringify(scheduled);
        seen.added += legs.some((leg) => leg.trip.added);
        seen.late += legs.some((leg) => leg.endTime > leg.scheduledEndTime);
        seen.seated += legs.some((leg) => leg.staySeated && leg.trip.realTime);
      }
    }
  }
  planner.close();
});

test('the cities had every kind of answer', () => {
  for (const [kind, count] of Object.entries(seen)) expect(count, kind).toBeGreaterThan(0);
});
