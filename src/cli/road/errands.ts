import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ErrandRoute } from '../../road/errands/types.js';
import type { Metric } from '../../road/map/network.js';
import type { NodePlace } from '../../road/types.js';
import { printResult } from '../command.js';
import { describeRoute } from './describe.js';
import { addPlace, addPlacesCommand, metricOption, onStreets, type PlaceOptions, withRoads } from './options.js';
import { placeText } from './places.js';

type Pair = [before: string, after: string];

interface ErrandOptions extends PlaceOptions {
  metric: Metric;
  visit: string[];
  order: 'fixed' | 'free';
  before?: Pair[];
}

function addKinds(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((kind) => kind.trim().toLowerCase())];
}

function addPair(text: string, earlier: Pair[] = []): Pair[] {
  const kinds = addKinds(text);
  if (kinds.length === 2) return [...earlier, [kinds[0], kinds[1]]];
  throw new InvalidArgumentError('Give two kinds, as in atm,bakery.');
}

function describeErrands(route: ErrandRoute | null): string[] {
  if (!route) return ['No route calls at all of these kinds of place.'];
  const [total, ...steps] = describeRoute(route);
  const stops = route.stops.map(
    (stop, index) => `${index + 1}. ${stop.kind}: ${stop.name || 'unnamed'} at ${placeText(stop)}`,
  );
  return [total, ...stops, ...steps];
}

export function addErrandsCommand(road: Command): void {
  addPlacesCommand(road, 'errands', 'print the best route that calls at one place of each kind')
    .argument('<places...>', 'the start and, unless it is a round trip, the end: lat,lon', addPlace)
    .requiredOption('--visit <kinds>', 'kinds of place, as in atm,bakery,fuel', addKinds)
    .addOption(
      new Option('--order <order>', 'as listed, or whichever is best').choices(['fixed', 'free']).default('fixed'),
    )
    .addOption(
      new Option('--before <kind,kind>', 'the first before the second, and the rest in any order (repeatable)')
        .argParser(addPair)
        .conflicts('order'),
    )
    .addOption(metricOption())
    .action((places: NodePlace[], options: ErrandOptions, command: Command) => {
      if (places.length > 2) command.error('error: errands take a start and at most one end');
      const { profile, metric, visit: kinds, before, order } = options;
      const [from, to] = onStreets(places, options);
      return withRoads(options.data, async (roads) => {
        const route = await roads.errands({ from, to, kinds, order: before ?? order, profile, metric, steps: true });
        printResult(options, route ?? null, describeErrands);
      });
    });
}
