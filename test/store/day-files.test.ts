import { readdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dateNumber } from '../../src/gtfs/calendar.js';
import { readKeptDay } from '../../src/store/day-files.js';
import { prune } from '../../src/store/prune.js';
import { Snapshot } from '../../src/store/snapshot.js';
import { Transit } from '../../src/store/transit.js';
import { addTables, publish } from '../support/data.js';
import { randomCity, writeCity } from '../support/random-city.js';

test('a kept day is the day as built, a damaged one is built again, and only the published snapshot keeps any', async () => {
  const city = randomCity(3);
  const dataDir = await publish(writeCity(city));
  const [snapshot, date] = [Snapshot.open(dataDir), dateNumber(city.date)];
  const built = new Transit(snapshot).day(date);
  const { walks } = new Transit(snapshot);
  await addTables(dataDir, [city.date]);
  expect(readKeptDay(snapshot, date, walks)).toEqual(built);

  const days = join(dataDir, 'days');
  truncateSync(join(days, readdirSync(days)[0]), 9000);
  expect(readKeptDay(snapshot, date, walks)).toBeUndefined();
  expect(new Transit(snapshot).day(date)).toEqual(built);
  await addTables(dataDir, [city.date]);
  await prune(dataDir);
  expect(readKeptDay(snapshot, date, walks)).toEqual(built);

  await publish(writeCity(city), { dataDir });
  await prune(dataDir);
  expect(readdirSync(days)).toEqual([]);
  snapshot.close();
});
