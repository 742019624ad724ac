// The amounts are those in the feeds' own fare files.
import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { openPlanner } from '../../src/index.js';
import { publish } from '../support/data.js';
import { realData } from '../support/folders.js';

async function open(name, time) {
  const path = realData(`gtfs/${name}.zip`);
  const files = unzipSync(readFileSync(path), { filter: (file) => /^(fare|stop_areas|stops)/.test(file.name) });
  const planner = await openPlanner(await publish([path]));
  return {
    plan: (from, to, more) => planner.plan({ from, to, time: Date.parse(time), details: true, ...more }).itineraries,
    /** Without the header. The columns that are read come before any quoted one. */
    rows: (file) =>
      strFromU8(files[file])
        .trim()
        .split(/\r?\n/)
        .slice(1)
        .map((line) => line.split(',')),
  };
}

const ridesOf = ({ legs }) => legs.filter((leg) => leg.trip);
const bare = ({ id }) => id.slice(id.indexOf(':') + 1);

test.each([
  ['bart-2019', '2019-08-07T08:00-07:00', 'RICH', 'DUBL', 5.95],
  ['caltrain-2023', '2023-11-07T08:00-08:00', '70012', '70262', 10.5],
])('%s charges by the zones of the first and the last stop, across changes', async (name, time, from, to, amount) => {
  const { plan, rows } = await open(name, time);
  expect(plan(from, to)[0].fare).toMatchObject({ amount, currency: 'USD' });

  const prices = new Map(rows('fare_attributes.txt').map(([id, price]) => [id, Number(price)]));
  const table = new Map(
    rows('fare_rules.txt').map(([id, , origin, destination]) => [`${origin} ${destination}`, prices.get(id)]),
  );
  const zones = new Map(rows('stops.txt').map((row) => [row[0], row.find((cell) => table.has(`${cell} ${cell}`))]));
  const stops = [...zones.keys()].filter((stop) => zones.get(stop));
  const random = new Random(1);
  const itineraries = Array.from({ length: 60 }, () => plan(random.pick(stops), random.pick(stops))).flat();
  const single = itineraries.filter(({ fare }) => fare.tickets.length === 1);
  expect(single.length).toBeGreaterThan(Math.max(30, 0.8 * itineraries.length));
  expect(single.some(({ transfers }) => transfers > 0)).toBe(true);
  for (const itinerary of single) {
    const rides = ridesOf(itinerary);
    expect(itinerary.fare.amount).toBe(
      table.get(`${zones.get(bare(rides[0].from))} ${zones.get(bare(rides.at(-1).to))}`),
    );
  }
});

test('Sound Transit: the adult fare by default, concessions by medium, and Fares v1 where v2 has no adult fare', async () => {
  const { plan } = await open('sound-transit', '2025-01-14T15:00-08:00');
  const amount = (from, to, more) => plan(from, to, more)[0].fare.amount;
  expect(amount('C03', 'C37')).toBe(3);
  expect(amount('C03', 'C37', { preference: 'cheapest' })).toBe(3);
  expect(amount('C03', 'C37', { fareMedium: 'orca_lift' })).toBe(1);
  expect(amount('C03', 'C37', { fareMedium: 'orca_youth' })).toBe(0);
  expect(amount('T01', 'T09')).toBe(2);
  expect(amount('S_KS', 'S_TD')).toBe(5.25);
  expect(amount('S_KS', 'T09')).toBe(7.25);
  expect(amount('S_KS', 'T09', { fareMedium: 'orca_lift' })).toBe(1);
});

test('Transcollines charges by areas', async () => {
  const { plan, rows } = await open('transcollines', '2026-04-28T05:00-04:00');
  const areas = new Map(rows('stop_areas.txt').map(([area, stop]) => [stop, area]));
  const stopsIn = (area) => [...areas.keys()].filter((stop) => areas.get(stop) === area);
  const random = new Random(1);
  for (const [from, to, amount] of [
    ['COL', 'GAT', 5],
    ['PNT', 'GAT', 20],
    ['PNT', 'PNT', 5],
    ['GAT', 'COL', 5],
  ]) {
    const itineraries = Array.from({ length: 80 }, () =>
      plan(random.pick(stopsIn(from)), random.pick(stopsIn(to)), { maxTransfers: 0 }),
    )
      .flat()
      .filter(
        (itinerary) =>
          areas.get(bare(ridesOf(itinerary)[0].from)) === from && areas.get(bare(ridesOf(itinerary).at(-1).to)) === to,
      );
    expect(new Set(itineraries.map(({ fare }) => fare?.amount)), `${from} ${to}`).toEqual(new Set([amount]));
  }
});
