// Every road method on porto-portugal by car, beside the figures of the papers that they come from.
import { percent } from '../../src/cli/road/describe.js';
import { accessNodesPerNode, bytesIn, routerFor } from '../../src/road/compare.js';
import type { Router } from '../../src/road/graph/graph.js';
import { buildHierarchy } from '../../src/road/hierarchy/contract.js';
import { HierarchyRouter } from '../../src/road/hierarchy/router.js';
import { type Network, weighted } from '../../src/road/map/network.js';
import { buildSpeedUp } from '../../src/road/preprocess.js';
import { AStarRouter } from '../../src/road/searches/a-star.js';
import { BidirectionalRouter } from '../../src/road/searches/bidirectional.js';
import { DijkstraRouter } from '../../src/road/searches/dijkstra.js';
import { KEYS } from '../../src/road/stored.js';
import { TransitRouter } from '../../src/road/transit-nodes/router.js';
import { figure, heading, printTable, row } from '../harness.js';
import {
  checkAnswers,
  costTime,
  cpuMicros,
  cpuTimed,
  importedMap,
  nonLocal,
  type Pair,
  randomPairs,
} from '../road/measures.js';

const snapshot = await importedMap('porto-portugal');
const network = weighted(snapshot.read<Network>(KEYS.network('car')), 'time');
snapshot.close();
const { nodeCount } = network.graph;
const manyPairs = randomPairs(nodeCount, 200_000);
const [fewPairs, pairs] = [100, 5000].map((count) => manyPairs.slice(0, count));

function methodRow(name: string, router: Router, sample: Pair[], built?: { result: unknown; seconds: number }) {
  return {
    Method: name,
    'Build, s': built?.seconds ?? 0,
    'Bytes a node': bytesIn(built?.result) / nodeCount,
    'Distance, µs': costTime(router, sample),
    'Path, µs': cpuMicros(sample.slice(0, 2000), ({ from, to }) => router.path(from, to)),
  };
}

const dijkstra = new DijkstraRouter(network);
const hierarchy = cpuTimed(() => buildHierarchy(network));
const local = new HierarchyRouter(hierarchy.result);
checkAnswers(dijkstra, { local }, fewPairs);
const methods = [
  methodRow('dijkstra', dijkstra, fewPairs),
  methodRow('bidirectional', new BidirectionalRouter(network), fewPairs),
  methodRow('a-star', new AStarRouter(network), fewPairs),
  methodRow('none', local, pairs, hierarchy),
];
const tables = [];
const finest: Record<string, { transit: number; access: number; lowerBound?: number }> = {};
// Edge flags come last: they extend Dijkstra's search, which slows the plain one that the other builds use.
for (const method of ['top', 'grid', 'grid-cut', 'chat', 'hitting-set', 'edge-flags'] as const) {
  const built = cpuTimed(() => buildSpeedUp(network, hierarchy.result, method));
  const router = routerFor(network, hierarchy.result, built.result);
  checkAnswers(local, { [method]: router }, pairs);
  methods.push(methodRow(method, router, router instanceof TransitRouter ? manyPairs : pairs, built));
  const level = built.result.levels.at(-1);
  if (!level || !(router instanceof TransitRouter)) continue;
  finest[method] = { transit: level.nodes.length, access: accessNodesPerNode(level), lowerBound: level.lowerBound };
  const { share, micros } = nonLocal(router, manyPairs);
  tables.push({
    Method: method,
    'Transit nodes': built.result.levels.map(({ nodes }) => nodes.length.toLocaleString('en')).join(' and '),
    'Access nodes a node': built.result.levels.map((own) => figure(accessNodesPerNode(own))).join(' and '),
    'Non-local': percent(share),
    'Non-local query, µs': micros,
  });
}
printTable('Methods on random pairs, local ones included (each build comes on top of the hierarchy, "none")', methods);
printTable('Transit-node tables (the grids have two levels)', tables);

heading('Beside the papers');
const { grid, chat, 'grid-cut': cut, 'hitting-set': hitting } = finest;
const against = (access: number): string => `${figure(access)}, against the grid's ${figure(grid.access)}`;
row('CHAT: access nodes a node', against(chat.access), 'fewer (Antsfeld: 3.5 to 9.5)', chat.access < grid.access);
row('Minimum cut: access nodes a node', against(cut.access), 'fewer (Antsfeld: about 5)', cut.access < grid.access);
const gap = hitting.transit / (hitting.lowerBound as number);
row('Hitting set: size over its lower bound', `${figure(gap)}×`, 'under 2.2× (Eisner: 1.41 to 2.17)', gap < 2.2);
const speedUp = methods[0]['Distance, µs'] / methods[methods.length - 1]['Distance, µs'];
row('Edge flags: against Dijkstra', `${figure(speedUp)}×`, 'at least 30× (Lauther: 150 to 520)', speedUp >= 30);
