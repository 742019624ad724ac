import { beforeAll, describe, expect, test } from 'vitest';
import { openPlanner } from '../../../src/index.js';
import { addTables, publish } from '../../support/data.js';
import { at, clock, encode, publishTown, STOP, TRIP, writeTown } from './support.js';

let planner = null;
beforeAll(async () => {
  const data = await publishTown();
  await addTables(data, ['2025-06-11']);
  planner = await openPlanner(data);
});

const startDate = '20250611';
const red = { tripId: 'red', startDate };
const apply = async (entities, timestamp = at('07:50')) =>
  (await planner.setRealtime([{ source: encode(entities, { timestamp }) }]))[0].counts;
const plan = (from, to, time = '07:55', more = {}) =>
  planner.plan({ from, to, time: 1000 * at(time), details: true, ...more });
const rides = (...query) =>
  plan(...query).itineraries[0].legs.flatMap((leg) =>
    leg.trip ? `${leg.trip.route.name} ${clock(leg.startTime)}-${clock(leg.endTime)}` : [],
  );
const board = (stop, time, window = 3000) => planner.departures({ stop, time: 1000 * at(time), window }).entries;
function timesOf(tripId = '20250611_08:00:00_town:red') {
  const [leg] = planner.trip(tripId).legs;
  const between = leg.intermediateStops.map((call) => `${clock(call.arrival)}-${clock(call.departure)}`);
  return [clock(leg.startTime), ...between, clock(leg.endTime)].join(' ');
}

describe('times along a trip', () => {
  const late = (stopSequence, delay) => ({ stopSequence, arrival: { delay } });
  test.each([
    ['a delay carries on', [late(20, 300)], '08:00 08:15-08:16 08:25-08:25 08:35'],
    ['until the next', [late(20, 300), late(40, 60)], '08:00 08:15-08:16 08:25-08:25 08:31'],
    ['a departure alone', [{ stopId: 'b', departure: { delay: 120 } }], '08:00 08:12-08:13 08:22-08:22 08:32'],
    [
      'a time outranks a delay',
      [{ stopId: 'c1', arrival: { time: at('08:23'), delay: 60 } }],
      '08:00 08:10-08:11 08:23-08:23 08:33',
    ],
    ['early running', [late(20, -120)], '08:00 08:08-08:09 08:18-08:18 08:28'],
    ['so early that the stops before must be too', [late(30, -720)], '08:00 08:08-08:08 08:08-08:08 08:18'],
    ['stated times that run backwards', [late(20, 900), late(30, 0)], '08:00 08:25-08:25 08:25-08:25 08:30'],
    [
      'NO_DATA returns to the schedule, but not back in time',
      [late(20, 900), { stopSequence: 30, scheduleRelationship: STOP.noData }],
      '08:00 08:25-08:26 08:26-08:26 08:30',
    ],
    [
      'a delay passes over a skipped stop',
      [late(10, 60), { stopSequence: 20, scheduleRelationship: STOP.skipped }],
      '08:01 08:11-08:12 08:21-08:21 08:31',
    ],
    ['updates out of order', [late(40, 60), late(20, 300)], '08:00 08:15-08:16 08:25-08:25 08:31'],
    ['the id outranks the number', [{ ...late(10, 60), stopId: 'c1' }], '08:00 08:10-08:11 08:21-08:21 08:31'],
    ['a stop that the trip lacks', [late(25, 600), late(40, 60)], '08:00 08:10-08:11 08:20-08:20 08:31'],
  ])('%s', async (_, stopTimeUpdate, expected) => {
    await apply([{ trip: red, stopTimeUpdate }]);
    expect(timesOf()).toBe(expected);
  });

  test("the trip's own delay holds until a stop has one", async () => {
    await apply([{ trip: red, delay: 120, stopTimeUpdate: [late(40, 0)] }]);
    expect(timesOf()).toBe('08:02 08:12-08:13 08:22-08:22 08:30');
    expect(timesOf('20250612_08:00:00_town:red')).toBe('08:00 08:10-08:11 08:20-08:20 08:30');
  });
});

