import { groupByKey, membersOf, sharedArray } from '../core/arrays.js';
import type { Network } from '../model/network.js';

/** Marks the hubs: both ends of a hop over which the set of lines changes, and every terminus. */
export function findHubs({ stopCount, firstCall, callStop, callLine }: Network): Uint8Array {
  const calls = groupByKey(callStop, stopCount);
  const lineSets = Array.from({ length: stopCount }, (_, stop) =>
    [...new Set(membersOf(calls, stop).map((call) => callLine[call]))].join(),
  );
  const hubs = sharedArray(Uint8Array, stopCount);
  for (let line = 0; line < firstCall.length - 1; line++) {
    hubs[callStop[firstCall[line]]] = 1;
    hubs[callStop[firstCall[line + 1] - 1]] = 1;
    for (let call = firstCall[line] + 1; call < firstCall[line + 1]; call++) {
      if (lineSets[callStop[call - 1]] === lineSets[callStop[call]]) continue;
      hubs[callStop[call - 1]] = 1;
      hubs[callStop[call]] = 1;
    }
  }
  return hubs;
}
