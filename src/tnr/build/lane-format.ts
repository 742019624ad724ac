// The formats that the build shares with its inner loops in kernel/. Offsets and sizes count 32-bit words.

import { DAY_SLOTS, LANES, MAX_COUNTED_WALKING, TRIP_BITS } from '../packing.js';

export function lowestLane(lanes: number): number {
  return 31 - Math.clz32(lanes & ~(lanes - 1));
}

/**
 * A label is an unsigned 32-bit number, and greater is better: the departure from the origin above, and the walking
 * counted downwards in the low bits. A label with all low bits set is settled: fewer rides achieve its departure.
 * Other labels are novel.
 */
const WALK_BITS = 13;
export const WALK_MASK = (1 << WALK_BITS) - 1;

export function firstLabel(departure: number, walking: number): number {
  return ((departure + 1) << WALK_BITS) | Math.max(0, MAX_COUNTED_WALKING - walking);
}

/**
 * An arrival's age is the number of calls that its novel labels have stayed aboard for, the least over all lanes. It is
 * counted up to `MAX_AGE`.
 */
export const MAX_AGE = 4;
export const NOT_NOVEL = 255;

/**
 * A target's sheet is where its boardings and its steps begin, the number of steps, the first step in each slot of time or later, and then
 * its feeders, boardings and steps.
 */
export const SHEET = { boardings: 0, steps: 1, stepCount: 2, slots: 3, feeders: 3 + DAY_SLOTS + 2 } as const;

/**
 * A feeder is a call from which the target is reached: the event of its first trip, the seconds on foot, and the number
 * of its link in `Groundwork.firstWord`. Its reach, in the high half of `walk`, is the age from which the trip has
 * passed an earlier call that serves the target as well.
 */
export const FEEDER = { event: 0, walk: 1, call: 2, linkBit: 3, size: 4 } as const;
export const REACH_SHIFT = 16;

/** A departure that can be boarded from the target, in order of time. */
export const BOARDING = { event: 0, line: 1, stepsBefore: 2, size: 3 } as const;

/** A step is one arrival at the target, in order of time: a trip, whether the step before has its time, and a feeder. */
export const SAME_TIME = 1 << TRIP_BITS;
export const FEEDER_SHIFT = TRIP_BITS + 1;
export const MAX_FEEDERS = 2 ** (32 - FEEDER_SHIFT);

/** See kernel/sheet.ts. */
export const GAIN = { step: LANES, size: LANES + 8 } as const;

/** An arrival that gave some lanes their best label at a target. */
export const SOURCE = { event: 0, lanes: 1, size: 2 } as const;

/** Some lanes' optimal journeys to a target, by their last arrival and link. */
export const KEEP = { event: 0, call: 1, linkBit: 2, lanes: 3, times: 4, size: 5 } as const;
