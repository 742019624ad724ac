import { MinHeap } from '../core/heap.js';
import { LinkCollector, type Links } from '../model/links.js';
import { NEVER, type Network } from '../model/network.js';

/** The least time of any trip's hop to each call, or NEVER for a line's first call. */
function quickestHops({
  firstCall,
  tripCount,
  arrivals,
  departures,
  firstArrival,
  firstDeparture,
}: Network): Int32Array {
  const hops = new Int32Array(firstArrival.length).fill(NEVER);
  for (let line = 0; line < tripCount.length; line++) {
    const callCount = firstCall[line + 1] - firstCall[line];
    for (let call = firstCall[line] + 1; call < firstCall[line + 1]; call++) {
      const [arrival, departure] = [firstArrival[call], firstDeparture[call - 1]];
      let seconds = NEVER;
      for (let trip = 0; trip < tripCount[line]; trip++)
        seconds = Math.min(seconds, arrivals[arrival + trip * callCount] - departures[departure + trip]);
      // Where a rider stays seated, the next trip may arrive at its first stop before the last one leaves its own.
      hops[call] = Math.max(0, seconds);
    }
  }
  return hops;
}

/** Into each stop, the least time of any hop or change from each other stop. */
function quickestLinksIn(network: Network): Links {
  const { callStop, portStop, changes, stopCount } = network;
  const all = new LinkCollector(callStop.length + changes.to.length + 1);
  quickestHops(network).forEach((seconds, call) => {
    if (seconds !== NEVER) all.add(callStop[call - 1], callStop[call], seconds, 0);
  });
  for (let port = 0; port < portStop.length; port++) {
    for (let link = changes.first[port]; link < changes.first[port + 1]; link++)
      all.add(portStop[port], portStop[changes.to[link]], changes.seconds[link], 0);
  }
  const { first, to, seconds } = all.finish(stopCount);
  const quickest = new LinkCollector(to.length + 1);
  const linkedFrom = new Int32Array(stopCount).fill(-1);
  for (let from = 0; from < stopCount; from++) {
    linkedFrom[from] = from;
    for (let link = first[from]; link < first[from + 1]; link++) {
      if (linkedFrom[to[link]] !== from) quickest.add(to[link], from, seconds[link], 0);
      linkedFrom[to[link]] = from;
    }
  }
  return quickest.finish(stopCount);
}

/** Travel times without any waiting, which no journey undercuts. */
export class LeastTimes {
  private readonly linksIn: Links;
  private readonly heap = new MinHeap();

  constructor(network: Network) {
    this.linksIn = quickestLinksIn(network);
  }

  /** Takes the seconds that are left at a destination's own stops, and NEVER for the others, and fills those in. */
  complete(secondsLeft: Int32Array): void {
    const { heap } = this;
    const { first, to, seconds } = this.linksIn;
    for (let stop = 0; stop < secondsLeft.length; stop++)
      if (secondsLeft[stop] !== NEVER) heap.push(stop, secondsLeft[stop]);
    while (heap.size > 0) {
      const left = heap.minKey;
      const stop = heap.pop();
      if (left > secondsLeft[stop]) continue;
      for (let link = first[stop]; link < first[stop + 1]; link++) {
        if (left + seconds[link] >= secondsLeft[to[link]]) continue;
        secondsLeft[to[link]] = left + seconds[link];
        heap.push(to[link], left + seconds[link]);
      }
    }
  }
}
