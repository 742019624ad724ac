import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openPlanner } from '../../src/index.js';
import { ValueFile } from '../../src/store/value-file.js';
import { findHubs } from '../../src/tnr/hubs.js';
import { addTables, inThisThread, publish } from '../support/data.js';
import { harbourTown } from '../support/harbour-town.js';
import { randomCity, writeCity } from '../support/random-city.js';

const city = randomCity(5, 90);
const folders = writeCity(city);

function storedTables(data) {
  const [name, ...others] = readdirSync(join(data, 'tables'));
  expect(others).toEqual([]);
  const file = ValueFile.open(join(data, 'tables', name));
  return Object.fromEntries(
    file.keys().flatMap((key) => (key === 'edition' ? [] : [[key, JSON.stringify(file.read(key))]])),
  );
}

const whole = await publish(folders);
await addTables(whole, [city.date]);

test('a build that runs out of time is exact for its origins, and resumes to the same tables', async () => {
  const data = await publish(folders);
  const slowStart = async (task) => {
    await new Promise((done) => setTimeout(done, 2100));
    return inThisThread(task);
  };
  const [partial] = await addTables(data, [city.date], { budgetSeconds: 2, startPool: slowStart });
  expect(partial).toMatchObject({ state: 'partial', builtOrigins: 32 });

  const planner = await openPlanner(data);
  const stops = city.feeds.one.stops.filter((stop) => stop.location_type === 0).map((stop) => `one:${stop.stop_id}`);
  const time = Date.parse(`${city.date}T06:00Z`);
  const coveredOrigins = () =>
    stops.filter((from) =>
      stops.slice(0, 10).some((to) => {
        const { engine, arrivals } = planner.arrivals({ from, to, time });
        expect(arrivals).toEqual(planner.arrivals({ from, to, time, engine: 'search' }).arrivals);
        return engine === 'tables';
      }),
    ).length;
  expect(coveredOrigins()).toBeGreaterThan(0);
  expect(coveredOrigins()).toBeLessThanOrEqual(32);

  let batches = 0;
  const [resumed] = await addTables(data, [city.date], { onProgress: () => batches++ });
  expect([resumed.state, batches]).toEqual(['built', Math.ceil(resumed.origins / 32) - 1]);
  planner.refresh();
  expect(coveredOrigins()).toBe(stops.length);
  expect(storedTables(data)).toEqual(storedTables(whole));
});

test('threads build the same tables', async () => {
  const data = await publish(folders);
  await addTables(data, [city.date], { startPool: undefined });
  expect(storedTables(data)).toEqual(storedTables(whole));
});

test('dates and snapshots with the same timetable share tables, and others do not', async () => {
  const dataDir = await publish([harbourTown()]);
  const states = async (...dates) => (await addTables(dataDir, dates, { gridSize: 3 })).map(({ state }) => state);
  expect(await states('2025-06-11', '2025-06-12', '2025-10-26', '2027-01-01')).toEqual([
    'built',
    'shared',
    'built',
    'no-service',
  ]);
  const engineOn = async (date) =>
    (await openPlanner(dataDir)).plan({ from: 'Harbour', to: 'Zoo', time: new Date(`${date}T08:00Z`) }).engine;
  expect([await engineOn('2025-08-20'), await engineOn('2025-12-31')]).toEqual(['tables', 'search']);

  await publish([harbourTown()], { dataDir });
  expect(await engineOn('2025-06-11')).toBe('tables');
  await publish([harbourTown()], { dataDir, walking: { changeSeconds: 200 } });
  expect(await engineOn('2025-06-11')).toBe('search');
});

test('another grid is built anew', async () => {
  const data = await publish([harbourTown()]);
  await addTables(data, ['2025-06-11'], { gridSize: 2 });
  expect(await addTables(data, ['2025-06-11'])).toMatchObject([{ state: 'shared', gridSize: 2 }]);
  expect(await addTables(data, ['2025-06-11'], { gridSize: 3 })).toMatchObject([{ state: 'built', gridSize: 3 }]);
});

test('hubs are the termini and the stops where the set of lines changes', () => {
  // 0 ─ 1 ─ 2 ═ 3 ═ 4 ═ 5 ─ 6 ─ 7 ─ 8, with a second line 9 ─ 2 ═ … ═ 5
  const lines = [
    [0, 1, 2, 3, 4, 5, 6, 7, 8],
    [9, 2, 3, 4, 5],
  ];
  const network = {
    stopCount: 10,
    firstCall: [0, 9, 14],
    callStop: lines.flat(),
    callLine: lines.flatMap((stops, line) => stops.map(() => line)),
  };
  expect([...findHubs(network)]).toEqual([1, 1, 1, 0, 0, 1, 1, 0, 1, 1]);
});
