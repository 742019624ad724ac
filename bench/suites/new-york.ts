// The nine New York feeds on 2026-10-07 with the default settings. A complete build takes hours: HUBHOP_BUDGET (such as
// 10m) stops it sooner, and the queries then start at the origins that were built.
import { readdirSync } from 'node:fs';
import { figure, heading, realData, row, scratchFolder } from '../harness.js';
import { differentPlans } from '../transit/compare.js';
import { againstSearch, buildTables, planProcessSeconds } from '../transit/rows.js';
import { hubhop, Queries } from '../transit/setup.js';

const DATE = '2026-10-07';
const data = scratchFolder();
hubhop(
  'ingest',
  ...readdirSync(realData('gtfs/nyc')).map((name) => realData(`gtfs/nyc/${name}`)),
  '--no-tables',
  '--data',
  data,
);
const {
  builtOrigins = 0,
  origins,
  bytes = 0,
  seconds,
  cpuSeconds,
  megabytes,
} = buildTables(data, DATE, process.env.HUBHOP_BUDGET);

heading(`New York, with tables for ${builtOrigins} of ${origins} origins`);
row(
  'Table build',
  `${figure(seconds)} s, ${figure(cpuSeconds / builtOrigins)} core-seconds an origin`,
  '0.4 core-seconds',
  cpuSeconds <= 0.4 * builtOrigins,
);
const isSmall = bytes <= 2e9 && megabytes <= 8000;
row(
  'Tables',
  `${figure(bytes / 1e6)} MB stored, built in ${figure(megabytes)} MB`,
  '2 GB, built in 8 GB',
  builtOrigins === origins ? isSmall : undefined,
);

const queries = new Queries(data, DATE);
const { planner } = queries;
const all = queries.fromBuilt(20_000);
const covered = queries.covered(all);
row(
  'Random pairs answered from the tables',
  `${figure((100 * covered.length) / all.length)}%`,
  '95%',
  covered.length >= 0.95 * all.length,
);
const differences = differentPlans(planner, all);
row('Tables against search, 20,000 queries', `${differences} differ`, 'no difference', differences === 0);
const { asked, search, text } = againstSearch(covered, 500, (query) => planner.arrivals(query));
row(
  '`arrivals` from the tables, against search',
  text,
  '50×, and a search in about 3 ms',
  search >= 50 * asked && search <= 3600,
);
const processSeconds = planProcessSeconds(data, queries);
row('`hubhop plan` as a whole process', `${figure(processSeconds)} s`, '1.5 s', processSeconds <= 1.5);
