import { type Groups, groupByKey } from '../../core/arrays.js';
import { findLink, LinkCollector, type Links } from '../../model/links.js';
import type { Network } from '../../model/network.js';

/**
 * Last walks and changes as one set of links, so that the profile search relaxes each only once. Targets below the
 * number of stops are stops. Where every change to a stop takes the walk plus one fixed time, as it does wherever no
 * transfer rule applies, reaching the stop also says when its lines can be boarded. Any other port is a target of its
 * own, numbered `stopCount + port`.
 */
export interface Targets {
  count: number;
  /** From arrival ports. `length` is the seconds spent walking. */
  links: Links;
  /** The time from reaching a target to boarding there. */
  slack: Int32Array;
  boardings: Groups;
}

/** For each port, the fixed time that changes to it take beside the walk, or -1 if there is no such time. */
function findSlack(network: Network, alighting: number[]): Int32Array {
  const { stopCount, portStop, changes, walksOut } = network;
  const slack = new Int32Array(portStop.length).fill(-1);
  const irregular = new Uint8Array(portStop.length).fill(1, stopCount);
  for (const from of alighting) {
    const walkable = new Set([
      portStop[from],
      ...walksOut.to.subarray(walksOut.first[portStop[from]], walksOut.first[portStop[from] + 1]),
    ]);
    for (const to of walkable) if (findLink(changes, from, to) < 0) irregular[to] = 1;
    for (let link = changes.first[from]; link < changes.first[from + 1]; link++) {
      const to = changes.to[link];
      const seconds = changes.seconds[link] - changes.length[link];
      if (seconds < 0 || !walkable.has(to) || (slack[to] >= 0 && slack[to] !== seconds)) irregular[to] = 1;
      slack[to] = seconds;
    }
  }
  return slack.map((seconds, port) => (irregular[port] ? -1 : seconds));
}

export function findTargets(network: Network): Targets {
  const { stopCount, portStop, changes, walksOut, arrivalPort, departurePort } = network;
  const alighting = [...new Set(arrivalPort)].filter((port) => port >= 0);
  const portSlack = findSlack(network, alighting);
  const links = new LinkCollector(walksOut.to.length);
  for (const from of alighting) {
    const stop = portStop[from];
    links.add(from, stop, 0, 0);
    for (let link = walksOut.first[stop]; link < walksOut.first[stop + 1]; link++) {
      links.add(from, walksOut.to[link], walksOut.seconds[link], walksOut.seconds[link]);
    }
    for (let link = changes.first[from]; link < changes.first[from + 1]; link++) {
      if (portSlack[changes.to[link]] < 0)
        links.add(from, stopCount + changes.to[link], changes.seconds[link], changes.length[link]);
    }
  }
  const count = stopCount + portStop.length;
  return {
    count,
    links: links.finish(portStop.length),
    slack: Int32Array.from({ length: count }, (_, target) => (target < stopCount ? portSlack[target] : 0)),
    boardings: groupByKey(
      departurePort.map((port) => (port < 0 || portSlack[port] >= 0 ? port : stopCount + port)),
      count,
    ),
  };
}
