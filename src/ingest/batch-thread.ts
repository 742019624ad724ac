import { workerData } from 'piscina';
import { type Outcome, outcomeOf } from '../core/outcome.js';
import { batchRunner } from '../tnr/batches.js';
import type { Pieces } from '../tnr/pieces.js';

let run: ((origins: number[]) => Pieces) | undefined;

export default function computeBatch(origins: number[]): Promise<Outcome<Pieces>> {
  return outcomeOf(() => {
    run ??= batchRunner(workerData);
    return run(origins);
  });
}
