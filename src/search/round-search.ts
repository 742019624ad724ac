import { lowerBound } from '../core/arrays.js';
import { NEVER, type Network } from '../model/network.js';
import { type Endpoint, type Optimum, visitAccess } from './journey.js';
import { LineQueue, MarkSet } from './marks.js';

/**
 * The exact round-based search (RAPTOR): round `k` finds the earliest arrivals with `k` rides. It finds times only,
 * and owns its scratch space, so one object serves many queries.
 */
export class RoundSearch {
  /** For each number of rides, the earliest time at which a rider can board from each port, with at most that many. */
  readonly ready: Int32Array[] = [];
  /** Likewise the earliest time at which a rider can alight into each port. */
  readonly arrived: Int32Array[] = [];
  /** The last round of the latest search. More rides improve nothing. */
  rounds = 0;

  private readonly lastWalk: Int32Array;
  /** The ready times that the previous round improved, and NEVER for the other ports. */
  private readonly fresh: Int32Array;
  private readonly readyPorts: MarkSet;
  private readonly arrivalPorts: MarkSet;
  private readonly queue: LineQueue;
  /** Nothing later than this can matter. Labels equal to it are kept, for the sake of equally good journeys. */
  private limit = NEVER;

  constructor(readonly network: Network) {
    const portCount = network.portStop.length;
    this.lastWalk = new Int32Array(network.stopCount);
    this.fresh = new Int32Array(portCount).fill(NEVER);
    this.readyPorts = new MarkSet(portCount);
    this.arrivalPorts = new MarkSet(portCount);
    this.queue = new LineQueue(network);
  }

  /** The Pareto set at `to`. Without `to`, the labels are complete for every port. */
  run(from: Endpoint, to: Endpoint | undefined, time: number, limit: number, maxRides: number): Optimum[] {
    this.limit = limit;
    this.start(from, to, time);
    const optima: Optimum[] = [];
    let best = limit + 1;
    while (this.rounds < maxRides && this.readyPorts.size > 0) {
      this.openRound(this.rounds + 1);
      this.ride();
      const arrival = this.arrivalAtTarget();
      if (arrival < best) {
        best = arrival;
        this.limit = arrival;
        optima.push({ rides: this.rounds, time: arrival });
      }
      if (this.rounds < maxRides) this.change();
    }
    this.forgetFresh();
    return optima;
  }

  /** After a search, lowers `times` to the earliest arrivals at each stop whose last ride is ride number `rides`. */
  collectArrivals(rides: number, times: Int32Array): void {
    if (rides > this.rounds) return;
    const { portStop, walksOut } = this.network;
    const { first, to, seconds } = walksOut;
    const arrived = this.arrived[rides];
    const before = this.arrived[rides - 1];
    for (let port = 0; port < arrived.length; port++) {
      const time = arrived[port];
      if (time === before[port]) continue;
      const stop = portStop[port];
      if (time < times[stop]) times[stop] = time;
      for (let link = first[stop]; link < first[stop + 1]; link++) {
        if (time + seconds[link] < times[to[link]]) times[to[link]] = time + seconds[link];
      }
    }
  }

  private start(from: Endpoint, to: Endpoint | undefined, time: number): void {
    const { portsAt, walksOut, walksIn } = this.network;
    const { lastWalk } = this;
    lastWalk.fill(NEVER);
    if (to) {
      visitAccess(to, walksIn, (stop, seconds) => {
        if (seconds < lastWalk[stop]) lastWalk[stop] = seconds;
      });
    }
    this.openRound(0);
    const ready = this.ready[0];
    visitAccess(from, walksOut, (stop, seconds) => {
      for (let member = portsAt.first[stop]; member < portsAt.first[stop + 1]; member++) {
        const port = portsAt.members[member];
        if (time + seconds >= ready[port]) continue;
        ready[port] = time + seconds;
        this.readyPorts.add(port);
      }
    });
  }

  private openRound(round: number): void {
    this.rounds = round;
    for (const labels of [this.ready, this.arrived]) {
      labels[round] ??= new Int32Array(this.fresh.length);
      if (round === 0) labels[0].fill(NEVER);
      else labels[round].set(labels[round - 1]);
    }
  }

  private ride(): void {
    const { queue, readyPorts, fresh } = this;
    const ready = this.ready[this.rounds];
    for (let index = 0; index < readyPorts.size; index++)
      fresh[readyPorts.members[index]] = ready[readyPorts.members[index]];
    queue.addPorts(readyPorts);
    this.arrivalPorts.clear();
    for (let index = 0; index < queue.size; index++) this.scanLine(queue.lines[index]);
    queue.clear();
    this.forgetFresh();
  }

  private forgetFresh(): void {
    const { readyPorts, fresh } = this;
    for (let index = 0; index < readyPorts.size; index++) fresh[readyPorts.members[index]] = NEVER;
    readyPorts.clear();
  }

  private scanLine(line: number): void {
    const { firstCall, tripCount, arrivalPort, departurePort, arrivals, departures, firstArrival, firstDeparture } =
      this.network;
    const { fresh, limit, arrivalPorts } = this;
    const arrived = this.arrived[this.rounds];
    const endCall = firstCall[line + 1];
    const callCount = endCall - firstCall[line];
    const lastBoarding = this.queue.lastBoarding[line];
    const noTrip = tripCount[line];
    const arrivalOffset = firstArrival[endCall - 1] - (endCall - 1);
    let trip = noTrip;
    let tripOffset = 0;
    for (let call = this.queue.firstBoarding[line]; call < endCall; call++) {
      if (trip !== noTrip) {
        const time = arrivals[tripOffset + call];
        const port = arrivalPort[call];
        if (time > limit) {
          if (call > lastBoarding) return;
        } else if (port >= 0 && time < arrived[port]) {
          arrived[port] = time;
          arrivalPorts.add(port);
        }
      } else if (call > lastBoarding) return;

      const port = departurePort[call];
      if (port < 0 || trip === 0) continue;
      const readyTime = fresh[port];
      if (readyTime > limit) continue;
      const first = firstDeparture[call];
      if (departures[first + trip - 1] < readyTime) continue;
      if (trip === noTrip) trip = lowerBound(departures, first, first + trip, readyTime) - first;
      else while (trip > 0 && departures[first + trip - 1] >= readyTime) trip--;
      tripOffset = arrivalOffset + trip * callCount;
    }
  }

  private arrivalAtTarget(): number {
    const { arrivalPorts, lastWalk } = this;
    const { portStop } = this.network;
    const arrived = this.arrived[this.rounds];
    let best = NEVER;
    for (let index = 0; index < arrivalPorts.size; index++) {
      const port = arrivalPorts.members[index];
      const walk = lastWalk[portStop[port]];
      if (walk !== NEVER && arrived[port] + walk < best) best = arrived[port] + walk;
    }
    return best;
  }

  private change(): void {
    const { first, to, seconds } = this.network.changes;
    const { arrivalPorts, readyPorts, limit } = this;
    const arrived = this.arrived[this.rounds];
    const ready = this.ready[this.rounds];
    for (let index = 0; index < arrivalPorts.size; index++) {
      const port = arrivalPorts.members[index];
      const arrival = arrived[port];
      const end = first[port + 1];
      for (let link = first[port]; link < end; link++) {
        const time = arrival + seconds[link];
        if (time > limit) break;
        if (time >= ready[to[link]]) continue;
        ready[to[link]] = time;
        readyPorts.add(to[link]);
      }
    }
  }
}
