import { type Command, InvalidArgumentError, Option } from 'commander';
import { counted } from '../../core/text.js';
import type { Tile } from '../../road/grid-maps/types.js';
import { addCommand, type CommonOptions, printNote, printResult } from '../command.js';

/** Some scenarios give lengths to two decimals. */
const TOLERANCE = 0.011;

interface GridOptions extends CommonOptions {
  scenario?: string;
  connectivity: '4' | '8';
  path?: boolean;
}

interface Answer {
  from: Tile;
  to: Tile;
  expected?: number;
  /** Infinity, and so null in JSON, if there is no path. */
  length: number;
  path?: Tile[] | null;
}

function addTile(text: string, earlier: Tile[] = []): Tile[] {
  const [, x, y] = /^(\d+)\s*,\s*(\d+)$/.exec(text.trim()) ?? [];
  if (x !== undefined) return [...earlier, { x: Number(x), y: Number(y) }];
  throw new InvalidArgumentError('Give a tile as x,y, counted from 0 at the top left.');
}

function describeAnswer({ from, to, length, path }: Answer): string {
  const tileText = ({ x, y }: Tile): string => `${x},${y}`;
  const figure = length === Infinity ? 'no path' : Number(length.toFixed(5));
  return `${tileText(from)} to ${tileText(to)}: ${figure}${path ? `, by ${path.map(tileText).join(' ')}` : ''}`;
}

async function answer(mapFile: string, tiles: Tile[], options: GridOptions): Promise<Answer[]> {
  const [{ readGridPlan, readScenario }, { GridRouter }] = await Promise.all([
    import('../../road/grid-maps/files.js'),
    import('../../road/grid-maps/grid-router.js'),
  ]);
  // The scenario is read before the tables are built, so that a bad one is refused at once.
  const plan = await readGridPlan(mapFile);
  const queries = options.scenario ? await readScenario(options.scenario, plan) : [{ from: tiles[0], to: tiles[1] }];
  const map = new GridRouter(plan, options.connectivity === '8');
  return queries.map((query) => ({
    ...query,
    length: map.length(query.from, query.to),
    ...(options.path && { path: map.path(query.from, query.to) ?? null }),
  }));
}

export function addGridCommand(road: Command): void {
  addCommand(road, 'grid <map>', 'print shortest path lengths on a Moving AI grid map')
    .argument('[tiles...]', 'the start and the goal, as x,y', addTile)
    .option('--scenario <file>', 'answer each query of a .scen file')
    .addOption(new Option('--connectivity <neighbours>', 'with 4, no diagonal moves').choices(['4', '8']).default('8'))
    .option('--path', 'print the tiles of each path too')
    .action(async (mapFile: string, tiles: Tile[], options: GridOptions, command: Command) => {
      if (tiles.length !== (options.scenario ? 0 : 2)) {
        command.error('error: give either two tiles or --scenario');
      }
      const answers = await answer(mapFile, tiles, options);
      printResult(options, answers, (all) => all.map(describeAnswer));
      const differing = answers.filter(({ length, expected = length }) => Math.abs(length - expected) > TOLERANCE);
      if (options.connectivity === '8' && differing.length > 0) {
        printNote(`The scenario gives another length for ${counted(differing.length, 'query', 'queries')}.`);
      }
    });
}
