import { once } from 'node:events';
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
  const filename = compiledFile(path).href;
  const pool = new Piscina({ filename, workerData, minThreads: threads, maxThreads: threads });
  // Node aborts the whole process if a thread is ended while it requires an ES module, which is how piscina loads the
  // file. A thread's first message says that it is past that.
  for (const thread of pool.threads) thread.ref();
  await Promise.all(pool.threads.map((thread) => once(thread, 'message')));
  return pool;
}
