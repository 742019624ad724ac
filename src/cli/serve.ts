import { fileURLToPath } from 'node:url';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { RealtimeInput } from '../planner/realtime/types.js';
import type { ServerOptions } from '../server/runtime/settings.js';
import { contentSecurityPolicy } from '../server/web/policy.js';
import { addCommand, type CommonOptions, duration, list, numberBetween, printNote } from './command.js';
import { runIngest } from './ingest.js';
import { printPlan } from './plan.js';
import { addRealtimeOption } from './realtime.js';
import { withPlanner } from './travel-options.js';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];
const MAX_SECONDS = 86_400;

interface ServeFlags
  extends CommonOptions,
    Pick<ServerOptions, 'port' | 'host' | 'threads' | 'maxQueue' | 'cachedDays' | 'cors' | 'logLevel' | 'tileUrl'> {
  timeout?: number;
  heavyTimeout?: number;
  /** False after `--no-realtime`. */
  realtime?: RealtimeInput[] | false;
  realtimeInterval?: number;
  realtimeMaxAge?: number;
}

async function runServer(flags: ServeFlags): Promise<void> {
  const { startServer } = await import('../server/serve.js');
  const server = await startServer(flags.data, {
    ...flags,
    timeoutSeconds: flags.timeout,
    heavyTimeoutSeconds: flags.heavyTimeout,
    realtime: flags.realtime === false ? [] : flags.realtime,
    realtimeDefaults: { intervalSeconds: flags.realtimeInterval, maxAgeSeconds: flags.realtimeMaxAge },
  });
  // A second signal finds no listener, and ends the process at once.
  const stop = (): void => {
    process.off('SIGINT', stop).off('SIGTERM', stop);
    void server.close();
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  printNote(`Serving on ${server.url}`);
}

async function runDemo(flags: ServeFlags): Promise<void> {
  const { data, json } = flags;
  const feeds = fileURLToPath(new URL('../../feeds/', import.meta.url));
  await runIngest([`${feeds}demo`], { data, json, osm: `${feeds}demo.osm`, tables: true });
  printNote('');
  await withPlanner({ data }, (planner, time) =>
    printPlan(planner, 'Harbour Gate', 'Observatory', time, { data, json }),
  );
  printNote('');
  await runServer(flags);
}

/** A duration in which a bare number is seconds, as these are short. */
function secondsFrom(least: number): (text: string) => number {
  return (text) => numberBetween(least, MAX_SECONDS, 'number')(/^[\d.]+$/.test(text) ? text : `${duration(text)}`);
}

function origins(text: string, earlier: string[] = []): string[] {
  return list(text, earlier).map((item) => {
    const origin = item === '*' ? item : URL.canParse(item) ? new URL(item).origin : 'null';
    if (origin === 'null') throw new InvalidArgumentError('Give origins such as https://example.org, or *.');
    return origin;
  });
}

/** Refuses a bad URL before any thread starts. */
function tileTemplate(text: string): string {
  contentSecurityPolicy(text);
  return text;
}

function addServerOptions(command: Command, logLevel: string): Command {
  return addRealtimeOption(command)
    .option('--no-realtime', 'do not poll the sources that the ingest configuration names')
    .option('--realtime-interval <seconds>', 'between polls (default: 30, and 2 for a file)', secondsFrom(0.1))
    .option('--realtime-max-age <seconds>', 'an older message is stale (default: 600)', secondsFrom(1))
    .addOption(
      new Option('--port <port>', 'the port, or 0 for any free one')
        .env('PORT')
        .default(8080)
        .argParser(numberBetween(0, 65535)),
    )
    .option('--host <host>', 'the address to listen on', '127.0.0.1')
    .option('--threads <count>', 'threads for light requests (default: one for each core)', numberBetween(1, 256))
    .option('--max-queue <count>', 'requests that may wait before 503 (default: 512)', numberBetween(1, 100_000))
    .option('--timeout <seconds>', 'for a light request (default: 10)', secondsFrom(0.1))
    .option('--heavy-timeout <seconds>', 'for a matrix, a via search and the like (default: 120)', secondsFrom(0.1))
    .option('--cached-days <count>', 'days that each thread keeps (default: 8)', numberBetween(2, 1000))
    .option('--cors <origins>', 'the sites whose pages may call the API, or * (default: none)', origins)
    .option('--tile-url <url>', "a background for the web page's map, with {z}, {x} and {y}", tileTemplate)
    .addOption(new Option('--log-level <level>', 'of the JSON log').choices(LOG_LEVELS).default(logLevel));
}

export function addServeCommands(program: Command): void {
  addServerOptions(addCommand(program, 'serve', 'serve the API and the web page'), 'info').action(runServer);
  addServerOptions(
    addCommand(program, 'demo', 'ingest a fictional city, print a journey in it, and serve it'),
    'warn',
  ).action((flags: ServeFlags, command: Command) =>
    // The demo must never replace the data in the usual folder.
    runDemo({ ...flags, data: command.getOptionValueSource('data') === 'cli' ? flags.data : 'hubhop-demo' }),
  );
}
