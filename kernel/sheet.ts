// A target's sheet and the list of its gains, with offsets in bytes.

/** The sheet in hand is at a fixed address, after the reserved vectors, which saves an addition at every step. */
export const SHEET: usize = 640;
export const SHEET_BOARDINGS: usize = 0;
export const SHEET_STEPS: usize = 4;
export const SHEET_SLOTS: usize = 12;
const FEEDERS: usize = SHEET + 52;

const FEEDER_EVENT: usize = FEEDERS;
export const FEEDER_WALK: usize = FEEDERS + 4;
export const FEEDER_REACH: usize = FEEDERS + 6;
export const FEEDER_CALL: usize = FEEDERS + 8;
export const FEEDER_LINK_BIT: usize = FEEDERS + 12;
const FEEDER_BYTES: usize = 16;

export const BOARDING_LINE: usize = 4;
export const BOARDING_STEPS_BEFORE: usize = 8;
export const BOARDING_BYTES: usize = 12;

const TRIP_MASK: u32 = 0xfff;
export const SAME_TIME: u32 = 1 << 12;
const FEEDER_SHIFT: u32 = 13;

/**
 * A gain is a step that improves the target's best labels. It has the labels after it, the step's number and event, the lanes that
 * it improves, the lanes that are novel after it, and how many sources there are after it.
 */
export const GAIN_STEP: usize = 128;
export const GAIN_EVENT: usize = 132;
export const GAIN_LANES: usize = 136;
export const GAIN_NOVEL: usize = 140;
export const GAIN_SOURCES: usize = 144;
export const GAIN_BYTES: usize = 160;

export function partAt(part: usize): usize {
  return SHEET + 4 * (load<u32>(SHEET + part) as usize);
}

export function stepOf(stepsAt: usize, number: u32): u32 {
  return load<u32>(stepsAt + 4 * (number as usize));
}

/** An address to which the offset of a feeder's field is added. */
export function feederOf(step: u32): usize {
  return FEEDER_BYTES * ((step >> FEEDER_SHIFT) as usize);
}

export function eventOf(feederAt: usize, step: u32): u32 {
  return load<u32>(feederAt, FEEDER_EVENT) + (step & TRIP_MASK);
}
