import type { Network } from '../../model/network.js';
import type { Layout } from '../layout.js';
import { LANES } from '../packing.js';
import type { Groundwork } from './groundwork.js';
import { LaneSearch } from './lane-search.js';
import type { Pieces } from './pieces.js';
import { Recorder, RecorderTools } from './recorder.js';

/**
 * The origins in batches of neighbours, those with the most departures first. A flag cell's batches stay together,
 * because they find many of the same pieces.
 */
export function listBatches(network: Network, { platforms, flagCell, flagCellCount }: Layout): number[][] {
  const departures = new Float64Array(network.stopCount);
  const cellDepartures = new Float64Array(flagCellCount);
  for (const [call, stop] of network.callStop.entries()) departures[stop] += network.tripCount[network.callLine[call]];
  for (const stop of platforms) cellDepartures[flagCell[stop]] += departures[stop];
  const batches = Array.from({ length: Math.ceil(platforms.length / LANES) }, (_, batch) => [
    ...platforms.subarray(LANES * batch, LANES * (batch + 1)),
  ]);
  const busiest = (origins: number[]): number => Math.max(...origins.map((stop) => departures[stop]));
  return batches.sort((a, b) => {
    const [cellA, cellB] = [flagCell[a[0]], flagCell[b[0]]];
    return cellDepartures[cellB] - cellDepartures[cellA] || cellA - cellB || busiest(b) - busiest(a);
  });
}

/** Returns the function that computes a batch. Threads and workers on other machines all run this. */
export function batchRunner(groundwork: Groundwork): (origins: number[]) => Pieces {
  const search = new LaneSearch(groundwork);
  const tools = new RecorderTools(groundwork, search.trail);
  return (origins) => {
    const recorder = new Recorder(groundwork, tools, origins);
    search.run(origins, recorder);
    return recorder.finish();
  };
}
