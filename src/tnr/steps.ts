import { type Groups, groupByKey, membersOf, sharedArray } from '../core/arrays.js';
import { HubhopError } from '../core/errors.js';
import type { DaySpan } from '../model/day.js';
import { departureTime, type Network } from '../model/network.js';
import { BOARDS, ENDS_INSTANT, MAX_STEP_DETAIL, STEP_DETAIL_SHIFT, WALK_MASK } from './lane-format.js';
import { DAY_SLOTS, slotOf } from './packing.js';
import type { Targets } from './targets.js';

/** Arrivals times the stops in walking range of each. New York has 230 million. */
const MAX_STEPS = 500_000_000;

/**
 * For each target, in order of time, the arrivals that reach it and the departures that can be boarded from it. With
 * these, the changing links of the event layer need not be listed pair by pair. Events are numbered as in `departures`.
 */
export interface Steps {
  first: Int32Array;
  /** Two numbers for each step, as in lane-format.ts. */
  steps: Int32Array;
  /** For each target, `DAY_SLOTS + 2` numbers: the first step in each slot of time or later. */
  slotSteps: Int32Array;
  /** For each event, the step at which its departure is boarded. */
  boardingStep: Int32Array;
  eventCall: Int32Array;
}

/** A call from which a target is reached. */
interface Feeder {
  call: number;
  seconds: number;
  walking: number;
  /** The link's number among those of its port. */
  link: number;
}

/** Sorts the steps of one target at a time. */
class StepSorter {
  private readonly keys: Float64Array;
  private readonly unsorted: Int32Array;
  private count = 0;

  constructor(
    private readonly capacity: number,
    private readonly span: DaySpan,
  ) {
    this.keys = new Float64Array(capacity);
    this.unsorted = new Int32Array(2 * capacity);
  }

  /** At one instant, arrivals come before departures. */
  add(time: number, event: number, detail: number): void {
    this.keys[this.count] = (2 * time + (detail & BOARDS ? 1 : 0)) * this.capacity + this.count;
    this.unsorted[2 * this.count] = event;
    this.unsorted[2 * this.count++ + 1] = detail;
  }

  /** Writes the target's steps after those of the target before. */
  flush({ first: firstStep, steps, slotSteps, boardingStep }: Steps, target: number): void {
    const first = firstStep[target];
    let nextSlot = (DAY_SLOTS + 2) * target;
    const { count, capacity, unsorted } = this;
    const keys = this.keys.subarray(0, count).sort();
    for (let rank = 0; rank < count; rank++) {
      const instant = Math.floor(keys[rank] / capacity);
      const index = keys[rank] - instant * capacity;
      while (nextSlot <= (DAY_SLOTS + 2) * target + slotOf(this.span, instant >> 1))
        slotSteps[nextSlot++] = first + rank;
      const ends = rank + 1 === count || keys[rank + 1] >= (instant + 1) * capacity;
      steps[2 * (first + rank)] = unsorted[2 * index];
      steps[2 * (first + rank) + 1] = unsorted[2 * index + 1] | (ends ? ENDS_INSTANT : 0);
      if (unsorted[2 * index + 1] & BOARDS) boardingStep[unsorted[2 * index]] = first + rank;
    }
    this.count = 0;
    slotSteps.fill(first + count, nextSlot, (DAY_SLOTS + 2) * (target + 1));
    firstStep[target + 1] = first + count;
  }
}

/** For each target, the calls that reach it, last call first. */
function findFeeders(network: Network, { count, links }: Targets): (target: number) => Feeder[] {
  const alightings: Groups = groupByKey(network.arrivalPort, network.portStop.length);
  const incoming = groupByKey(links.to, count);
  const linkPort = new Int32Array(links.to.length);
  for (let port = 0; port < network.portStop.length; port++)
    linkPort.fill(port, links.first[port], links.first[port + 1]);
  return (target) => {
    const feeders: Feeder[] = [];
    for (const link of membersOf(incoming, target)) {
      for (const call of membersOf(alightings, linkPort[link])) {
        feeders.push({
          call,
          seconds: links.seconds[link],
          walking: links.length[link],
          link: link - links.first[linkPort[link]],
        });
      }
    }
    return feeders.sort((a, b) => b.call - a.call);
  };
}

