import { MinHeap } from '../core/heap.js';
import { LinkCollector, type Links } from '../model/links.js';
import { arrivalTime, departureTime, NEVER, type Network } from '../model/network.js';
import { type Endpoint, visitAccess } from './journey.js';
import type { LeastWalking } from './least-walking.js';
import type { RoundSearch } from './round-search.js';

export type Deadlines = Pick<RoundSearch, 'ready' | 'arrived' | 'rounds'>;

/** Into each stop, the least time of any hop or change from each other stop. */
function quickestLinksIn(network: Network): Links {
  const { firstCall, tripCount, callStop, portStop, changes, stopCount } = network;
  const quickest = new Map<number, number>();
  const offer = (from: number, to: number, seconds: number): void => {
    const pair = to * stopCount + from;
    if (from !== to && seconds < (quickest.get(pair) ?? NEVER)) quickest.set(pair, seconds);
  };
  for (let line = 0; line < tripCount.length; line++) {
    for (let call = firstCall[line] + 1; call < firstCall[line + 1]; call++) {
      let seconds = NEVER;
      for (let trip = 0; trip < tripCount[line]; trip++)
        seconds = Math.min(seconds, arrivalTime(network, call, trip) - departureTime(network, call - 1, trip));
      offer(callStop[call - 1], callStop[call], seconds);
    }
  }
  for (let port = 0; port < portStop.length; port++) {
    for (let link = changes.first[port]; link < changes.first[port + 1]; link++)
      offer(portStop[port], portStop[changes.to[link]], changes.seconds[link]);
  }
  const links = new LinkCollector(quickest.size + 1);
  for (const [pair, seconds] of quickest) links.add(Math.floor(pair / stopCount), pair % stopCount, seconds, 0);
  return links.finish(stopCount);
}

/** What lies between a rider and the destination at the very least. */
export class Outlook {
  /** From each stop to the destination, or NEVER. */
  readonly lastWalk: Int32Array;
  /** Only where walking counts. */
  leastWalking: LeastWalking | undefined;
  /** The seconds from each stop without any waiting, or 0 before `measure`. */
  readonly secondsLeft: Int32Array;
  private readonly linksIn: Links;
  private readonly heap = new MinHeap();
  private deadlines: Deadlines = { ready: [], arrived: [], rounds: 0 };
  private viaCount = 0;

  constructor(private readonly network: Network) {
    this.lastWalk = new Int32Array(network.stopCount);
    this.secondsLeft = new Int32Array(network.stopCount);
    this.linksIn = quickestLinksIn(network);
  }

  /** `deadlines` come from a search of the mirror, from the destination through `viaCount` places. */
  survey(to: Endpoint, deadlines: Deadlines, viaCount: number, leastWalking: LeastWalking | undefined): void {
    this.leastWalking = leastWalking;
    this.deadlines = deadlines;
    this.viaCount = viaCount;
    const { lastWalk } = this;
    this.secondsLeft.fill(0);
    lastWalk.fill(NEVER);
    visitAccess(to, this.network.walksIn, (stop, walk) => {
      if (walk < lastWalk[stop]) lastWalk[stop] = walk;
    });
  }

  /** Works out `secondsLeft`, after `survey`. */
  measure(): void {
    const { lastWalk, secondsLeft, heap } = this;
    const { first, to, seconds } = this.linksIn;
    secondsLeft.set(lastWalk);
    for (let stop = 0; stop < lastWalk.length; stop++) if (lastWalk[stop] !== NEVER) heap.push(stop, lastWalk[stop]);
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

  /** The fewest rides that are still to come for a rider who can board from a port, or NEVER. */
  ridesFromBoarding(port: number, visited: number, time: number): number {
    return this.fewestRides(this.deadlines.arrived, this.slotOf(port, visited), time);
  }

  /** The same for one who alights into a port. */
  ridesFromAlighting(port: number, visited: number, time: number): number {
    return this.fewestRides(this.deadlines.ready, this.slotOf(port, visited), time);
  }

  /** The least walking to come for a rider who boards from a port, or else has alighted into it. */
  walkLeft(port: number, boards: boolean): number {
    const { leastWalking } = this;
    if (!leastWalking) return 0;
    return boards ? leastWalking.afterBoarding[port] : leastWalking.afterAlighting[port];
  }

  /** The last moment at which boarding from a port can lead to the destination in time. */
  lastBoarding(port: number, visited: number): number {
    return -this.deadlines.arrived[this.deadlines.rounds][this.slotOf(port, visited)];
  }

  private slotOf(port: number, visited: number): number {
    return (this.viaCount - visited) * this.network.portStop.length + port;
  }

  private fewestRides(mirroredTimes: Int32Array[], slot: number, time: number): number {
    let rides = this.deadlines.rounds;
    if (time > -mirroredTimes[rides][slot]) return NEVER;
    while (rides > 0 && time <= -mirroredTimes[rides - 1][slot]) rides--;
    return rides;
  }
}
