// The two inner loops of the table build, in AssemblyScript, so that they compile to WebAssembly SIMD.
// src/tnr/lane-search.ts drives them and explains the method; src/tnr/lane-format.ts states the formats.
// A vector is 16 labels, one for each origin, and is handled as four quarters. Arguments named `…At` are addresses.

const VECTOR_BYTES: usize = 64;
const WALK_MASK: u32 = 0x1fff;
const BOARDS: u32 = 1 << 13;
const ENDS_INSTANT: u32 = 1 << 14;
const STEP_DETAIL_SHIFT: u32 = 15;
const RECORD_BEFORE: usize = 16;
const RECORD_AFTER: usize = RECORD_BEFORE + VECTOR_BYTES;
const RECORD_BYTES: usize = RECORD_AFTER + VECTOR_BYTES;

const PREFETCHED_STEPS: u32 = 256;

/** Vector 0 of the pool stays empty. The next is the running state of either loop, and the third takes what nobody reads. */
const RUNNING: usize = VECTOR_BYTES;
const UNUSED: usize = 2 * VECTOR_BYTES;

/** The label as a bound: nothing with the same departure beats it, however little it walks. */
function settled(labels: v128): v128 {
  return v128.or(labels, i32x4.splat(WALK_MASK));
}

function isNovel(labels: v128): v128 {
  return i32x4.ne(labels, settled(labels));
}

/** Two sets of a quarter's lanes, as their bits in the low and in the high half. */
function laneBits(low: v128, high: v128, quarter: usize): u32 {
  return (i32x4.bitmask(low) | (i32x4.bitmask(high) << 16)) << ((quarter / 4) as u32);
}

function vectorAt(indexAt: usize, event: u32): usize {
  return (load<u32>(indexAt + 4 * (event as usize)) as usize) * VECTOR_BYTES;
}

function fillVector(at: usize, label: u32): void {
  for (let quarter: usize = 0; quarter < VECTOR_BYTES; quarter += 16) v128.store(at + quarter, i32x4.splat(label));
}

function copyRunning(toAt: usize): void {
  for (let quarter: usize = 0; quarter < VECTOR_BYTES; quarter += 16)
    v128.store(toAt + quarter, v128.load(RUNNING + quarter));
}

/** Returns the quarter's lanes that are new, and 16 bits up, those that do best to board at the call before. */
function rideQuarter(aboardAt: usize, boardingAt: usize, fewerAt: usize, resultAt: usize, quarter: usize): u32 {
  const fewer = settled(v128.load(fewerAt + quarter));
  const earlier = v128.load(RUNNING + quarter);
  const staying = i32x4.max_u(v128.load(aboardAt + quarter), fewer);
  const aboard = i32x4.max_u(staying, v128.load(boardingAt + quarter));
  const isNew = v128.and(i32x4.gt_u(aboard, earlier), isNovel(aboard));
  v128.store(aboardAt + quarter, aboard);
  v128.store(boardingAt + quarter, i32x4.splat(0));
  v128.store(RUNNING + quarter, i32x4.max_u(aboard, earlier));
  v128.store(resultAt + quarter, v128.bitselect(aboard, fewer, isNew));
  return laneBits(isNew, i32x4.ne(aboard, staying), quarter);
}

/**
 * Carries the boarding labels along the trips of a line, and clears them. An arrival that beats both fewer rides and
 * the earlier trips gets a new vector in the pool, and its position in the line is marked. `boardedAt` gets the lanes
 * that board at each departure, by trip and then call. Returns the pool's new size.
 */
export function rideLine(
  firstEvent: u32,
  callCount: u32,
  tripCount: u32,
  boardingsAt: usize,
  indexAt: usize,
  boardedAt: usize,
  scratchAt: usize,
  marksAt: usize,
  poolSize: u32,
): u32 {
  let size = poolSize;
  memory.fill(scratchAt, 0, (tripCount as usize) * VECTOR_BYTES);
  for (let position: u32 = 1; position < callCount; position++) {
    const sizeBefore = size;
    fillVector(RUNNING, 0);
    for (let trip: u32 = 0; trip < tripCount; trip++) {
      const event = firstEvent + position * tripCount + trip;
      const aboardAt = scratchAt + (trip as usize) * VECTOR_BYTES;
      const boardingAt = boardingsAt + ((event - tripCount) as usize) * VECTOR_BYTES;
      const fewerAt = vectorAt(indexAt, event);
      const resultAt = (size as usize) * VECTOR_BYTES;
      const lanes =
        rideQuarter(aboardAt, boardingAt, fewerAt, resultAt, 0) |
        rideQuarter(aboardAt, boardingAt, fewerAt, resultAt, 16) |
        rideQuarter(aboardAt, boardingAt, fewerAt, resultAt, 32) |
        rideQuarter(aboardAt, boardingAt, fewerAt, resultAt, 48);
      store<u16>(boardedAt + 2 * ((firstEvent + trip * callCount + position - 1) as usize), lanes >> 16);
      if (lanes & 0xffff) store<u32>(indexAt + 4 * (event as usize), size++);
    }
    store<u8>(marksAt + (position as usize), size > sizeBefore);
  }
  return size;
}

function afterWalking(labels: v128, walk: v128): v128 {
  return i32x4.sub(labels, i32x4.min_u(walk, v128.and(labels, i32x4.splat(WALK_MASK))));
}