/** Adds the arrivals of one line's feeders, except where the trip's later calls are as early with no more walking. */
function addArrivals(network: Network, feeders: Feeder[], lastTime: number, sorter: StepSorter): void {
  const line = network.callLine[feeders[0].call];
  const callCount = network.firstCall[line + 1] - network.firstCall[line];
  for (let trip = 0; trip < network.tripCount[line]; trip++) {
    let [bestTime, bestWalking] = [Infinity, Infinity];
    for (const { call, seconds, walking, link } of feeders) {
      const time = network.arrivals[network.firstArrival[call] + trip * callCount] + seconds;
      if (time < 0 || time > lastTime || (time >= bestTime && walking >= bestWalking)) continue;
      if (time <= bestTime) [bestTime, bestWalking] = [time, walking];
      sorter.add(time, network.firstDeparture[call] + trip, Math.min(walking, WALK_MASK) | (link << STEP_DETAIL_SHIFT));
    }
  }
}

/** The most steps that each target can have. Refuses a network that would overflow the formats. */
function countSteps(network: Network, { count, links, boardings }: Targets): Float64Array {
  const { arrivalPort, tripCount, callLine } = network;
  const counts = new Float64Array(count);
  for (let call = 0; call < callLine.length; call++) {
    const port = arrivalPort[call];
    for (let link = links.first[port]; port >= 0 && link < links.first[port + 1]; link++)
      counts[links.to[link]] += tripCount[callLine[call]];
  }
  for (let target = 0; target < count; target++)
    for (const call of membersOf(boardings, target)) counts[target] += tripCount[callLine[call]];
  const total = counts.reduce((sum, steps) => sum + steps, 0);
  if (total > MAX_STEPS || tripCount.length > MAX_STEP_DETAIL) {
    throw new HubhopError(
      'limit',
      `The network is too large for tables: it has ${tripCount.length} lines (the limit is ${MAX_STEP_DETAIL}) and ${total} arrivals within walking range of stops (the limit is ${MAX_STEPS}).`,
    );
  }
  return counts;
}

export function listSteps(network: Network, targets: Targets, span: DaySpan): Steps {
  const lastTime = span.end + span.horizon;
  const { callLine, tripCount, firstDeparture } = network;
  const counts = countSteps(network, targets);
  const result: Steps = {
    first: sharedArray(Int32Array, targets.count + 1),
    // Memory that is never written is never taken from the system.
    steps: sharedArray(Int32Array, 2 * counts.reduce((sum, steps) => sum + steps, 0)),
    slotSteps: sharedArray(Int32Array, (DAY_SLOTS + 2) * targets.count),
    boardingStep: sharedArray(Int32Array, network.arrivals.length),
    eventCall: sharedArray(Int32Array, network.arrivals.length),
  };
  for (let call = 0; call < callLine.length; call++) {
    result.eventCall.fill(call, firstDeparture[call], firstDeparture[call] + tripCount[callLine[call]]);
  }

  const feedersOf = findFeeders(network, targets);
  const sorter = new StepSorter(
    counts.reduce((most, steps) => Math.max(most, steps), 1),
    span,
  );
  for (let target = 0; target < targets.count; target++) {
    const feeders = feedersOf(target);
    for (let start = 0, end = 1; start < feeders.length; start = end++) {
      while (end < feeders.length && callLine[feeders[end].call] === callLine[feeders[start].call]) end++;
      addArrivals(network, feeders.slice(start, end), lastTime, sorter);
    }
    for (const call of membersOf(targets.boardings, target)) {
      for (let trip = 0; trip < tripCount[callLine[call]]; trip++) {
        const time = departureTime(network, call, trip) - targets.slack[target];
        if (time >= 0 && time <= lastTime)
          sorter.add(time, firstDeparture[call] + trip, BOARDS | (callLine[call] << STEP_DETAIL_SHIFT));
      }
    }
    sorter.flush(result, target);
  }
  return result;
}
