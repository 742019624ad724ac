import { type End, NONE, type WeightedGraph } from '../../src/road/graph/graph.js';
import type { Snap } from '../../src/road/map/snap.js';
import type { StreetMap } from '../../src/road/map/street-map.js';
import { Dijkstra } from '../../src/road/searches/dijkstra.js';

/** The time through one place of each layer, by a Dijkstra search for each that runs until it has all their ends. */
export function layeredDijkstra(map: StreetMap, network: WeightedGraph): (from: Snap, layers: Snap[][]) => number {
  const search = new Dijkstra(network, 'forward');
  const isWanted = new Uint8Array(network.graph.nodeCount);
  return (from, layers) => {
    let reached = [{ snap: from, cost: 0 }];
    for (const snaps of layers) {
      const ends = snaps.map((snap) => map.ends(snap, 'time'));
      let left = 0;
      isWanted.fill(0);
      for (const { node } of ends.flat()) if (isWanted[node]++ === 0) left++;
      search.start(
        reached.flatMap(({ snap, cost }) =>
          map.starts(snap, 'time').map((end): End => ({ ...end, cost: cost + end.cost })),
        ),
      );
      for (let node = search.settle(); left > 0 && node !== NONE; node = search.settle()) {
        if (isWanted[node]) left--;
        search.expand(node);
      }
      const before = reached;
      reached = snaps.map((snap, site) => {
        let cost = Math.min(...ends[site].map((end) => search.labels.cost[end.node] + end.cost));
        for (const origin of before)
          cost = Math.min(cost, origin.cost + (map.direct(origin.snap, snap)?.time ?? Infinity));
        return { snap, cost };
      });
    }
    return reached[0].cost;
  };
}
