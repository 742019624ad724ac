// How the default road method grows, on generated networks of up to a million nodes.

import { percent } from '../../src/cli/road/describe.js';
import { accessNodesPerNode, bytesIn } from '../../src/road/compare.js';
import { buildHierarchy } from '../../src/road/hierarchy/contract.js';
import { HierarchyRouter } from '../../src/road/hierarchy/router.js';
import { DijkstraRouter } from '../../src/road/searches/dijkstra.js';
import { buildTransitLevels } from '../../src/road/transit-nodes/methods.js';
import { TransitRouter } from '../../src/road/transit-nodes/router.js';
import { printTable } from '../harness.js';
import { generatedRoads } from '../road/generated.js';
import { checkAnswers, costTime, cpuTimed, nonLocal, randomPairs } from '../road/measures.js';

const rows = [];
for (const side of [125, 250, 500, 1000]) {
  const network = generatedRoads(side);
  const { nodeCount } = network.graph;
  const hierarchy = cpuTimed(() => buildHierarchy(network));
  const tables = cpuTimed(() => buildTransitLevels(network, hierarchy.result, 'top'));
  const dijkstra = new DijkstraRouter(network);
  const local = new HierarchyRouter(hierarchy.result);
  const transit = new TransitRouter(tables.result, local);
  const pairs = randomPairs(nodeCount, 200_000);
  const far = nonLocal(transit, pairs);
  checkAnswers(dijkstra, { local, transit }, pairs.slice(0, 30));
  checkAnswers(local, { transit }, pairs.slice(0, 5000));
  rows.push({
    Nodes: nodeCount.toLocaleString('en'),
    'Hierarchy build, s': hierarchy.seconds,
    'Tables build, s': tables.seconds,
    'Transit nodes': tables.result[0].nodes.length.toLocaleString('en'),
    'Access nodes a node': accessNodesPerNode(tables.result[0]),
    'Hierarchy bytes a node': bytesIn(hierarchy.result) / nodeCount,
    'Tables bytes a node': bytesIn(tables.result) / nodeCount,
    'Non-local': percent(far.share),
    'Dijkstra, µs': costTime(dijkstra, pairs.slice(0, 30)),
    'Hierarchy, µs': costTime(local, pairs.slice(0, 5000)),
    'Non-local query, µs': far.micros,
  });
}
printTable('Growth on generated road-like networks (not real maps)', rows);