/** Not zero in the lanes where the arrival may be better than the best so far. */
function gainOf(labelsAt: usize, walk: v128, quarter: usize): v128 {
  const best = v128.load(RUNNING + quarter);
  return v128.xor(i32x4.max_u(afterWalking(v128.load(labelsAt + quarter), walk), best), best);
}

/** `age` is WALK_MASK for a vector of an earlier round, whose labels are all settled by now, and otherwise 0. */
function arriveQuarter(labelsAt: usize, age: v128, walk: v128, quarter: usize): void {
  const labels = v128.or(v128.load(labelsAt + quarter), age);
  v128.store(
    RUNNING + quarter,
    i32x4.max_u(afterWalking(labels, v128.and(walk, isNovel(labels))), v128.load(RUNNING + quarter)),
  );
}

/**
 * Completes the quarter's part of a record. Returns its lanes that leave later than before,
 * and 16 bits up, the novel ones.
 */
function closeQuarter(recordAt: usize, dayEnd: v128, quarter: usize): u32 {
  const best = v128.load(RUNNING + quarter);
  const before = v128.load(recordAt + quarter, RECORD_BEFORE);
  const improved = v128.andnot(i32x4.gt_u(best, before), i32x4.ge_u(before, dayEnd));
  v128.store(recordAt + quarter, best, RECORD_AFTER);
  return laneBits(improved, isNovel(best), quarter);
}

function openRecord(recordAt: usize): void {
  v128.store(recordAt, settled(v128.load(RUNNING)), RECORD_BEFORE);
  v128.store(recordAt + 16, settled(v128.load(RUNNING + 16)), RECORD_BEFORE);
  v128.store(recordAt + 32, settled(v128.load(RUNNING + 32)), RECORD_BEFORE);
  v128.store(recordAt + 48, settled(v128.load(RUNNING + 48)), RECORD_BEFORE);
}

/**
 * Reads a little of each vector that some steps will need. Here the cache misses overlap, which the mispredicted
 * branches of the sweep would prevent. WebAssembly has no instruction to prefetch.
 */
function prefetch(stepsAt: usize, stepCount: u32, indexAt: usize): void {
  let sum: u32 = 0;
  for (let at = stepsAt; at < stepsAt + 8 * (stepCount as usize); at += 8)
    sum += load<u32>(vectorAt(indexAt, load<u32>(at)));
  store<u32>(UNUSED, sum);
}

/**
 * Takes one target's steps in order of time, keeping the best labels that have arrived so far. It hands them to the
 * departures, marking their lines, and writes a record wherever a journey becomes or stops being the latest way to be
 * there. Once a lane has left after the day's end, no query of the day needs more of it. `roundAt` is the first vector
 * of this round. Returns the number of records.
 */
export function sweepTarget(
  stepsAt: usize,
  stepCount: u32,
  indexAt: usize,
  roundAt: usize,
  boardingsAt: usize,
  lineMarksAt: usize,
  recordsAt: usize,
  dayEndLabel: u32,
): u32 {
  const dayEnd = i32x4.splat(dayEndLabel);
  let recordAt = recordsAt;
  let novelLanes: u32 = 0;
  let foundLanes: u32 = 0;
  let changed = false;
  fillVector(RUNNING, WALK_MASK);
  openRecord(recordAt);
  for (let step: u32 = 0; step < stepCount; step++) {
    if (step % PREFETCHED_STEPS === 0)
      prefetch(stepsAt + 8 * (step as usize), min(PREFETCHED_STEPS, stepCount - step), indexAt);
    const event = load<u32>(stepsAt + 8 * (step as usize));
    const detail = load<u32>(stepsAt + 8 * (step as usize), 4);
    if (detail & BOARDS) {
      // Labels that fewer rides achieve were handed over in an earlier round.
      if (novelLanes === 0) continue;
      copyRunning(boardingsAt + (event as usize) * VECTOR_BYTES);
      store<u8>(lineMarksAt + ((detail >> STEP_DETAIL_SHIFT) as usize), 1);
      continue;
    }
    const labelsAt = vectorAt(indexAt, event);
    const walk = i32x4.splat(detail & WALK_MASK);
    const gain = v128.or(
      v128.or(gainOf(labelsAt, walk, 0), gainOf(labelsAt, walk, 16)),
      v128.or(gainOf(labelsAt, walk, 32), gainOf(labelsAt, walk, 48)),
    );
    if (v128.any_true(gain)) {
      const age = i32x4.splat(select<u32>(WALK_MASK, 0, labelsAt < roundAt));
      arriveQuarter(labelsAt, age, walk, 0);
      arriveQuarter(labelsAt, age, walk, 16);
      arriveQuarter(labelsAt, age, walk, 32);
      arriveQuarter(labelsAt, age, walk, 48);
      changed = true;
    }
    if (!changed || !(detail & ENDS_INSTANT)) continue;

    const lanes =
      closeQuarter(recordAt, dayEnd, 0) |
      closeQuarter(recordAt, dayEnd, 16) |
      closeQuarter(recordAt, dayEnd, 32) |
      closeQuarter(recordAt, dayEnd, 48);
    const improved = lanes & 0xffff;
    novelLanes = lanes >> 16;
    store<u32>(recordAt, step);
    store<u32>(recordAt, improved & novelLanes, 4);
    store<u32>(recordAt, improved, 8);
    recordAt += select<usize>(RECORD_BYTES, 0, (improved & (novelLanes | foundLanes)) !== 0);
    foundLanes = (foundLanes & ~improved) | (improved & novelLanes);
    openRecord(recordAt);
    changed = false;
  }
  return ((recordAt - recordsAt) / RECORD_BYTES) as u32;
}
