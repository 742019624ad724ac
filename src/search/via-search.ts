import { arrivalTime, departureTime, earliestTrip, NEVER, type Network } from '../model/network.js';
import { accessSeconds, type Endpoint, type Optimum, visitAccess } from './journey.js';
import { LineQueue, MarkSet } from './marks.js';
import { changeSeconds, MAX_VIA, staySeconds, type Via, visitedAboard, visitedOnFoot } from './via.js';

/**
 * `RoundSearch` through via places. Each port has a slot for each count of places visited, at `count * ports + port`,
 * which holds the earliest time with at least that count.
 */
export class ViaSearch {
  readonly ready: Int32Array[] = [];
  readonly arrived: Int32Array[] = [];
  rounds = 0;

  private readonly portCount: number;
  private readonly readySlots: MarkSet;
  private readonly arrivalSlots: MarkSet;
  private readonly queue: LineQueue;
  /** On the line being scanned, the earliest trip that a rider with each count is aboard, or NEVER. */
  private readonly trips = new Int32Array(MAX_VIA + 1);
  private via: readonly Via[] = [];
  private limit = NEVER;

  constructor(private readonly network: Network) {
    this.portCount = network.portStop.length;
    this.readySlots = new MarkSet(this.trips.length * this.portCount);
    this.arrivalSlots = new MarkSet(this.trips.length * this.portCount);
    this.queue = new LineQueue(network);
  }

  /** The Pareto set at `to`. Without `to`, the labels are complete for every slot. */
  run(
    from: Endpoint,
    to: Endpoint | undefined,
    via: readonly Via[],
    time: number,
    limit: number,
    maxRides: number,
  ): Optimum[] {
    this.via = via;
    this.limit = limit;
    this.start(from, time);
    const optima: Optimum[] = [];
    while (this.rounds < maxRides && this.readySlots.size > 0) {
      this.openRound(this.rounds + 1);
      this.ride();
      const arrival = to ? this.arrivalAt(to) : NEVER;
      if (arrival <= this.limit) {
        this.limit = arrival - 1;
        optima.push({ rides: this.rounds, time: arrival });
      }
      if (this.rounds < maxRides) this.change();
    }
    return optima;
  }

  private start(from: Endpoint, time: number): void {
    const { via } = this;
    const { portsAt, walksOut } = this.network;
    this.readySlots.clear();
    this.openRound(0);
    visitAccess(from, walksOut, (stop, seconds) => {
      const most = accessSeconds(from, walksOut, stop) > 0 ? visitedOnFoot(via, 0, stop, -1) : 0;
      for (let count = 0; count <= most; count++) {
        for (let member = portsAt.first[stop]; member < portsAt.first[stop + 1]; member++)
          this.improve(
            this.ready[0],
            this.readySlots,
            count,
            portsAt.members[member],
            time + seconds + staySeconds(via, 0, count),
          );
      }
    });
  }

  private openRound(round: number): void {
    this.rounds = round;
    const slotCount = (this.via.length + 1) * this.portCount;
    for (const labels of [this.ready, this.arrived]) {
      if (labels[round]?.length !== slotCount) labels[round] = new Int32Array(slotCount);
      if (round === 0) labels[0].fill(NEVER);
      else labels[round].set(labels[round - 1]);
    }
  }

  private improve(times: Int32Array, marks: MarkSet, count: number, port: number, time: number): void {
    let slot = count * this.portCount + port;
    if (time > this.limit || time >= times[slot]) return;
    marks.add(slot);
    for (; slot >= 0 && time < times[slot]; slot -= this.portCount) times[slot] = time;
  }

  private ride(): void {
    const { queue, readySlots } = this;
    const { first, members } = this.network.boardings;
    for (let index = 0; index < readySlots.size; index++) {
      const port = readySlots.members[index] % this.portCount;
      for (let member = first[port]; member < first[port + 1]; member++) queue.addCall(members[member]);
    }
    this.arrivalSlots.clear();
    for (let index = 0; index < queue.size; index++) this.scanLine(queue.lines[index]);
    queue.clear();
    readySlots.clear();
  }

  private scanLine(line: number): void {
    const { network, via, trips } = this;
    const { firstCall, callStop, arrivalPort, departurePort, tripCount } = network;
    const ready = this.ready[this.rounds];
    const arrived = this.arrived[this.rounds];
    trips.fill(NEVER);
    for (let call = this.queue.firstBoarding[line]; call < firstCall[line + 1]; call++) {
      // Downwards, so that a rider who moves up to a higher count is not met twice.
      for (let count = via.length; count >= 0; count--) {
        let trip = trips[count];
        const slot = count * this.portCount + departurePort[call];
        const mayBoard = departurePort[call] >= 0 && this.readySlots.has(slot);
        if (trip === NEVER && !mayBoard) continue;
        const visited = visitedAboard(via, count, callStop[call]);
        if (trip !== NEVER && arrivalPort[call] >= 0)
          this.improve(arrived, this.arrivalSlots, visited, arrivalPort[call], arrivalTime(network, call, trip));
        const latestBetter = Math.min(trip, tripCount[line]) - 1;
        if (mayBoard && latestBetter >= 0 && departureTime(network, call, latestBetter) >= ready[slot])
          trip = earliestTrip(network, call, ready[slot]);
        trips[count] = NEVER;
        trips[visited] = Math.min(trips[visited], trip);
      }
    }
  }

  private change(): void {
    const { via, arrivalSlots, portCount } = this;
    const { changes, portStop } = this.network;
    const ready = this.ready[this.rounds];
    for (let index = 0; index < arrivalSlots.size; index++) {
      const slot = arrivalSlots.members[index];
      const arrival = this.arrived[this.rounds][slot];
      const port = slot % portCount;
      const visited = (slot - port) / portCount;
      for (let link = changes.first[port]; link < changes.first[port + 1]; link++) {
        const most = visitedOnFoot(via, visited, portStop[port], portStop[changes.to[link]]);
        for (let count = visited; count <= most; count++) {
          const seconds = changeSeconds(changes, link, staySeconds(via, visited, count));
          this.improve(ready, this.readySlots, count, changes.to[link], arrival + seconds);
        }
      }
    }
  }

  private arrivalAt(to: Endpoint): number {
    const { via, portCount } = this;
    const { portsAt, walksIn } = this.network;
    const arrived = this.arrived[this.rounds];
    let best = NEVER;
    visitAccess(to, walksIn, (stop, seconds) => {
      for (let count = 0; count <= via.length; count++) {
        const canStay = visitedOnFoot(via, count, stop, -1) === via.length;
        if (count < via.length && !(canStay && accessSeconds(to, walksIn, stop) > 0)) continue;
        for (let member = portsAt.first[stop]; member < portsAt.first[stop + 1]; member++)
          best = Math.min(
            best,
            arrived[count * portCount + portsAt.members[member]] + staySeconds(via, count, via.length) + seconds,
          );
      }
    });
    return best;
  }
}
