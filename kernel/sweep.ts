import {
  BOARDING_BYTES,
  BOARDING_LINE,
  BOARDING_STEPS_BEFORE,
  eventOf,
  FEEDER_REACH,
  FEEDER_WALK,
  feederOf,
  GAIN_BYTES,
  GAIN_EVENT,
  GAIN_LANES,
  GAIN_NOVEL,
  GAIN_SOURCES,
  GAIN_STEP,
  partAt,
  SHEET_BOARDINGS,
  SHEET_STEPS,
  stepOf,
} from './sheet';
import {
  copyHalf,
  HALF_BYTES,
  isPastLimit,
  isSettled,
  laneBits,
  loadWalkMask,
  settled,
  UNUSED,
  VECTOR_BYTES,
  vectorAt,
} from './vectors';

// Whether a step matters cannot be predicted, so these loops do not branch on it. They gather it as a bit, or write every
// step to the end of a list and let the list grow or not.

/** A fetched step has the address of its labels, its walk, its number and its event. */
const FETCHED_WALK: usize = 4;
const FETCHED_STEP: usize = 8;
const FETCHED_EVENT: usize = 12;
const FETCHED_BYTES: usize = 16;
const FETCHED_STEPS: usize = 256;

/** 1 if the step's arrival has a novel label that no earlier call of its trip brings sooner. */
function isNovelStep(step: u32, agesAt: usize): u32 {
  const feederAt = feederOf(step);
  const age: u32 = load<u8>(agesAt + (eventOf(feederAt, step) as usize));
  return (age - (load<u16>(feederAt, FEEDER_REACH) as u32)) >> 31;
}

/**
 * Only two kinds of step can improve a target: the novel ones, and those that were gains in the round before. `liveAt` has
 * a bit for each step, set for the second kind. This sets those of the first.
 */
export function markNovelSteps(stepCount: u32, agesAt: usize, liveAt: usize): void {
  let at = partAt(SHEET_STEPS);
  for (let byteAt = liveAt, endAt = liveAt + ((stepCount / 8) as usize); byteAt < endAt; byteAt++, at += 32) {
    let bits = isNovelStep(load<u32>(at, 28), agesAt);
    bits = 2 * bits + isNovelStep(load<u32>(at, 24), agesAt);
    bits = 2 * bits + isNovelStep(load<u32>(at, 20), agesAt);
    bits = 2 * bits + isNovelStep(load<u32>(at, 16), agesAt);
    bits = 2 * bits + isNovelStep(load<u32>(at, 12), agesAt);
    bits = 2 * bits + isNovelStep(load<u32>(at, 8), agesAt);
    bits = 2 * bits + isNovelStep(load<u32>(at, 4), agesAt);
    bits = 2 * bits + isNovelStep(load<u32>(at), agesAt);
    store<u8>(byteAt, load<u8>(byteAt) | bits);
  }
  // The last few are taken as they come.
  const lastAt = liveAt + ((stepCount / 8) as usize);
  store<u64>(lastAt, (1 << (stepCount % 8)) - 1);
}

/** Looks up the live steps among 64, clears their bits, and returns where the list of fetched steps ends then. */
function fetch(first: u32, liveAt: usize, labelsAt: usize, fetchedAt: usize): usize {
  const stepsAt = partAt(SHEET_STEPS);
  let at = fetchedAt;
  for (let bits = load<u64>(liveAt + ((first / 8) as usize)); bits !== 0; bits &= bits - 1, at += FETCHED_BYTES) {
    const number = first + (ctz(bits) as u32);
    const step = stepOf(stepsAt, number);
    const feederAt = feederOf(step);
    const event = eventOf(feederAt, step);
    store<u32>(at, vectorAt(labelsAt, event) as u32);
    store<u32>(at, load<u16>(feederAt, FEEDER_WALK), FETCHED_WALK);
    store<u32>(at, number, FETCHED_STEP);
    store<u32>(at, event, FETCHED_EVENT);
  }
  store<u64>(liveAt + ((first / 8) as usize), 0);
  return at;
}

/** Reads a little of each step's labels. In so short a loop the cache misses overlap. WebAssembly cannot prefetch. */
function touch(fetchedAt: usize, endAt: usize): void {
  let sum: u32 = 0;
  for (let at = fetchedAt; at < endAt; at += FETCHED_BYTES)
    sum += load<u32>(load<u32>(at) as usize) + load<u32>(load<u32>(at) as usize, HALF_BYTES);
  store<u32>(UNUSED, sum);
}

