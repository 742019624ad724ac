// Whole `hubhop ingest --no-tables` processes: their time, and the peak memory of all their threads together.
import { appendFileSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import type { FeedReport } from '../../src/gtfs/report.js';
import { figure, heading, realData, row, scratchFolder } from '../harness.js';
import { hubhop, type Usage } from '../transit/setup.js';

function ingest(feeds: string[], dataDir = scratchFolder()): Usage & { stopTimes: number } {
  const { stdout, ...usage } = hubhop('ingest', ...feeds, '--data', dataDir, '--no-tables', '--json');
  const reports: FeedReport[] = JSON.parse(stdout).reports;
  return { ...usage, stopTimes: reports.reduce((sum, { counts }) => sum + counts.stopTimes, 0) };
}

function describe({ seconds, cpuSeconds, megabytes }: Usage): string {
  return `${figure(seconds)} s (${figure(cpuSeconds)} s of CPU), ${figure(megabytes)} MB`;
}

const ID_COLUMN = /^(stop_id|from_stop_id|to_stop_id|parent_station|route_id|trip_id|shape_id|block_id)$/;

/** One feed that holds a city several times over, each copy with its own ids and a degree further east. */
function multiplied(zip: string, copies: number): string {
  const folder = join(scratchFolder(), 'copies');
  mkdirSync(folder);
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(zip)))) {
    const [header, ...rows] = strFromU8(bytes)
      .split(/\r?\n/)
      .filter((line) => line !== '')
      .map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
    const columns = header.map((cell) => cell.replaceAll('"', ''));
    const moved = (cell: string, column: number, copy: number): string => {
      const value = cell.replaceAll('"', '');
      if (value !== '' && ID_COLUMN.test(columns[column])) return `"${copy}-${value}"`;
      return value !== '' && columns[column].endsWith('_lon') ? (Number(value) + copy).toFixed(7) : cell;
    };
    appendFileSync(join(folder, name), `${header}\n`);
    for (let copy = 0; copy < (columns.some((column) => ID_COLUMN.test(column)) ? copies : 1); copy++) {
      const lines = rows.map((cells) => `${cells.map((cell, column) => moved(cell, column, copy))}\n`);
      appendFileSync(join(folder, name), lines.join(''));
    }
  }
  return folder;
}

const mannheim = realData('gtfs/mannheim-rnv.zip');
heading('Ingest without tables');
const one = ingest([mannheim]);
row(`Mannheim, ${figure(one.stopTimes)} stop times`, describe(one), '5 s', one.seconds <= 5);

const feeds = readdirSync(realData('gtfs/nyc')).map((name) => realData(`gtfs/nyc/${name}`));
const dataDir = scratchFolder();
const all = ingest(feeds, dataDir);
const isMet = all.seconds <= 60 && all.megabytes <= 2000;
row(`New York, ${feeds.length} feeds, ${figure(all.stopTimes)} stop times`, describe(all), '60 s, 2 GB', isMet);
row('New York again, unchanged', describe(ingest(feeds, dataDir)));

heading('Growth: one generated feed that holds Mannheim several times');
const [base, ...larger] = [1, 2, 5, 10].map((copies) => ({ copies, ...ingest([multiplied(mannheim, copies)]) }));
row(`1×, ${figure(base.stopTimes)} stop times`, describe(base));
for (const usage of larger) {
  const { copies, stopTimes } = usage;
  if (stopTimes !== copies * base.stopTimes) throw new Error(`${copies} copies have ${stopTimes} stop times.`);
  const [time, memory] = [usage.cpuSeconds / base.cpuSeconds, usage.megabytes / base.megabytes];
  const ratios = `${figure(time)}× the CPU time, ${figure(memory)}× the memory`;
  row(`${copies}×`, `${describe(usage)}: ${ratios}`, `at most ${copies}×`, Math.max(time, memory) <= copies);
}
// A process's fixed costs flatter the ratios above. What each further copy adds has none of them.
const [, five, ten] = larger;
const added = (from: typeof base, to: typeof base): number =>
  (to.cpuSeconds - from.cpuSeconds) / (to.copies - from.copies);
const [early, late] = [added(base, five), added(five, ten)];
row(
  'CPU time for each further copy, from 1× to 5× and from 5× to 10×',
  `${figure(early)} s and ${figure(late)} s`,
  'within 1.5×',
  late <= 1.5 * early,
);
