import { groupByKey, lowerBound, membersOf, sharedArray } from '../../core/arrays.js';
import { HubhopError } from '../../core/errors.js';
import type { DaySpan } from '../../model/day.js';
import { departureTime, NEVER, type Network } from '../../model/network.js';
import { DAY_SLOTS, slotStart } from '../packing.js';
import {
  BOARDING,
  FEEDER,
  FEEDER_SHIFT,
  MAX_AGE,
  MAX_FEEDERS,
  REACH_SHIFT,
  SAME_TIME,
  SHEET,
  WALK_MASK,
} from './lane-format.js';
import type { Targets } from './targets.js';
import { TimedList } from './timed-list.js';

/** Arrivals times the stops in walking range of each. New York has 230 million. */
const MAX_STEPS = 1_000_000_000;

/**
 * For each target a sheet, as in lane-format.ts: in order of time, the arrivals that reach it and the departures that
 * can be boarded from it. With these, the changing links of the event layer need not be listed pair by pair. Events are
 * numbered as in `departures`.
 */
export interface Sheets {
  first: Int32Array;
  words: Int32Array;
}

interface Feeder {
  call: number;
  seconds: number;
  walking: number;
  /** The link's number among those of its port. */
  link: number;
}

/** For each target, the calls that reach it, last call first. */
function findFeeders(network: Network, { count, links }: Targets): (target: number) => Feeder[] {
  const alightings = groupByKey(network.arrivalPort, network.portStop.length);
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

/** The most words that all sheets can need. Refuses a network that would overflow the formats. */
function countWords({ arrivalPort, departurePort, tripCount, callLine }: Network, { count, links }: Targets): number {
  const feeders = new Float64Array(count);
  let [steps, words] = [0, (SHEET.feeders + 1) * count];
  for (let call = 0; call < callLine.length; call++) {
    const port = arrivalPort[call];
    if (departurePort[call] >= 0) words += BOARDING.size * tripCount[callLine[call]];
    for (let link = links.first[port]; port >= 0 && link < links.first[port + 1]; link++) {
      feeders[links.to[link]]++;
      steps += tripCount[callLine[call]];
      words += FEEDER.size;
    }
  }
  if (steps > MAX_STEPS || words + steps >= 2 ** 31 || feeders.some((calls) => calls > MAX_FEEDERS)) {
    throw new HubhopError(
      'limit',
      `The network is too large for tables: it has ${steps} arrivals within walking range of stops (the limit is ${MAX_STEPS}, from at most ${MAX_FEEDERS} calls of lines near one stop).`,
    );
  }
  return words + steps;
}

/** The number of calls back to one on the same line that is nearer to the target, as `FEEDER` has it. */
function reachOf({ callLine }: Network, feeders: Feeder[], index: number): number {
  const { call, seconds, walking } = feeders[index];
  const nearer = feeders
    .slice(index + 1, index + 1 + MAX_AGE)
    .find((other) => callLine[other.call] === callLine[call] && other.seconds <= seconds && other.walking < walking);
  return Math.min(nearer ? call - nearer.call : Infinity, MAX_AGE + 1);
}

/** Adds a time and a step for each arrival, except where the trip's later calls are as early with no more walking. */
function addArrivals(network: Network, feeders: Feeder[], lastTime: number, arrivals: TimedList): void {
  const { callLine, firstCall, firstArrival } = network;
  for (let start = 0, end = 1; start < feeders.length; start = end++) {
    const line = callLine[feeders[start].call];
    const callCount = firstCall[line + 1] - firstCall[line];
    while (end < feeders.length && callLine[feeders[end].call] === line) end++;
    for (let trip = 0; trip < network.tripCount[line]; trip++) {
      let bestTime = NEVER;
      let bestWalking = NEVER;
      for (let feeder = start; feeder < end; feeder++) {
        const { call, seconds, walking } = feeders[feeder];
        const time = network.arrivals[firstArrival[call] + trip * callCount] + seconds;
        if (time < 0 || time > lastTime || (time >= bestTime && walking >= bestWalking)) continue;
        if (time <= bestTime) {
          bestTime = time;
          bestWalking = walking;
        }
        arrivals.add(time, (feeder << FEEDER_SHIFT) | trip);
      }
    }
  }
}

/** `firstWord` and `eventCall` are as in `Groundwork`. */
export function writeSheets(
  span: DaySpan,
  network: Network,
  targets: Targets,
  firstWord: Int32Array,
  eventCall: Int32Array,
): Sheets {
  const lastTime = span.end + span.horizon;
  const { callLine, tripCount, firstDeparture } = network;
  const first = sharedArray(Int32Array, targets.count + 1);
  // Memory that is never written is never taken from the system.
  const words = sharedArray(Int32Array, countWords(network, targets));
  const feedersOf = findFeeders(network, targets);
  const [arrivals, departures] = [new TimedList(), new TimedList()];

  for (let target = 0; target < targets.count; target++) {
    const feeders = feedersOf(target);
    addArrivals(network, feeders, lastTime, arrivals);
    for (const call of membersOf(targets.boardings, target)) {
      for (let trip = 0; trip < tripCount[callLine[call]]; trip++) {
        const time = departureTime(network, call, trip) - targets.slack[target];
        if (time >= 0 && time <= lastTime) departures.add(time, firstDeparture[call] + trip);
      }
    }
    const [steps, boardings] = [arrivals.takeSorted(), departures.takeSorted()];

    const sheet = words.subarray(first[target]);
    let at = SHEET.feeders;
    for (const [index, { call, walking, link }] of feeders.entries()) {
      sheet[at + FEEDER.event] = firstDeparture[call];
      sheet[at + FEEDER.walk] = Math.min(walking, WALK_MASK) | (reachOf(network, feeders, index) << REACH_SHIFT);
      sheet[at + FEEDER.call] = call;
      sheet[at + FEEDER.linkBit] = 32 * firstWord[call] + link;
      at += FEEDER.size;
    }
    sheet[SHEET.boardings] = at;
    for (let index = 0; index < boardings.times.length; index++, at += BOARDING.size) {
      sheet[at + BOARDING.event] = boardings.values[index];
      sheet[at + BOARDING.line] = callLine[eventCall[boardings.values[index]]];
      sheet[at + BOARDING.stepsBefore] = lowerBound(steps.times, 0, steps.times.length, boardings.times[index] + 1);
    }
    sheet[SHEET.steps] = at;
    const { times, values } = steps;
    sheet[SHEET.stepCount] = times.length;
    for (let step = 0; step < times.length; step++)
      sheet[at++] = values[step] | (step > 0 && times[step - 1] === times[step] ? SAME_TIME : 0);
    for (let slot = 1; slot <= DAY_SLOTS + 1; slot++)
      sheet[SHEET.slots + slot] = lowerBound(times, 0, times.length, slotStart(span, slot));
    // Copying from shared memory is four times as fast from an even word.
    first[target + 1] = first[target] + at + (at & 1);
  }
  return { first, words };
}