/** Settled labels stay as they are, and the others stop counting at zero. */
function afterWalking(labels: v128, walk: v128, walkMask: v128): v128 {
  const counter = v128.and(labels, walkMask);
  return i32x4.sub(labels, i32x4.min_u(v128.andnot(walk, i32x4.eq(counter, walkMask)), counter));
}

/** Adds the gains among some fetched steps after the one at `lastGainAt`, and returns where the last is then. */
function addGains(fetchedAt: usize, endAt: usize, lastGainAt: usize): usize {
  const walkMask = loadWalkMask();
  let best0 = v128.load(lastGainAt);
  let best1 = v128.load(lastGainAt, 16);
  let best2 = v128.load(lastGainAt, 32);
  let best3 = v128.load(lastGainAt, 48);
  let best4 = v128.load(lastGainAt, 64);
  let best5 = v128.load(lastGainAt, 80);
  let best6 = v128.load(lastGainAt, 96);
  let best7 = v128.load(lastGainAt, 112);
  let gainAt = lastGainAt + GAIN_BYTES;
  for (let at = fetchedAt; at < endAt; at += FETCHED_BYTES) {
    const labelsAt = load<u32>(at) as usize;
    const walk = v128.load32_splat(at, FETCHED_WALK);
    // Storing each result at once, `change` too, keeps the compiler from running out of registers.
    const next0 = i32x4.max_u(best0, afterWalking(v128.load(labelsAt), walk, walkMask));
    v128.store(gainAt, next0);
    const next1 = i32x4.max_u(best1, afterWalking(v128.load(labelsAt, 16), walk, walkMask));
    v128.store(gainAt, next1, 16);
    let change = v128.or(v128.xor(next0, best0), v128.xor(next1, best1));
    v128.store(UNUSED, change);
    const next2 = i32x4.max_u(best2, afterWalking(v128.load(labelsAt, 32), walk, walkMask));
    v128.store(gainAt, next2, 32);
    const next3 = i32x4.max_u(best3, afterWalking(v128.load(labelsAt, 48), walk, walkMask));
    v128.store(gainAt, next3, 48);
    change = v128.or(change, v128.or(v128.xor(next2, best2), v128.xor(next3, best3)));
    v128.store(UNUSED, change);
    const next4 = i32x4.max_u(best4, afterWalking(v128.load(labelsAt, 64), walk, walkMask));
    v128.store(gainAt, next4, 64);
    const next5 = i32x4.max_u(best5, afterWalking(v128.load(labelsAt, 80), walk, walkMask));
    v128.store(gainAt, next5, 80);
    change = v128.or(change, v128.or(v128.xor(next4, best4), v128.xor(next5, best5)));
    v128.store(UNUSED, change);
    const next6 = i32x4.max_u(best6, afterWalking(v128.load(labelsAt, 96), walk, walkMask));
    v128.store(gainAt, next6, 96);
    const next7 = i32x4.max_u(best7, afterWalking(v128.load(labelsAt, 112), walk, walkMask));
    v128.store(gainAt, next7, 112);
    change = v128.or(change, v128.or(v128.xor(next6, best6), v128.xor(next7, best7)));
    store<u64>(gainAt, load<u64>(at, FETCHED_STEP), GAIN_STEP);
    gainAt += GAIN_BYTES * (v128.any_true(change) as usize);
    best0 = next0;
    best1 = next1;
    best2 = next2;
    best3 = next3;
    best4 = next4;
    best5 = next5;
    best6 = next6;
    best7 = next7;
  }
  return gainAt - GAIN_BYTES;
}

/**
 * Takes the live steps in order of time, keeping the best labels that have arrived so far, and lists the gains after a
 * first one that stands for no arrival. Returns where the last is.
 */
export function findGains(stepCount: u32, liveAt: usize, labelsAt: usize, fetchedAt: usize, gainsAt: usize): usize {
  const walkMask = loadWalkMask();
  for (let offset: usize = 0; offset < VECTOR_BYTES; offset += 16)
    v128.store(gainsAt + offset, settled(walkMask, walkMask, offset));
  store<u32>(gainsAt, -1, GAIN_STEP);
  let gainAt = gainsAt;
  for (let first: u32 = 0; first < stepCount; ) {
    let endAt = fetchedAt;
    for (; first < stepCount && endAt < fetchedAt + FETCHED_BYTES * FETCHED_STEPS; first += 64)
      endAt = fetch(first, liveAt, labelsAt, endAt);
    touch(fetchedAt, endAt);
    gainAt = addGains(fetchedAt, endAt, gainAt);
  }
  // No departure comes after this step.
  store<u32>(gainAt, i32.MAX_VALUE, GAIN_BYTES + GAIN_STEP);
  return gainAt;
}

