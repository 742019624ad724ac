import { expect, test } from 'vitest';
import { dateNumber } from '../../src/gtfs/calendar.js';
import { openPlanner } from '../../src/index.js';
import { dateStart } from '../../src/model/clock.js';
import { publish } from '../support/data.js';
import { harbourTown } from '../support/harbour-town.js';

// What the random cities cannot show: how rules appear on legs, and the rarer forms of staying seated.

const STOP_TIMES = 'trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type';

async function legsOn(changes, query = {}) {
  const planner = await openPlanner(await publish([harbourTown({ frequencies: '', ...changes })]));
  return planner
    .plan({ from: 'harbour1', to: 'zoo', time: new Date('2025-06-11T05:00+02:00'), ...query })
    .itineraries.at(-1)?.legs;
}

function twoTrips(arrives, leaves, secondStop = 'central1') {
  return `${STOP_TIMES}\ntram,06:00,06:00,harbour1,1,2,\ntram,${arrives},${arrives},central1,2,,\nbus,${leaves},${leaves},${secondStop},1,,\nbus,06:25,06:25,zoo,2,,3`;
}

const inOneBlock = 'route_id,service_id,trip_id,block_id\nr1,daily,tram,v\nr2,daily,bus,v';

test('a block drives on within a minute, and after longer is a change to the same vehicle', async () => {
  expect(await legsOn({ trips: inOneBlock, stop_times: twoTrips('06:10:00', '06:10:59') })).toMatchObject([
    { pickup: 'phone-agency' },
    { staySeated: true, change: undefined, dropOff: 'ask-driver' },
  ]);
  expect((await legsOn({ trips: inOneBlock, stop_times: twoTrips('06:10:00', '06:11:00') }))[1]).toMatchObject({
    staySeated: false,
    change: { sameVehicle: true, spareTime: 0 },
  });
});

test("a timed transfer's walk is shortened to fit", async () => {
  const transfers = 'from_stop_id,to_stop_id,transfer_type\ncentral,central,1';
  expect((await legsOn({ transfers, stop_times: twoTrips('06:10:00', '06:10:20', 'central2') }))[1]).toMatchObject({
    mode: 'WALK',
    duration: 20,
    distance: 56,
  });
});

test('a rider stays seated into the next service day', async () => {
  const transfers = 'from_trip_id,to_trip_id,transfer_type\ntram,bus,4';
  const legs = await legsOn({ transfers, stop_times: twoTrips('30:10:00', '06:10:00') }, { maxTravelTime: 2 * 86_400 });
  expect(legs.map(({ trip, staySeated }) => [trip.tripId, staySeated])).toEqual([
    ['20250611_06:00:00_town:tram', false],
    ['20250612_06:10:00_town:bus', true],
  ]);
  expect(await legsOn({ transfers, stop_times: twoTrips('30:10:00', '06:10:00') })).toBeUndefined();
});

test('a train that divides and couples forty times is one ride, without a run for each way', async () => {
  const clock = (minutes) => `${6 + Math.floor(minutes / 60)}:${`${minutes % 60}`.padStart(2, '0')}:00`;
  const stage = (number) => (number % 2 === 0 ? [`t${number}`] : [`t${number}a`, `t${number}b`]);
  const numbers = Array.from({ length: 81 }, (_, number) => number);
  const stopAt = (number) => (number === 0 ? 'harbour1' : number === 81 ? 'zoo' : `church${1 + (number % 2)}`);
  const legs = await legsOn({
    trips: numbers.flatMap(stage).map((trip_id) => ({ route_id: 'r1', service_id: 'daily', trip_id })),
    stop_times: numbers.flatMap((number) =>
      stage(number).flatMap((trip_id) =>
        [number, number + 1].map((at) => ({
          trip_id,
          arrival_time: clock(at),
          departure_time: clock(at),
          stop_id: stopAt(at),
          stop_sequence: at,
        })),
      ),
    ),
    transfers: numbers
      .slice(1)
      .flatMap((number) =>
        stage(number - 1).flatMap((from_trip_id) =>
          stage(number).map((to_trip_id) => ({ from_trip_id, to_trip_id, transfer_type: 4 })),
        ),
      ),
  });
  expect(legs.map(({ staySeated }) => staySeated)).toEqual(numbers.map((number) => number > 0));
});

test('a line with more trips than the tables can number is split', async () => {
  const frequencies = 'trip_id,start_time,end_time,headway_secs\ntram,00:00:00,24:00:00,20';
  const [leg] = await legsOn({ frequencies }, { to: 'mill', time: new Date('2025-06-11T23:00:01+02:00') });
  expect([leg.startTime, leg.trip.approximate]).toEqual([Date.parse('2025-06-11T23:00:20+02:00'), true]);
});

test('a trip that takes no time is sat through, whatever its place in the file', async () => {
  const legs = await legsOn({
    trips: 'route_id,service_id,trip_id,block_id\nr2,daily,bus,v\nr1,daily,tram,v',
    stop_times: twoTrips('06:00:00', '06:00:00'),
  });
  expect(legs.map(({ staySeated }) => staySeated)).toEqual([false, true]);
});

test('a date with two midnights starts at the first', () => {
  expect(dateStart(dateNumber('2027-10-31'), 'Atlantic/Azores')).toBe(Date.parse('2027-10-31T00:00Z') / 1000);
});

const STOPS = `stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station
harbour1,Harbour,50,8,0,
central,Central,50.04,8,1,
central1,Central,50.04,8,0,central
central2,Central,50.0405,8,0,central
zoo,Zoo,50.08,8,0,`;
const [WALKWAY, STAIRS] = [1, 2];

test.each([
  ['stairs, in a station without entrances', STAIRS, '', false],
  ['stairs, where no pathway leads to the entrance', STAIRS, '\ndoor,Door,50.04,8,2,central', false],
  ['a walkway, where no pathway leads to the entrance', WALKWAY, '\ndoor,Door,50.04,8,2,central', true],
])('a wheelchair between platforms that are joined by %s', async (_, mode, entrance, changes) => {
  const station = {
    stops: STOPS + entrance,
    stop_times: twoTrips('06:10:00', '06:15:00', 'central2'),
    pathways: `pathway_id,from_stop_id,to_stop_id,pathway_mode,is_bidirectional\np,central1,central2,${mode},1`,
  };
  expect(await legsOn(station)).toHaveLength(3);
  expect((await legsOn(station, { wheelchair: true }))?.length).toBe(changes ? 3 : undefined);
  expect(await legsOn(station, { wheelchair: true, from: { lat: 50.041, lon: 8 } })).toHaveLength(2);
});
