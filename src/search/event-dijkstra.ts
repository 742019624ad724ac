import { IntList } from '../core/arrays.js';
import { MinHeap } from '../core/heap.js';
import { arrivalEvent, arrivalTime, departureTime, NEVER, type Network } from '../model/network.js';
import { type Optimum, type Question, visitAccess } from './journey.js';

const RIDE_SLOTS = 32;

/**
 * The reference for tests and the baseline for benchmarks: a multi-criteria Dijkstra over the event layer, with every
 * link spelled out. It relies on no order among a line's trips. Arrival events are the nodes from 0, departure events
 * follow, and then come the same departures as seen by a rider who waits for them.
 */
export class EventDijkstra {
  private readonly eventCount: number;
  private readonly time: Int32Array;
  private readonly firstLink: Int32Array;
  private readonly linkTarget = new IntList();
  /** The stop at which an arrival event lets riders alight, or -1. */
  private readonly alightStop: Int32Array;
  /** For each port, its waiting nodes in order of time. */
  private readonly waiting: number[][];
  private readonly fewestRides: Uint8Array;
  private readonly heap = new MinHeap();

  constructor(private readonly network: Network) {
    const { callLine, tripCount, firstCall, arrivalPort, departurePort, changes } = network;
    const events = network.arrivals.length;
    this.eventCount = events;
    this.time = new Int32Array(3 * events);
    this.alightStop = new Int32Array(events).fill(-1);
    this.fewestRides = new Uint8Array(3 * events);
    this.waiting = Array.from(network.portStop, () => []);
    const eventCall = new Int32Array(events);
    for (let call = 0; call < callLine.length; call++) {
      for (let trip = 0; trip < tripCount[callLine[call]]; trip++) {
        const event = arrivalEvent(network, call, trip);
        eventCall[event] = call;
        this.time[event] = arrivalTime(network, call, trip);
        this.time[events + event] = departureTime(network, call, trip);
        this.time[2 * events + event] = departureTime(network, call, trip);
        if (arrivalPort[call] >= 0) this.alightStop[event] = network.callStop[call];
        if (departurePort[call] >= 0) this.waiting[departurePort[call]].push(2 * events + event);
      }
    }
    const nextWaiting = new Int32Array(events).fill(-1);
    for (const nodes of this.waiting) {
      nodes.sort((a, b) => this.time[a] - this.time[b]);
      for (let index = 1; index < nodes.length; index++) nextWaiting[nodes[index - 1] - 2 * events] = nodes[index];
    }

    this.firstLink = new Int32Array(3 * events + 1);
    const link = (target: number): void => {
      if (target >= 0) this.linkTarget.push(target);
    };
    for (let node = 0; node < 3 * events; node++) {
      const event = node % events;
      const call = eventCall[event];
      if (node < events) {
        link(events + event); // continue
        const port = arrivalPort[call];
        for (let change = changes.first[port]; port >= 0 && change < changes.first[port + 1]; change++) {
          link(this.firstWaiting(changes.to[change], this.time[node] + changes.seconds[change])); // changing
        }
      } else if (node < 2 * events) {
        if (call + 1 < firstCall[callLine[call] + 1]) link(event + 1); // departure
      } else {
        link(events + event); // boarding
        link(nextWaiting[event]); // waiting
      }
      this.firstLink[node + 1] = this.linkTarget.length;
    }
  }

  /** The Pareto set of a depart-at question. */
  optima({ from, to, time, limit, maxRides }: Question): Optimum[] {
    const { network, heap, fewestRides, eventCount } = this;
    const lastWalk = new Map<number, number>();
    visitAccess(to, network.walksIn, (stop, seconds) =>
      lastWalk.set(stop, Math.min(seconds, lastWalk.get(stop) ?? NEVER)),
    );
    const best = new Array<number>(maxRides + 1).fill(limit + 1);
    const push = (node: number, rides: number): void => {
      if (node < 0 || rides > maxRides || rides >= fewestRides[node] || this.time[node] >= best[Math.max(1, rides)])
        return;
      // All labels of a node have its time, so the one with the fewest rides is its whole Pareto set.
      fewestRides[node] = rides;
      heap.push(node, this.time[node] * RIDE_SLOTS + rides);
    };

    fewestRides.fill(RIDE_SLOTS);
    visitAccess(from, network.walksOut, (stop, seconds) => {
      for (let member = network.portsAt.first[stop]; member < network.portsAt.first[stop + 1]; member++) {
        push(this.firstWaiting(network.portsAt.members[member], time + seconds), 0);
      }
    });
    while (heap.size > 0) {
      const key = heap.minKey;
      const node = heap.pop();
      const rides = fewestRides[node];
      if (key !== this.time[node] * RIDE_SLOTS + rides) continue;
      const walk = node < eventCount ? lastWalk.get(this.alightStop[node]) : undefined;
      for (let more = rides; walk !== undefined && more <= maxRides; more++)
        best[more] = Math.min(best[more], this.time[node] + walk);
      for (let link = this.firstLink[node]; link < this.firstLink[node + 1]; link++) {
        const target = this.linkTarget.values[link];
        push(target, node >= 2 * eventCount && target < 2 * eventCount ? rides + 1 : rides);
      }
    }
    return best.flatMap((arrival, rides) => (rides > 0 && arrival < best[rides - 1] ? [{ rides, time: arrival }] : []));
  }

  private firstWaiting(port: number, time: number): number {
    const nodes = this.waiting[port];
    let [low, high] = [0, nodes.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.time[nodes[middle]] < time) low = middle + 1;
      else high = middle;
    }
    return nodes[low] ?? -1;
  }
}
