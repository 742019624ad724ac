import { readdirSync, readFileSync } from 'node:fs';
import { DateTime } from 'luxon';
import { expect, test } from 'vitest';
import { openPlanner } from '../../src/index.js';
import { addTables, publish } from '../support/data.js';

test.each(readdirSync('test/cases'))('%s', async (name) => {
  const folder = `test/cases/${name}`;
  const { queries } = JSON.parse(readFileSync(`${folder}/expected.json`, 'utf8'));
  const feeds = readdirSync(folder).filter((entry) => entry !== 'expected.json');
  const data = await publish(feeds.map((feed) => `${folder}/${feed}`));
  const planner = await openPlanner(data);
  const engines = () =>
    queries.map(({ from, to, time, journeys }) => {
      const query = { from, to, time: new Date(time) };
      const expected = journeys.map(({ transfers, arrives }) => ({ transfers, time: Date.parse(arrives) }));
      const { engine, itineraries } = planner.plan(query);
      expect(itineraries.map(({ transfers, endTime }) => ({ transfers, time: endTime }))).toEqual(expected);
      expect(planner.arrivals(query)).toEqual({ engine, arrivals: expected });
      return engine;
    });

  expect(engines()).not.toContain('tables');
  const dates = queries.map(({ time }) => DateTime.fromISO(time, { zone: planner.timezone }).toISODate());
  await addTables(data, [...new Set(dates)], { gridSize: 8 });
  expect(planner.refresh()).toBe(true);
  expect(engines()).toContain('tables');
});
