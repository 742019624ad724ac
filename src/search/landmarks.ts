import { IntList } from '../core/arrays.js';
import { NEVER, type Network } from '../model/network.js';
import { type Endpoint, visitAccess } from './journey.js';
import { LeastTimes } from './least-times.js';

/** The first landmark costs as much as about this many searches, and a later one as a few. */
const SEARCHES_BEFORE_FIRST = 32;
const SEARCHES_BETWEEN = 8;
const MAX_LANDMARKS = 64;
/** A destination this close to a landmark does not become one. */
const NEAR_SECONDS = 120;
const MAX_SECONDS = 0xffff;

/**
 * Bounds the time that a rider still needs, so that a search can drop whoever is too far away. A landmark is the
 * destination of an earlier search, with the least time to it from each stop. Whoever is an hour from a landmark is at
 * least 50 minutes from a stop that is 10 minutes from it.
 */
export class Landmarks {
  private readonly landmarks: Uint16Array[] = [];
  private leastTimes?: LeastTimes;
  private searchesToNext = SEARCHES_BEFORE_FIRST;
  /** The stops from which one walks to the destination in hand, and how long. */
  private readonly lastStops = new IntList();
  private readonly lastWalks = new IntList();

  constructor(private readonly network: Network) {}

  /** Sets the seconds from each port to `to` that no journey undercuts, by the landmark that says most about `from`. */
  bound(from: Endpoint, to: Endpoint, secondsLeft: Int32Array): void {
    const { portStop, walksIn } = this.network;
    this.lastStops.length = this.lastWalks.length = 0;
    visitAccess(to, walksIn, (stop, seconds) => {
      this.lastStops.push(stop);
      this.lastWalks.push(seconds);
    });
    this.addIfDue();

    let best: Uint16Array | undefined;
    let [bestBeyond, bestAtStart] = [0, 0];
    for (const landmark of from.stops.length > 0 ? this.landmarks : []) {
      const beyond = this.secondsBeyond(landmark);
      const atStart = landmark[from.stops[0]] - beyond;
      if (atStart > bestAtStart) [best, bestBeyond, bestAtStart] = [landmark, beyond, atStart];
    }
    if (!best) secondsLeft.fill(0);
    else
      for (let port = 0; port < portStop.length; port++)
        secondsLeft[port] = Math.max(0, best[portStop[port]] - bestBeyond);
  }

  /** How much further it is to the landmark than to the destination, at most. */
  private secondsBeyond(landmark: Uint16Array): number {
    const { lastStops, lastWalks } = this;
    let seconds = -MAX_SECONDS;
    for (let index = 0; index < lastStops.length; index++)
      seconds = Math.max(seconds, landmark[lastStops.values[index]] - lastWalks.values[index]);
    return seconds;
  }

  private addIfDue(): void {
    const { landmarks, lastStops, lastWalks } = this;
    if (landmarks.length === MAX_LANDMARKS || --this.searchesToNext > 0) return;
    this.searchesToNext = SEARCHES_BETWEEN;
    if (landmarks.some((landmark) => this.secondsBeyond(landmark) <= NEAR_SECONDS)) return;
    const seconds = new Int32Array(this.network.stopCount).fill(NEVER);
    for (const [index, stop] of lastStops.view().entries())
      seconds[stop] = Math.min(seconds[stop], lastWalks.values[index]);
    (this.leastTimes ??= new LeastTimes(this.network)).complete(seconds);
    landmarks.push(new Uint16Array(seconds.map((left) => Math.min(left, MAX_SECONDS))));
    if (landmarks.length === MAX_LANDMARKS) this.leastTimes = undefined;
  }
}
