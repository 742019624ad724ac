import { earliestTrip, NEVER, type Network } from '../model/network.js';
import { Bags } from './bags.js';
import { type Endpoint, visitAccess } from './journey.js';
import { LineQueue, MarkSet } from './marks.js';
import type { RoundSearch } from './round-search.js';

/** The way that a tie-break found, in the direction of its network. */
export interface Way {
  arrival: number;
  calls: number[];
}

/**
 * Chooses among equally good journeys. It searches from the far end of an optimum, on the mirror of the network that
 * found it, for the best time at the near end and then the least walking. The first search's labels say where a rider
 * can be in time, which confines this one to a narrow corridor.
 */
export class TieBreak {
  /** Slots are the ports to board from, the ports to alight into, the line being scanned, and the target. */
  private readonly bags: Bags;
  private readonly alighted: number;
  private readonly aboard: number;
  private readonly target: number;
  private readonly readyPorts: MarkSet;
  private readonly arrivalPorts: MarkSet;
  private readonly queue: LineQueue;

  /** `opposite` searches the mirror of `network`. */
  constructor(
    private readonly network: Network,
    private readonly opposite: RoundSearch,
  ) {
    const portCount = network.portStop.length;
    this.alighted = portCount;
    this.aboard = 2 * portCount;
    this.target = 2 * portCount + 1;
    this.bags = new Bags(2 * portCount + 2);
    this.readyPorts = new MarkSet(portCount);
    this.arrivalPorts = new MarkSet(portCount);
    this.queue = new LineQueue(network);
  }

  /** `opposite` must just have found that `from` is reached from `to` at `-time` with no fewer than `rides` rides. */
  run(from: Endpoint, to: Endpoint, time: number, rides: number): Way {
    const { bags, queue, readyPorts, arrivalPorts } = this;
    const { portsAt, walksOut, walksIn } = this.network;
    bags.clear();
    visitAccess(from, walksOut, (stop, seconds) => {
      for (let member = portsAt.first[stop]; member < portsAt.first[stop + 1]; member++) {
        this.offerReady(portsAt.members[member], time + seconds, seconds, 0, -1, this.opposite.arrived[rides]);
      }
    });

    for (let round = 1; round <= rides; round++) {
      queue.addPorts(readyPorts);
      readyPorts.clear();
      arrivalPorts.clear();
      for (let index = 0; index < queue.size; index++)
        this.scanLine(queue.lines[index], round, this.opposite.ready[rides - round]);
      queue.clear();
      if (round < rides) this.change(round, this.opposite.arrived[rides - round]);
    }

    visitAccess(to, walksIn, (stop, seconds) => {
      for (let member = portsAt.first[stop]; member < portsAt.first[stop + 1]; member++) {
        for (let label = bags.first(this.alighted + portsAt.members[member]); label >= 0; label = bags.next(label)) {
          bags.add(this.target, bags.time(label) + seconds, bags.cost(label) + seconds, 0, label, -1);
        }
      }
    });
    return this.bestWay();
  }

  /** `deadlines` holds the opposite search's times, so a time here must not pass their negation. */
  private offerReady(
    port: number,
    time: number,
    walking: number,
    round: number,
    parent: number,
    deadlines: Int32Array,
  ): void {
    if (time <= -deadlines[port] && this.bags.add(port, time, walking, round, parent, -1)) this.readyPorts.add(port);
  }

  private scanLine(line: number, round: number, deadlines: Int32Array): void {
    const { network, bags, aboard } = this;
    const { firstCall, tripCount, arrivalPort, departurePort, arrivals, firstArrival } = network;
    const callCount = firstCall[line + 1] - firstCall[line];
    bags.empty(aboard);
    for (let call = this.queue.firstBoarding[line]; call < firstCall[line + 1]; call++) {
      const alightPort = arrivalPort[call];
      if (alightPort >= 0 && deadlines[alightPort] !== NEVER) {
        // A label aboard has its trip in place of a time.
        for (let label = bags.first(aboard); label >= 0; label = bags.next(label)) {
          const time = arrivals[firstArrival[call] + bags.time(label) * callCount];
          if (time > -deadlines[alightPort]) continue;
          if (bags.add(this.alighted + alightPort, time, bags.cost(label), round, label, call))
            this.arrivalPorts.add(alightPort);
        }
      }
      if (departurePort[call] < 0) continue;
      for (
        let label = bags.first(departurePort[call]);
        label >= 0 && bags.round(label) === round - 1;
        label = bags.next(label)
      ) {
        const trip = earliestTrip(network, call, bags.time(label));
        if (trip < tripCount[line]) bags.add(aboard, trip, bags.cost(label), round, label, call);
      }
    }
  }

  private change(round: number, deadlines: Int32Array): void {
    const { bags, arrivalPorts } = this;
    const { first, to, seconds, length } = this.network.changes;
    for (let index = 0; index < arrivalPorts.size; index++) {
      const port = arrivalPorts.members[index];
      for (
        let label = bags.first(this.alighted + port);
        label >= 0 && bags.round(label) === round;
        label = bags.next(label)
      ) {
        for (let link = first[port]; link < first[port + 1]; link++) {
          this.offerReady(
            to[link],
            bags.time(label) + seconds[link],
            bags.cost(label) + length[link],
            round,
            label,
            deadlines,
          );
        }
      }
    }
  }

  private bestWay(): Way {
    const { bags } = this;
    let best = bags.first(this.target);
    for (let label = best; label >= 0; label = bags.next(label)) if (bags.time(label) < bags.time(best)) best = label;
    const calls: number[] = [];
    for (let label = best; label >= 0; label = bags.parent(label))
      if (bags.call(label) >= 0) calls.push(bags.call(label));
    return { arrival: bags.time(best), calls: calls.reverse() };
  }
}
