// Preferences and via stops against the plain search, on Mannheim and on feeds that have fares.
import { join } from 'node:path';
import { Random } from '../../src/core/random.js';
import { HubhopError, openPlanner, type Planner, type PlanQuery } from '../../src/index.js';
import { ingest } from '../../src/ingest/ingest.js';
import { qualifiedId } from '../../src/model/timetable.js';
import { figure, heading, race, realData, row, scratchFolder } from '../harness.js';

const QUERIES = 100;
const TARGET = 20;
const FEEDS = [
  {
    name: 'Mannheim (no fares)',
    path: realData('gtfs/mannheim-rnv.zip'),
    morning: '2016-11-23T07:00+01:00',
    hasTarget: true,
  },
  { name: 'BART (Fares v1, zones)', path: realData('gtfs/bart-2019.zip'), morning: '2019-08-07T07:00-07:00' },
  {
    name: 'Sound Transit (Fares v2 and v1)',
    path: realData('gtfs/sound-transit.zip'),
    morning: '2025-01-14T07:00-08:00',
  },
  { name: 'The demo city (Fares v1, time limits)', path: 'feeds/demo', morning: '2025-06-11T07:00+02:00' },
];

type Query = PlanQuery & { third: string };

/** Between random served stops, in the twelve hours from `start`. */
function randomQueries(planner: Planner, start: number): Query[] {
  const { timetable } = planner.context.transit;
  const served = [...new Set(planner.context.days.scheduled(start / 1000).day.network.callStop)];
  const ids = served.map((stop) => qualifiedId(timetable, 'firstStop', stop, timetable.stops[stop].id));
  const random = new Random(1);
  return Array.from({ length: QUERIES }, () => ({
    from: random.pick(ids),
    to: random.pick(ids),
    third: random.pick(ids),
    time: start + 60_000 * random.below(720),
    engine: 'search',
  }));
}

for (const { name, path, morning, hasTarget } of FEEDS) {
  const data = join(scratchFolder(), 'data');
  await ingest(data, { feeds: [path] });
  const planner = await openPlanner(data);
  const queries = randomQueries(planner, Date.parse(morning));
  const refused = new Set<string>();
  const plan = (query: PlanQuery): void => {
    try {
      planner.plan(query);
    } catch (error) {
      if (!(error instanceof HubhopError && error.code === 'limit')) throw error;
      refused.add(JSON.stringify(query));
    }
  };

  heading(`Preferences on ${name}`);
  for (const arriveBy of [false, true]) {
    const { plain, ...others } = race(queries, {
      plain: (query) => plan({ ...query, arriveBy }),
      cheapest: (query) => plan({ ...query, arriveBy, preference: 'cheapest' }),
      'least-walking': (query) => plan({ ...query, arriveBy, preference: 'least-walking' }),
      'one via stop': (query) => plan({ ...query, arriveBy, via: [query.third] }),
    });
    const direction = arriveBy ? 'arrive-by' : 'depart-at';
    row(`Plain search, ${direction}`, `${figure(plain)} µs`);
    for (const [method, time] of Object.entries(others)) {
      const target: [string?, boolean?] =
        hasTarget && method !== 'one via stop' ? [`${TARGET}×`, time <= TARGET * plain] : [];
      row(`${method}, ${direction}`, `${figure(time)} µs, ${figure(time / plain)}×`, ...target);
    }
  }
  row('Refused for effort', `${refused.size} of ${8 * QUERIES}`);
  planner.close();
}
