import { fileURLToPath } from 'node:url';
import { type Command, Option } from 'commander';
import { addCommand, type CommonOptions, numberBetween, printNote } from './command.js';
import { runIngest } from './ingest.js';
import { printPlan } from './plan.js';
import { withPlanner } from './travel-options.js';

interface ServeFlags extends CommonOptions {
  port: number;
  host: string;
}

async function runServer({ data, port, host }: ServeFlags): Promise<void> {
  const { startServer } = await import('../server/serve.js');
  const server = await startServer(data, { port, host });
  printNote(`Serving on ${server.url}`);
}

async function runDemo(flags: ServeFlags): Promise<void> {
  const feeds = fileURLToPath(new URL('../../feeds/', import.meta.url));
  await runIngest([`${feeds}demo`], { ...flags, osm: `${feeds}demo.osm`, tables: true });
  printNote('');
  await withPlanner(flags, (planner, time) => printPlan(planner, 'Harbour Gate', 'Observatory', time, flags));
  printNote('');
  await runServer(flags);
}

function addServerOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--port <port>', 'the port, or 0 for any free one')
        .env('PORT')
        .default(8080)
        .argParser(numberBetween(0, 65535)),
    )
    .option('--host <host>', 'the address to listen on', '127.0.0.1');
}

export function addServeCommands(program: Command): void {
  addServerOptions(addCommand(program, 'serve', 'serve the API and the web page')).action(runServer);
  addServerOptions(addCommand(program, 'demo', 'ingest a fictional city, print a journey in it, and serve it')).action(
    (flags: ServeFlags, command: Command) =>
      // The demo must never replace the data in the usual folder.
      runDemo({ ...flags, data: command.getOptionValueSource('data') === 'cli' ? flags.data : 'hubhop-demo' }),
  );
}
