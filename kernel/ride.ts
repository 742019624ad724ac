import {
  ALL_LANES,
  EMPTY,
  isSettled,
  laneBits,
  loadWalkMask,
  settled,
  UNUSED,
  VECTOR_BYTES,
  vectorAt,
} from './vectors';

const NOT_NOVEL: u32 = 255;
const HOPS_REMEMBERED: u32 = 4;
const EACH_HOP: u64 = 0x0001000100010001;

/**
 * Settles the labels of a line's arrivals, and carries the boardings along its trips. A label that beats both fewer
 * rides and the earlier trips takes its arrival's place, and the position is marked. `boardedAt` gets the lanes that
 * board at each departure, by trip and then call. Returns whether there is any novel label.
 */
export function rideLine(
  firstEvent: u32,
  callCount: u32,
  tripCount: u32,
  labelsAt: usize,
  agesAt: usize,
  boardingsAt: usize,
  handoversAt: usize,
  boardedAt: usize,
  scratchAt: usize,
  marksAt: usize,
): bool {
  const walkMask = loadWalkMask();
  // For each trip, the labels aboard, and after all those, the lanes that boarded at each of the last four calls.
  const historiesAt = vectorAt(scratchAt, tripCount);
  memory.fill(scratchAt, 0, (tripCount as usize) * (VECTOR_BYTES + 8));
  let lineLanes: u32 = 0;
  let usefulTrips = tripCount;
  for (let position: u32 = 1; position < callCount; position++) {
    let callLanes: u32 = 0;
    let earlier0 = i32x4.splat(0);
    let earlier1 = earlier0;
    let earlier2 = earlier0;
    let earlier3 = earlier0;
    for (let trip: u32 = 0; trip < usefulTrips; trip++) {
      const event = firstEvent + position * tripCount + trip;
      const departure = event - tripCount;
      const at = vectorAt(labelsAt, event);
      const aboardAt = vectorAt(scratchAt, trip);
      const isOffered = load<u32>(handoversAt + 4 * (departure as usize)) !== 0;
      const boardingAt = select<usize>(vectorAt(boardingsAt, departure), EMPTY, isOffered);

      const fewer0 = settled(v128.load(at), walkMask, 0);
      const fewer1 = settled(v128.load(at, 16), walkMask, 16);
      const fewer2 = settled(v128.load(at, 32), walkMask, 32);
      const fewer3 = settled(v128.load(at, 48), walkMask, 48);
      const staying0 = i32x4.max_u(v128.load(aboardAt), fewer0);
      const staying1 = i32x4.max_u(v128.load(aboardAt, 16), fewer1);
      const staying2 = i32x4.max_u(v128.load(aboardAt, 32), fewer2);
      const staying3 = i32x4.max_u(v128.load(aboardAt, 48), fewer3);
      const aboard0 = i32x4.max_u(staying0, v128.load(boardingAt));
      const aboard1 = i32x4.max_u(staying1, v128.load(boardingAt, 16));
      const aboard2 = i32x4.max_u(staying2, v128.load(boardingAt, 32));
      const aboard3 = i32x4.max_u(staying3, v128.load(boardingAt, 48));
      v128.store(aboardAt, aboard0);
      v128.store(aboardAt, aboard1, 16);
      v128.store(aboardAt, aboard2, 32);
      v128.store(aboardAt, aboard3, 48);
      const boards =
        ALL_LANES ^
        laneBits(
          i32x4.eq(aboard0, staying0),
          i32x4.eq(aboard1, staying1),
          i32x4.eq(aboard2, staying2),
          i32x4.eq(aboard3, staying3),
        );

      const old0 = v128.or(i32x4.le_u(aboard0, earlier0), isSettled(aboard0, walkMask));
      const old1 = v128.or(i32x4.le_u(aboard1, earlier1), isSettled(aboard1, walkMask));
      const old2 = v128.or(i32x4.le_u(aboard2, earlier2), isSettled(aboard2, walkMask));
      const old3 = v128.or(i32x4.le_u(aboard3, earlier3), isSettled(aboard3, walkMask));
      earlier0 = i32x4.max_u(aboard0, earlier0);
      earlier1 = i32x4.max_u(aboard1, earlier1);
      earlier2 = i32x4.max_u(aboard2, earlier2);
      earlier3 = i32x4.max_u(aboard3, earlier3);
      const novel = ALL_LANES ^ laneBits(old0, old1, old2, old3);
      // Memory that does not change is not written, which halves the traffic.
      const changes = (novel | (load<u8>(agesAt + (event as usize)) ^ NOT_NOVEL)) !== 0;
      const resultAt = select<usize>(at, UNUSED, changes);
      v128.store(resultAt, i32x4.max_u(v128.andnot(aboard0, old0), fewer0));
      v128.store(resultAt, i32x4.max_u(v128.andnot(aboard1, old1), fewer1), 16);
      v128.store(resultAt, i32x4.max_u(v128.andnot(aboard2, old2), fewer2), 32);
      v128.store(resultAt, i32x4.max_u(v128.andnot(aboard3, old3), fewer3), 48);

      const historyAt = historiesAt + 8 * (trip as usize);
      const history = (load<u64>(historyAt) << 16) | (boards as u64);
      store<u64>(historyAt, history);
      const age = (ctz(history & (EACH_HOP * (novel as u64))) as u32) / (64 / HOPS_REMEMBERED);
      store<u8>(agesAt + (event as usize), select<u32>(age, NOT_NOVEL, novel !== 0));
      store<u16>(boardedAt + 2 * ((firstEvent + trip * callCount + position - 1) as usize), boards);
      callLanes |= novel;
      // Once fewer rides have brought every lane past its limit, the later trips are of no use from here on.
      const least = v128.and(v128.and(earlier0, earlier1), v128.and(earlier2, earlier3));
      if (!v128.any_true(v128.not(least))) usefulTrips = trip + 1;
    }
    store<u8>(marksAt + (position as usize), callLanes !== 0);
    lineLanes |= callLanes;
  }
  return lineLanes !== 0;
}
