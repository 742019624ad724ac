import type { Network } from '../model/network.js';
import type { Groundwork } from './groundwork.js';
import { LANES } from './lane-format.js';
import { LaneSearch } from './lane-search.js';
import type { Layout } from './layout.js';
import type { Pieces } from './pieces.js';
import { Recorder } from './recorder.js';

/** The origins in batches of neighbours, those with the most departures first. */
export function listBatches(network: Network, { platforms }: Layout): number[][] {
  const departures = new Float64Array(network.stopCount);
  for (const [call, stop] of network.callStop.entries()) departures[stop] += network.tripCount[network.callLine[call]];
  const batches = Array.from({ length: Math.ceil(platforms.length / LANES) }, (_, batch) => [
    ...platforms.subarray(LANES * batch, LANES * (batch + 1)),
  ]);
  const busiest = (origins: number[]): number => Math.max(...origins.map((stop) => departures[stop]));
  return batches.sort((a, b) => busiest(b) - busiest(a));
}

/** Returns the function that computes a batch. Threads and workers on other machines all run this. */
export function batchRunner(groundwork: Groundwork): (origins: number[]) => Pieces {
  const { span, network, targets, steps, targetOrder } = groundwork;
  const search = new LaneSearch(span, network, targets, steps, targetOrder);
  return (origins) => {
    const recorder = new Recorder(groundwork, search, origins);
    search.run(origins, (rides, stop, recordCount) => recorder.record(rides, stop, recordCount));
    return recorder.finish();
  };
}
