import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../src/core/random.js';
import { openPlanner } from '../../src/index.js';
import { qualifiedId } from '../../src/model/timetable.js';
import { realData, scratchFolder } from '../harness.js';

export const DATE = '2016-11-23';
const CLI = 'dist/cli/main.js';

/** A data folder of its own with Mannheim's timetable. HUBHOP_MANNHEIM may name one with the tables of DATE, to copy. */
export function mannheimData(withTables: boolean): string {
  const folder = scratchFolder();
  const run = (...words: string[]): unknown =>
    execFileSync(process.execPath, [CLI, ...words, '--data', folder], { stdio: 'ignore' });
  if (process.env.HUBHOP_MANNHEIM) cpSync(process.env.HUBHOP_MANNHEIM, folder, { recursive: true });
  else {
    run('ingest', realData('gtfs/mannheim-rnv.zip'), '--no-tables');
    if (withTables) run('tables', '--date', DATE);
  }
  return folder;
}

/** Requests for the Pareto set between random stops that have service, at random times from `firstHour` on. */
export async function planPaths(dataDir: string, count: number, firstHour: number, hours: number): Promise<string[]> {
  const planner = await openPlanner(dataDir);
  const { timetable } = planner.context.transit;
  const midnight = Date.parse(`${DATE}T00:00+01:00`) / 1000;
  const stops = [...new Set(planner.context.days.scheduled(midnight).day.network.callStop)];
  planner.close();
  const random = new Random(1);
  const place = (stop = random.pick(stops)): string =>
    qualifiedId(timetable, 'firstStop', stop, timetable.stops[stop].id);
  return Array.from({ length: count }, () => {
    const time = new Date(1000 * (midnight + 3600 * firstHour + random.below(3600 * hours))).toISOString();
    return `/api/v6/plan?fromPlace=${place()}&toPlace=${place()}&time=${time}&timetableView=false`;
  });
}

export interface Served {
  url: string;
  /** The value of a metric, by its name and labels. */
  metric(name: string): Promise<number>;
  stop(): Promise<unknown>;
}

/** Runs `hubhop serve` as an operator would, with its log going to a file. */
export async function serve(dataDir: string, ...words: string[]): Promise<Served> {
  const child = spawn(process.execPath, [CLI, 'serve', '--data', dataDir, '--port', '0', ...words], {
    stdio: ['ignore', openSync(join(scratchFolder(), 'log'), 'w'), 'pipe'],
  });
  process.once('exit', () => child.kill());
  const note = `${await once(child.stderr as NodeJS.ReadableStream, 'data')}`;
  const url = /http:\S+/.exec(note)?.[0];
  if (!url) throw new Error(note);
  return {
    url,
    metric: async (name) => {
      const lines = (await (await fetch(`${url}/metrics`)).text()).split('\n');
      return Number(lines.find((line) => line.startsWith(`${name} `))?.split(' ')[1]);
    },
    stop: () => {
      child.kill();
      return once(child, 'exit');
    },
  };
}