describe('routing', () => {
  test('a broken connection is replanned, unless the query ignores realtime data', async () => {
    await apply([{ trip: red, delay: 600 }]);
    expect(rides('a', 'e')).toEqual(['R 08:10-08:30', 'B 08:55-09:10']);
    expect(rides('a', 'e', '07:55', { realtime: false })).toEqual(['R 08:00-08:20', 'B 08:25-08:40']);
    expect(rides('a', 'd', '08:05')).toEqual(['R 08:10-08:40']);
    await planner.setRealtime([]);
    expect(rides('a', 'e')).toEqual(['R 08:00-08:20', 'B 08:25-08:40']);
  });

  test('the tables answer only where nothing has changed', async () => {
    await apply([{ trip: red, delay: 0 }]);
    expect(plan('a', 'e').engine).toBe('tables');
    expect(plan('a', 'e').itineraries[0].legs[0].trip.realTime).toBe(true);
    await apply([{ trip: red, delay: 600 }]);
    expect(['07:55', '08:40', '08:41'].map((time) => plan('a', 'e', time).engine)).toEqual([
      'search',
      'search',
      'tables',
    ]);
  });

  test('nobody gets on or off at a skipped stop', async () => {
    await apply([{ trip: red, stopTimeUpdate: [{ stopId: 'b', scheduleRelationship: STOP.skipped }] }]);
    expect(rides('a', 'b')).toEqual(['R 23:50-00:00']);
    expect(rides('b', 'd')).toEqual(['R 00:01-00:20']);
    expect(board('b', '08:00')).toMatchObject([{ cancelled: true, trip: { cancelled: false } }]);
  });

  test('a board shows a cancelled trip, hides a deleted one, and lists a late one once', async () => {
    await apply([
      { trip: { ...red, scheduleRelationship: TRIP.cancelled } },
      { trip: { tripId: 'blue', startDate, scheduleRelationship: TRIP.deleted } },
      { trip: { tripId: 'blue2', startDate }, delay: 120 },
    ]);
    expect(board('c', '08:15').map(({ departure, cancelled }) => [clock(departure), cancelled])).toEqual([
      ['08:20', true],
      ['08:57', false],
    ]);
    expect(rides('a', 'd')).toEqual(['R 23:50-00:20']);
  });

  test.each([
    { stopSequence: 30, stopTimeProperties: { assignedStopId: 'c2' }, scheduleRelationship: STOP.noData },
    { stopId: 'c2', arrival: { delay: 0 } },
  ])('another platform: %j', async (update) => {
    await apply([{ trip: red, stopTimeUpdate: [update] }]);
    expect(plan('a', 'c').itineraries[0].legs).toMatchObject([{ to: { platform: '2', scheduledPlatform: '1' } }]);
  });

  test('a trip that is late into the last 24 hours is found', async () => {
    await apply([
      { trip: { tripId: 'blue2', startDate: '20250610' }, delay: 17 * 3600 },
      ...['blue', 'blue2'].map((tripId) => ({ trip: { tripId, startDate, scheduleRelationship: TRIP.cancelled } })),
    ]);
    const { arrivals } = planner.arrivals({
      from: 'c',
      to: 'e',
      arriveBy: true,
      time: 1000 * at('00:00', '2025-06-12'),
      maxTransfers: 0,
    });
    expect(arrivals.map(({ time }) => time / 1000)).toEqual([at('01:55')]);
  });
});

describe('which run is meant', () => {
  test.each([
    ['just after midnight, the one under way', 'night', at('00:05', '2025-06-12'), '20250611_23:50:00'],
    ["long before it starts, today's", 'night', at('06:00'), '20250611_23:50:00'],
    ["long after it ended, still today's", 'red', at('22:00'), '20250611_08:00:00'],
  ])('without a date: %s', async (_, tripId, timestamp, run) => {
    await apply([{ trip: { tripId, scheduleRelationship: TRIP.cancelled } }], timestamp);
    expect(planner.trip(`${run}_town:${tripId}`).legs[0].trip.cancelled).toBe(true);
  });

  test('without a date, an absolute time decides', async () => {
    await apply([{ trip: { tripId: 'red' }, stopTimeUpdate: [{ stopId: 'd', arrival: { time: at('08:33') } }] }], 0);
    expect(timesOf()).toMatch(/08:33$/);
  });

  test('without an id, the route and the start decide', async () => {
    await apply([{ trip: { routeId: 'R', directionId: 0, startDate, startTime: '08:00:00' }, delay: 60 }]);
    expect(timesOf()).toMatch(/^08:01/);
  });

  test('a vehicle on a headway takes the place of the nearest departure, or else is one more', async () => {
    const shuttle = (startTime, more) => ({
      trip: { tripId: 'shuttle', startDate, startTime, scheduleRelationship: TRIP.unscheduled },
      ...more,
    });
    await apply([shuttle('10:26:00'), shuttle('10:22:00', { delay: 60 })]);
    expect(board('d', '09:55').map(({ departure, trip }) => [clock(departure), trip.approximate])).toEqual([
      ['10:00', true],
      ['10:23', false],
      ['10:26', false],
      ['10:40', true],
    ]);
  });

  test('what cannot be used is counted, and the rest applies', async () => {
    const counts = await apply([
      { trip: { tripId: 'green', startDate }, delay: 60 },
      { trip: { tripId: 'blue', startDate: '20200101' }, delay: 60 },
      { trip: { tripId: 'shuttle', startDate }, delay: 60 },
      { trip: { tripId: 'blue', startDate: 'today' }, delay: 60 },
      { trip: { tripId: 'blue2', startDate }, delay: 86_400 },
      {
        trip: { tripId: 'x', scheduleRelationship: TRIP.new },
        stopTimeUpdate: [{ stopId: 'a', arrival: { time: 9 } }],
      },
      { trip: red, delay: 60 },
    ]);
    expect(counts).toEqual({ updated: 1, cancelled: 0, added: 0, alerts: 0, unknown: 3, rejected: 3 });
    expect(timesOf()).toMatch(/^08:01/);
  });

  test('a message without a feed goes to the one that knows its trips', async () => {
    const both = await openPlanner(await publish([writeTown('one'), writeTown('two', '2')]));
    const source = encode([{ trip: { tripId: '2red', startDate }, delay: 60 }]);
    expect(await both.setRealtime([{ source }])).toMatchObject([{ feed: 'two', counts: { updated: 1 } }]);
    await expect(both.setRealtime([{ source, feed: 'three' }])).rejects.toThrow('no feed is named "three"');
  });
});

