// Grid maps from the Moving AI benchmarks, on the queries of their scenarios.
import { percent } from '../../src/cli/road/describe.js';
import { accessNodesPerNode, bytesIn } from '../../src/road/compare.js';
import { readGridPlan } from '../../src/road/grid-maps/files.js';
import { GridRouter } from '../../src/road/grid-maps/grid-router.js';
import { isLocal } from '../../src/road/transit-nodes/locality.js';
import { plainGridSearch } from '../../test/road/grids.js';
import { figure, heading, printTable, realData, row } from '../harness.js';
import { cpuMicros, cpuTimed } from '../road/measures.js';

const rows = [];
const ties = [];
for (const name of ['den520d', 'AR0602SR', '16room_000', 'maze512-8-0']) {
  const plan = await readGridPlan(realData(`grids/${name}.map`));
  for (const neighbours of [8, 4]) {
    const { result: map, seconds } = cpuTimed(() => new GridRouter(plan, neighbours === 8));
    const queries = await map.readScenario(realData(`grids/${name}.map.scen`));
    const far = queries.filter(({ from, to }) => !isLocal(map.level, map.tiles.at(from), map.tiles.at(to)));
    const sample = far.filter((_, index) => index % Math.ceil(far.length / 100) === 0);
    const aStar = plainGridSearch(plan, neighbours === 8);
    if (sample.some(({ from, to }) => Math.abs(aStar(from, to) - map.length(from, to)) > 1e-4)) {
      throw new Error(`A length on ${name} is wrong.`);
    }
    const micros = cpuMicros(far, ({ from, to }) => map.length(from, to), 20);
    const firstMoves = Array.from(map.tiles.corners.keys(), (corner) => map.firstMoves.row(corner));
    rows.push({
      Map: `${name}, ${neighbours}`,
      'Build, s': seconds,
      'Tables, MB': bytesIn({ ...map.level, backward: null }) / 2 ** 20,
      'Path database, MB': bytesIn(firstMoves) / 2 ** 20,
      'Non-local': percent(far.length / queries.length),
      'Length, µs': micros,
      'Against A*': cpuMicros(sample, ({ from, to }) => aStar(from, to), 2) / micros,
      'Path, µs': cpuMicros(sample, ({ from, to }) => map.path(from, to)),
    });
    const [tied, untied] = [new GridRouter(plan, neighbours === 8, false).level, map.level];
    const saved = (before: number, after: number): string => percent(1 - after / before);
    ties.push({
      Map: `${name}, ${neighbours}`,
      'Fewer transit nodes': saved(tied.nodes.length, untied.nodes.length),
      'Fewer access nodes': saved(accessNodesPerNode(tied), accessNodesPerNode(untied)),
    });
  }
}
printTable('Grid maps with 8 and 4 neighbours (queries are the non-local ones)', rows);
printTable('What breaking ties saves', ties);
heading('Beside the thesis');
const least = Math.min(...rows.map((own) => own['Against A*']));
row(
  'Non-local length against A*, on the worst map',
  `${figure(least)}×`,
  'at least 100× (Antsfeld: up to 10,000)',
  least >= 100,
);
