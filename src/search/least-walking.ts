import { earliestTrip, mirroredCall, NEVER, type Network } from '../model/network.js';
import { type Endpoint, visitAccess } from './journey.js';
import { LineQueue, MarkSet } from './marks.js';

/**
 * Lower bounds on the walking that is still to come, by rounds from the destination over the mirror. Times only serve
 * to leave out the lines that do not run when they would be needed.
 */
export class LeastWalking {
  /** For each number of further rides, the least walking with at most that many, after alighting into each port. */
  readonly afterAlighting: Int32Array[] = [];
  /** Likewise for boarding from each port. */
  readonly afterBoarding: Int32Array[] = [];
  /** With any number of rides, for a rider who arrives at each call of the unmirrored network. */
  readonly aboard: Int32Array;
  rounds = 0;

  private readonly alightPorts: MarkSet;
  private readonly boardPorts: MarkSet;
  private readonly queue: LineQueue;
  private tooMuch = NEVER;

  constructor(private readonly mirror: Network) {
    this.aboard = new Int32Array(mirror.callStop.length);
    this.alightPorts = new MarkSet(mirror.portStop.length);
    this.boardPorts = new MarkSet(mirror.portStop.length);
    this.queue = new LineQueue(mirror);
  }

  /**
   * In the mirror's times, no rider is ready at a port before `ready` says, and none arrives after `limit`. A bound of
   * `tooMuch` or more is left at NEVER.
   */
  run(to: Endpoint, walksLast: boolean, ready: Int32Array, limit: number, maxRides: number, tooMuch: number): void {
    const { alightPorts, boardPorts, queue } = this;
    const { portsAt, walksOut } = this.mirror;
    this.tooMuch = tooMuch;
    this.aboard.fill(NEVER);
    alightPorts.clear();
    this.openRound(0);
    visitAccess(to, walksOut, (stop, seconds) => {
      for (let member = portsAt.first[stop]; member < portsAt.first[stop + 1]; member++)
        this.offer(portsAt.members[member], walksLast ? seconds : 0);
    });
    while (this.rounds < maxRides && alightPorts.size > 0) {
      this.openRound(this.rounds + 1);
      queue.addPorts(alightPorts);
      boardPorts.clear();
      for (let index = 0; index < queue.size; index++) this.scanLine(queue.lines[index], ready, limit);
      queue.clear();
      alightPorts.clear();
      this.change();
    }
  }

  private openRound(round: number): void {
    this.rounds = round;
    for (const bounds of [this.afterAlighting, this.afterBoarding]) {
      bounds[round] ??= new Int32Array(this.mirror.portStop.length);
      if (round === 0) bounds[0].fill(NEVER);
      else bounds[round].set(bounds[round - 1]);
    }
  }

  private offer(port: number, walking: number): void {
    const bounds = this.afterAlighting[this.rounds];
    if (walking >= this.tooMuch || walking >= bounds[port]) return;
    bounds[port] = walking;
    this.alightPorts.add(port);
  }

  private scanLine(line: number, ready: Int32Array, limit: number): void {
    const { mirror, aboard } = this;
    const { firstCall, tripCount, arrivalPort, departurePort, departures, firstDeparture } = mirror;
    const afterAlighting = this.afterAlighting[this.rounds];
    const afterBoarding = this.afterBoarding[this.rounds];
    let walking = NEVER;
    for (let call = this.queue.firstBoarding[line]; call < firstCall[line + 1]; call++) {
      const boardPort = arrivalPort[call];
      if (boardPort >= 0 && walking < afterBoarding[boardPort]) {
        afterBoarding[boardPort] = walking;
        this.boardPorts.add(boardPort);
      }
      const port = departurePort[call];
      if (port >= 0 && afterAlighting[port] < walking) {
        const trip = earliestTrip(mirror, call, ready[port]);
        if (trip < tripCount[line] && departures[firstDeparture[call] + trip] <= limit) walking = afterAlighting[port];
      }
      const own = mirroredCall(mirror, call);
      if (walking < aboard[own]) aboard[own] = walking;
    }
  }

  private change(): void {
    const { boardPorts } = this;
    const { first, to, length } = this.mirror.changes;
    const afterBoarding = this.afterBoarding[this.rounds];
    for (let index = 0; index < boardPorts.size; index++) {
      const port = boardPorts.members[index];
      for (let link = first[port]; link < first[port + 1]; link++)
        this.offer(to[link], afterBoarding[port] + length[link]);
    }
  }
}