describe('trips that the schedule lacks', () => {
  const calls = (...list) =>
    list.map((call) => ({ stopId: call.split(' ')[0], departure: { time: at(call.split(' ')[1]) } }));

  test('a new trip without a route takes that of its stops, and keeps its id as its times move', async () => {
    const extra = (start) => ({
      trip: { tripId: 'extra', scheduleRelationship: TRIP.added },
      stopTimeUpdate: calls(`a ${start}`, 'nowhere 09:05', 'd 09:15'),
    });
    await apply([extra('09:00')]);
    const [{ trip }] = plan('a', 'd', '08:30').itineraries[0].legs;
    expect(trip).toMatchObject({ added: true, realTime: true, headsign: 'D', route: { id: 'town:R' } });
    await apply([extra('09:02')]);
    expect(timesOf(trip.tripId)).toBe('09:02 09:15');
  });

  test.each([
    ['before midnight', '2025-06-11', '23:50', '20250612', '20250611_23:50:00'],
    // When the clocks go back, the service day starts at 01:00.
    ['on the night the clocks go back', '2025-10-26', '00:30', '20251026', '20251025_24:30:00'],
  ])(
    'a new trip that starts before its service day, %s, belongs to the day before',
    async (_, date, time, startDate, id) => {
      const start = at(time, date);
      const stopTimeUpdate = ['a', 'd'].map((stopId, call) => ({ stopId, departure: { time: start + 600 * call } }));
      await apply([{ trip: { tripId: 'extra', startDate, scheduleRelationship: TRIP.new }, stopTimeUpdate }], start);
      const { entries } = planner.departures({ stop: 'a', time: 1000 * start, window: 60 });
      expect(entries.map(({ trip }) => trip.tripId)).toContain(`${id}_town:extra`);
      expect(planner.trip(`${id}_town:extra`).startTime).toBe(1000 * start);
    },
  );

  test('a duplicate runs beside its original, once even if it is also sent as ADDED', async () => {
    await apply([
      { trip: { ...red, startTime: '08:20:00', scheduleRelationship: TRIP.added } },
      {
        trip: { tripId: 'red', scheduleRelationship: TRIP.duplicated },
        tripProperties: { tripId: 'red-again', startTime: '08:20:00' },
        delay: 60,
      },
    ]);
    expect(board('a', '07:55').map(({ departure }) => clock(departure))).toEqual(['08:00', '08:21']);
  });

  test('a replacement takes the place of the scheduled trip', async () => {
    await apply([
      { trip: { ...red, scheduleRelationship: TRIP.replacement }, stopTimeUpdate: calls('a 08:00', 'e 08:35') },
    ]);
    expect(rides('a', 'e')).toEqual(['R 08:00-08:35']);
    expect(board('a', '07:55')).toHaveLength(1);
    expect(timesOf()).toBe('08:00 08:35');
  });
});

test('an alert is on the legs that match all of a selector, within its period', async () => {
  const text = (words) => ({ translation: [{ text: words }] });
  const alerts = {
    agency: [{ agencyId: 'x' }],
    route: [{ routeId: 'B' }],
    trip: [{ trip: red }],
    station: [{ stopId: 'c' }, { stopId: 'c1' }],
    'route at stop': [{ routeId: 'R', stopId: 'c1' }],
    passed: [{ stopId: 'b' }],
    trams: [{ routeType: 0 }],
    'other way': [{ routeId: 'R', directionId: 1 }],
    tomorrow: [{ trip: { tripId: 'red', startDate: '20250612' } }],
  };
  await apply([
    ...Object.entries(alerts).map(([header, informedEntity]) => ({ informedEntity, headerText: text(header) })),
    {
      informedEntity: [{ routeType: 3 }],
      headerText: text('early'),
      url: text('javascript:void 0'),
      activePeriod: [{ end: at('08:25') }],
    },
  ]);
  const { engine, itineraries } = plan('a', 'e');
  expect(engine).toBe('tables');
  expect(itineraries[0].legs.map((leg) => leg.alerts.map(({ header }) => header).sort())).toEqual([
    ['agency', 'early', 'route at stop', 'station', 'trip'],
    ['agency', 'route', 'station'],
  ]);
  expect(itineraries[0].legs[0].alerts.find(({ header }) => header === 'early').url).toBeUndefined();
  expect(board('b', '08:00')[0].alerts.map(({ header }) => header)).toContain('passed');
});
