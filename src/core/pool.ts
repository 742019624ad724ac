import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';

/** The compiled file for `path`, which is relative to `src` and ends in `.js`. Threads cannot load TypeScript. */
export function compiledFile(path: string): URL {
  return new URL(`../../dist/${path}`, import.meta.url);
}

/**
 * Starts worker threads that run the functions exported by `path` (see `compiledFile`). Each thread sees `workerData`
 * as piscina's `workerData`. The caller ends the pool with `destroy()`.
 */
export async function startPool(
  path: string,
  workerData?: unknown,
  threads: number = availableParallelism(),
): Promise<Piscina> {
  const { Piscina } = await import('piscina');
  return new Piscina({ filename: compiledFile(path).href, workerData, minThreads: threads, maxThreads: threads });
}