function isSame(gainAt: usize, offset: usize): v128 {
  return i32x4.eq(v128.load(gainAt + offset), v128.load(gainAt + offset, GAIN_BYTES));
}

/** The lanes of half a vector that the next gain leaves as they are. */
function sameLanes(at: usize): u32 {
  return laneBits(isSame(at, 0), isSame(at, 16), isSame(at, 32), isSame(at, 48));
}

function settledLanes(at: usize, walkMask: v128): u32 {
  return laneBits(
    isSettled(v128.load(at), walkMask),
    isSettled(v128.load(at, 16), walkMask),
    isSettled(v128.load(at, 32), walkMask),
    isSettled(v128.load(at, 48), walkMask),
  );
}

/**
 * Fills in the gains' lanes, sets their bits in `liveAt`, and adds those by novel labels to the sources. Returns the
 * number of sources then.
 */
export function noteGains(gainsAt: usize, lastGainAt: usize, liveAt: usize, sourcesAt: usize, sourceCount: u32): u32 {
  const walkMask = loadWalkMask();
  let count = sourceCount;
  store<u32>(gainsAt, 0, GAIN_NOVEL);
  for (let beforeAt = gainsAt; beforeAt < lastGainAt; beforeAt += GAIN_BYTES) {
    const at = beforeAt + GAIN_BYTES;
    const gained = ~(sameLanes(beforeAt) | (sameLanes(beforeAt + HALF_BYTES) << 16));
    const novel = ~(settledLanes(at, walkMask) | (settledLanes(at + HALF_BYTES, walkMask) << 16));
    store<u32>(at, gained, GAIN_LANES);
    store<u32>(at, novel, GAIN_NOVEL);
    store<u32>(sourcesAt + 8 * (count as usize), load<u32>(at, GAIN_EVENT));
    store<u32>(sourcesAt + 8 * (count as usize), gained & novel, 4);
    count += ((gained & novel) !== 0) as u32;
    store<u32>(at, count, GAIN_SOURCES);
    const number = load<u32>(at, GAIN_STEP);
    const wordAt = liveAt + 4 * ((number / 32) as usize);
    store<u32>(wordAt, load<u32>(wordAt) | (1 << number));
  }
  return count;
}

function isAllPastLimit(at: usize): bool {
  for (let offset: usize = 0; offset < VECTOR_BYTES; offset += 16)
    if (!i32x4.all_true(isPastLimit(v128.load(at + offset), offset))) return false;
  return true;
}

/**
 * Prepares the next round. It offers the best labels to each departure that has
 * novel ones, marking its line and noting the number of sources by then. Returns the first gain at which every lane is
 * past its limit, after which more rides bring nothing, or 0 if there is none.
 */
export function handOver(
  gainsAt: usize,
  lastGainAt: usize,
  boardingsAt: usize,
  handoversAt: usize,
  lineMarksAt: usize,
): usize {
  let gainAt = gainsAt;
  const endAt = partAt(SHEET_STEPS);
  for (let at = partAt(SHEET_BOARDINGS); at < endAt; at += BOARDING_BYTES) {
    const stepsBefore = load<u32>(at, BOARDING_STEPS_BEFORE);
    while (load<u32>(gainAt, GAIN_BYTES + GAIN_STEP) < stepsBefore) gainAt += GAIN_BYTES;
    if (load<u32>(gainAt, GAIN_NOVEL) === 0) continue;
    const event = load<u32>(at);
    copyHalf(gainAt, vectorAt(boardingsAt, event));
    copyHalf(gainAt + HALF_BYTES, vectorAt(boardingsAt, event) + HALF_BYTES);
    store<u32>(handoversAt + 4 * (event as usize), load<u32>(gainAt, GAIN_SOURCES));
    store<u8>(lineMarksAt + (load<u32>(at, BOARDING_LINE) as usize), 1);
  }

  if (!isAllPastLimit(lastGainAt)) return 0;
  gainAt = lastGainAt;
  while (gainAt > gainsAt && isAllPastLimit(gainAt - GAIN_BYTES)) gainAt -= GAIN_BYTES;
  return gainAt;
}
