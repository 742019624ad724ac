// The formats that lane-search.ts shares with kernel/lanes.ts.

/** Origins that are searched together. */
export const LANES = 16;

/**
 * A label is an unsigned 32-bit number, and greater is better: the departure from the origin above, and the walking
 * counted downwards in the low bits. A label with all low bits set is settled: fewer rides achieve its departure.
 * Other labels are novel.
 */
const WALK_BITS = 13;
export const WALK_MASK = (1 << WALK_BITS) - 1;

/** Journeys with this many seconds on foot, or more, count as walking equally much. */
export const MAX_COUNTED_WALKING = WALK_MASK - 1;

export function firstLabel(departure: number, walking: number): number {
  return afterWalking(((departure + 1) << WALK_BITS) | (WALK_MASK - 1), walking);
}

export function afterWalking(label: number, seconds: number): number {
  return (label - Math.min(seconds, label & WALK_MASK)) | 0;
}

/** -1 where nothing has arrived. */
export function departureOf(label: number): number {
  return (label >>> WALK_BITS) - 1;
}

export function isNovel(label: number): boolean {
  return (label & WALK_MASK) !== WALK_MASK;
}

/**
 * A step is two numbers: an event, and these details. An arrival has its walk in the low bits and the number of its
 * link on top. A departure has its line on top.
 */
export const BOARDS = 1 << 13;
export const ENDS_INSTANT = 1 << 14;
export const STEP_DETAIL_SHIFT = 15;
export const MAX_STEP_DETAIL = 2 ** (32 - STEP_DETAIL_SHIFT) - 1;

/** A record: the last step of an instant, two sets of lanes, and the vectors before and after the instant. */
export const RECORD = { step: 0, found: 1, improved: 2, before: 4, after: 4 + LANES, size: 4 + 2 * LANES } as const;
