import { readFileSync } from 'node:fs';
import { HubhopError } from '../core/errors.js';
import { compiledFile } from '../core/pool.js';
import { LANES } from './lane-format.js';

/** Node has WebAssembly, but its types come only with the browser's. */
declare const WebAssembly: {
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernel };
};

/** The functions of kernel/, which describes them and their arguments: numbers, and addresses in its memory. */
export type Kernel = Record<
  'rideLine' | 'markNovelSteps' | 'findGains' | 'noteGains' | 'handOver' | 'listKeeps',
  (...values: number[]) => number
>;

const PAGE_BYTES = 1 << 16;
/** Addresses are 32 bits. */
const MEMORY_WORDS = (2 ** 32 - PAGE_BYTES) / 4;

export function tooLarge(): HubhopError {
  return new HubhopError(
    'limit',
    'The network is too large for tables: the search from one batch of origins needs more than 4 GB.',
  );
}

/**
 * Starts the kernel on a memory that holds an array of each number of words, in order and aligned to vectors. The last
 * array is cut short if there is no room for all of it. Memory that is never written is never taken from the system.
 */
export function startKernel<Name extends string>(
  sizes: Record<Name, number>,
): { kernel: Kernel; arrays: Record<Name, Int32Array> } {
  let end = 0;
  const places = Object.entries<number>(sizes).map(([name, words]) => {
    if (end >= MEMORY_WORDS) throw tooLarge();
    const start = end;
    end = Math.min(MEMORY_WORDS, start + LANES * Math.ceil(words / LANES));
    return { name, start, length: end - start };
  });
  const memory = new WebAssembly.Memory({ initial: Math.ceil((4 * end) / PAGE_BYTES) });
  const module = new WebAssembly.Module(readFileSync(compiledFile('tnr/lanes.wasm')));
  const arrays = places.map(({ name, start, length }) => [name, new Int32Array(memory.buffer, 4 * start, length)]);
  return { kernel: new WebAssembly.Instance(module, { env: { memory } }).exports, arrays: Object.fromEntries(arrays) };
}
