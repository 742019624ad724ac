import { findLink, type Links } from '../model/links.js';
import { arrivalTime, departureTime, type Network } from '../model/network.js';
import type { Journey } from './journey.js';

export const MAX_VIA = 4;

/** A place to visit on the way. Without a `stay`, in seconds, it is enough that a ride calls at one of its stops. */
export interface Via {
  stops: readonly number[];
  stay: number;
}

// In these functions, `visited` counts the places that are behind the rider.

/** The count after riding through a stop. */
export function visitedAboard(via: readonly Via[], visited: number, stop: number): number {
  let count = visited;
  while (count < via.length && via[count].stay === 0 && via[count].stops.includes(stop)) count++;
  return count;
}

/** The highest count that a rider on foot can reach by staying at one stop, and then at another. -1 is no stop. */
export function visitedOnFoot(via: readonly Via[], visited: number, first: number, second: number): number {
  let count = visited;
  while (count < via.length && via[count].stops.includes(first)) count++;
  while (count < via.length && via[count].stops.includes(second)) count++;
  return count;
}

/** The stays that take the count from `visited` to `count`. */
export function staySeconds(via: readonly Via[], visited: number, count: number): number {
  let seconds = 0;
  for (let index = visited; index < count; index++) seconds += via[index].stay;
  return seconds;
}

/** What a change needs with a stay in it. The stay comes on top of the walk, and uses up the time for changing. */
export function changeSeconds(changes: Links, link: number, stay: number): number {
  return stay === 0 ? changes.seconds[link] : Math.max(changes.seconds[link], stay + changes.length[link]);
}

/** The wait before a ride. */
export interface Visit {
  /** The count at its end. */
  visited: number;
  /** How much of it is a stay at the stop just left. */
  stayBeforeWalk: number;
}

/** A journey's visits, ride by ride. */
export function visitsOf(
  network: Network,
  via: readonly Via[],
  { rides, departure }: Journey,
  firstWalk: number,
): Visit[] {
  const { callStop, changes, arrivalPort, departurePort } = network;
  let visited = 0;
  return rides.map(({ board, alight, trip }, index) => {
    const before = index > 0 ? rides[index - 1] : undefined;
    const left = before ? callStop[before.alight] : -1;
    const free = before
      ? arrivalTime(network, before.alight, before.trip) +
        changes.length[findLink(changes, arrivalPort[before.alight], departurePort[board])]
      : departure + firstWalk;
    const wait = Math.max(0, departureTime(network, board, trip) - free);
    let count = visitedOnFoot(via, visited, left, callStop[board]);
    while (staySeconds(via, visited, count) > wait) count--;
    const stayBeforeWalk = staySeconds(via, visited, Math.min(count, visitedOnFoot(via, visited, left, -1)));
    visited = count;
    for (let call = board; call <= alight; call++) visited = visitedAboard(via, visited, callStop[call]);
    return { visited: count, stayBeforeWalk };
  });
}
