import { Argument, type Command, InvalidArgumentError } from 'commander';
import { HubhopError } from '../../core/errors.js';
import type { Closure, ClosureRequest } from '../../road/closures/types.js';
import { PROFILES, type Profile } from '../../road/map/network.js';
import { DEFAULT_RADIUS_METRES, type NodePlace } from '../../road/types.js';
import { addCommand, type CommonOptions, numberBetween, printResult } from '../command.js';
import { addPlace, withRoads } from './options.js';

interface CloseOptions extends CommonOptions {
  way?: number;
  slow?: number;
  heading?: number;
  profile?: Profile[];
  radius: number;
  note?: string;
}

function addProfiles(text: string, earlier: Profile[] = []): Profile[] {
  const named = text.split(',').map((name) => name.trim() as Profile);
  if (named.every((name) => PROFILES.includes(name))) return [...earlier, ...named];
  throw new InvalidArgumentError(`Allowed choices are ${PROFILES.join(', ')}.`);
}

function toRequest(places: NodePlace[], { way, slow, heading, profile, radius, note }: CloseOptions): ClosureRequest {
  const request = { way, slowdown: slow, profiles: profile, note };
  const [place] = places;
  if (places.length === 1 && typeof place !== 'number') {
    const bearing = heading === undefined ? undefined : { degrees: heading, range: 60 };
    return { ...request, place: { ...place, radius, bearing } };
  }
  if (heading !== undefined) throw new HubhopError('bad-request', '--heading goes with a place.');
  if (places.every((own) => typeof own === 'number'))
    return places.length > 0 ? { ...request, nodes: places } : request;
  throw new HubhopError('bad-request', 'A closure takes one place: close each stretch of road on its own.');
}

function describeClosure({ id, road, slowdown, profiles, note, applies, mapVersion }: Closure): string {
  const state = slowdown === null ? 'closed' : `${slowdown} times as slow`;
  const remarks = [note, applies ? '' : `not in force: it is for map version ${mapVersion}`].filter(Boolean);
  return [`${id}  ${road}: ${state}${profiles.length > 0 ? ` for ${profiles.join(', ')}` : ''}`, ...remarks].join('; ');
}

export function addClosureCommands(road: Command): void {
  addCommand(road, 'close', 'close or slow down a road until the closure is lifted')
    .addArgument(new Argument('[place...]', 'lat,lon on the road, or node ids in a DIMACS graph').argParser(addPlace))
    .option('--way <id>', 'a whole OSM way, in place of the stretch at a place', numberBetween(-(2 ** 53), 2 ** 53))
    .option('--slow <factor>', 'keep it open, but this many times as slow', numberBetween(1, 1000, 'number'))
    .option(
      '--heading <degrees>',
      'only the direction that heads this way at the place',
      numberBetween(0, 360, 'number'),
    )
    .option('--profile <profiles>', 'for whom: car, bike, foot (default: all, or car with --slow)', addProfiles)
    .option('--radius <metres>', 'how far the place may be from its road', numberBetween(0, 1e7), DEFAULT_RADIUS_METRES)
    .option('--note <text>', 'why, for the list of closures')
    .action((places: NodePlace[], options: CloseOptions, command: Command) => {
      if ((places.length === 0) === (options.way === undefined)) {
        command.error('error: name the road by either a place or --way');
      }
      return withRoads(options.data, async (roads) =>
        printResult(options, await roads.addClosure(toRequest(places, options)), (closure) => [
          describeClosure(closure),
        ]),
      );
    });

  addCommand(road, 'closures', 'list the closures and slowdowns').action((options: CommonOptions) =>
    withRoads(options.data, (roads) =>
      printResult(options, roads.closures(), (all) =>
        all.length > 0 ? all.map(describeClosure) : ['No road is closed.'],
      ),
    ),
  );

  addCommand(road, 'lift [ids...]', 'lift closures and slowdowns')
    .option('--all', 'lift every one')
    .action((ids: string[], options: CommonOptions & { all?: boolean }, command: Command) => {
      if ((ids.length === 0) === !options.all) command.error('error: give either ids or --all');
      return withRoads(options.data, (roads) => {
        const lifted = options.all ? roads.closures().map(({ id }) => id) : [...new Set(ids)];
        for (const id of lifted) roads.liftClosure(id);
        printResult(options, { lifted }, () => [
          lifted.length > 0 ? `Lifted ${lifted.join(', ')}.` : 'No road is closed.',
        ]);
      });
    });
}
