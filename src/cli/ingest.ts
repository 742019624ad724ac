import { type Command, InvalidArgumentError } from 'commander';
import { spokenDuration } from '../core/text.js';
import { dateNumber, isoDate } from '../gtfs/calendar.js';
import { describeReport } from '../gtfs/report.js';
import type { TableProgress, TableResult } from '../ingest/build-tables.js';
import type { ImportOptions } from '../road/import-map.js';
import { describeMap } from '../road/stored.js';
import { addCommand, type CommonOptions, duration, numberBetween, printNote, printResult } from './command.js';

const DEFAULT_BUDGET_SECONDS = 1800;

interface TableFlags extends CommonOptions {
  date?: number;
  days?: number;
  budget?: number;
  grid?: number;
}

export interface IngestFlags extends TableFlags {
  osm?: string;
  roadMethod?: ImportOptions['method'];
  coordinates?: string;
  tables: boolean;
  strict?: boolean;
}

function date(text: string): number {
  if (Number.isNaN(dateNumber(text))) throw new InvalidArgumentError('Give a date as YYYY-MM-DD.');
  return dateNumber(text);
}

function progressPrinter(): (progress: TableProgress) => void {
  let next = 0;
  return ({ date, builtOrigins, origins, secondsLeft }) => {
    if (performance.now() < next) return;
    next = performance.now() + 5000;
    printNote(`Tables for ${date}: ${builtOrigins} of ${origins} origins, about ${spokenDuration(secondsLeft)} left`);
  };
}

function describeTables(results: TableResult[]): string[] {
  return results.map(({ date, state, builtOrigins, origins, bytes = 0, seconds }) => {
    const words = {
      built: `built in ${spokenDuration(seconds)}, ${Math.ceil(bytes / 1e6)} MB`,
      shared: 'already built for the same timetable',
      partial: `${builtOrigins} of ${origins} origins when the budget ended; run "hubhop tables --date ${date}" to resume`,
      'not-started': 'not started, as the budget had ended',
      'no-service': 'none needed, as nothing runs',
    };
    return `Tables for ${date}: ${words[state]}`;
  });
}

async function makeTables(flags: TableFlags, days: number): Promise<TableResult[]> {
  const [{ Snapshot }, { Transit }, { buildTables }, { dateAt }] = await Promise.all([
    import('../store/snapshot.js'),
    import('../store/transit.js'),
    import('../ingest/build-tables.js'),
    import('../model/clock.js'),
  ]);
  const transit = new Transit(Snapshot.open(flags.data));
  const first = flags.date ?? dateAt(Date.now() / 1000, transit.timetable.timezone);
  const dates = Array.from({ length: days }, (_, day) => first + day);
  return buildTables(transit, dates, {
    budgetSeconds: flags.budget ?? DEFAULT_BUDGET_SECONDS,
    gridSize: flags.grid,
    onProgress: progressPrinter(),
  });
}

export async function runIngest(feeds: string[], flags: IngestFlags): Promise<void> {
  const { ingest } = await import('../ingest/ingest.js');
  const map = flags.osm ? { path: flags.osm, method: flags.roadMethod, coordinates: flags.coordinates } : undefined;
  const result = await ingest(flags.data, { feeds, map, strict: flags.strict, onProgress: printNote });
  const tables = flags.tables && feeds.length > 0 ? await makeTables(flags, 2) : [];
  const today = isoDate(Math.floor(Date.now() / 86_400_000));
  printResult(flags, { ...result, tables }, () => [
    ...result.reports.flatMap((report) => describeReport(report, today)),
    ...(result.map ? describeMap(result.map) : []),
    ...describeTables(tables),
  ]);
}

function addTableOptions(command: Command): Command {
  return command
    .option('--budget <duration>', 'stop building tables after this long (default: 30m)', duration)
    .option('--grid <size>', 'columns and rows of the grid (default: automatic)', numberBetween(1, 32));
}

export function addIngestCommands(program: Command): void {
  addTableOptions(
    addCommand(
      program,
      'ingest [feeds...]',
      'read feeds and a map, publish them, and build the tables for today and tomorrow',
    ),
  )
    .option('--osm <file>', 'a street map: OSM PBF or XML, or a DIMACS graph')
    .option('--road-method <name>', 'how the road engine chooses transit nodes')
    .option('--coordinates <file>', 'the .co file of a DIMACS graph')
    .option('--no-tables', 'publish without building tables')
    .option('--strict', 'fail on any problem in a feed')
    .action((feeds: string[], flags: IngestFlags, command: Command) =>
      feeds.length > 0 || flags.osm ? runIngest(feeds, flags) : command.error('error: name a feed or a map'),
    );

  addTableOptions(addCommand(program, 'tables', 'build or resume the tables of some dates'))
    .option('--date <date>', 'the first date, as YYYY-MM-DD (default: today)', date)
    .option('--days <count>', 'how many dates (default: 1)', numberBetween(1, 366))
    .action(async (flags: TableFlags) => printResult(flags, await makeTables(flags, flags.days ?? 1), describeTables));
}
