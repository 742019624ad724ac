import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { differentPlans } from '../../bench/transit/compare.js';
import { Queries } from '../../bench/transit/setup.js';
import { hubhop } from '../support/data.js';
import { realData, scratchFolder } from '../support/folders.js';

const zips = (...names) => names.map((name) => realData(`gtfs/${name}.zip`));
const newYork = readdirSync(realData('gtfs/nyc')).map((file) => realData(`gtfs/nyc/${file}`));

test.each([
  ['Mannheim', zips('mannheim-rnv'), '2016-11-23', '20s'],
  [
    'Las Palmas with its streets',
    [...zips('las-palmas'), '--osm', realData('osm/las-palmas.osm.pbf')],
    '2015-12-17',
    '10s',
  ],
  ['Porto Alegre', zips('porto-alegre-eptc', 'porto-alegre-trensurb'), '2019-04-23', '10s'],
  ['Vilnius', zips('vilnius'), '2015-09-08', '10s'],
  ['Washington', zips('wmata-rail'), '2026-05-19', '10s'],
  ['Amtrak', zips('amtrak'), '2022-01-20', '10s'],
  ['Cairns', zips('cairns'), '2014-06-03', '10s'],
  ['BART', zips('bart-2019'), '2019-08-07', '10s'],
  ['Caltrain', zips('caltrain-2023'), '2023-11-07', '10s'],
  ['Redding', zips('redding-raba'), '2024-08-29', '10s'],
  ['Sound Transit', zips('sound-transit'), '2025-01-14', '10s'],
  ['Transcollines', zips('transcollines'), '2026-04-28', '10s'],
  ['Mexico City', zips('mexico-city'), '2018-01-30', '10s'],
  ['Manila', zips('manila'), '2014-03-04', undefined],
  ['New York', newYork, '2026-10-07', '30s'],
])('%s ingests and plans, and its tables agree with the search', async (_, inputs, date, budget) => {
  const data = scratchFolder();
  expect(await hubhop('ingest', ...inputs, '--no-tables', '--data', data)).toMatchObject({ status: 0 });
  if (budget)
    expect(await hubhop('tables', '--date', date, '--budget', budget, '--data', data)).toMatchObject({ status: 0 });

  const queries = new Queries(data, date);
  const { planner } = queries;
  const morning = queries
    .busy(100)
    .map((query) => ({ ...query, time: 1000 * (queries.midnight + 6 * 3600), details: true }));
  const planned = morning.filter((query) => planner.plan(query).itineraries.length > 0);
  expect(planned.length).toBeGreaterThan(10);
  for (const { legs } of planned.flatMap((query) => planner.plan(query).itineraries)) {
    expect(
      legs.filter(
        (leg, index) => leg.duration < 0 || leg.geometry.length < 2 || leg.startTime < legs[index - 1]?.endTime,
      ),
    ).toEqual([]);
  }
  const [{ from, to }] = planned;
  expect((await hubhop('plan', from, to, '--at', `${date}T06:00`, '--data', data)).stdout).toMatch(/towards/);

  if (budget) {
    const asked = queries.fromBuilt(1500).map((query, index) => ({ ...query, arriveBy: index % 3 === 0 }));
    expect(queries.covered(asked).length).toBeGreaterThan(asked.length / 2);
    expect(differentPlans(planner, asked)).toBe(0);
  }
  planner.close();
});
