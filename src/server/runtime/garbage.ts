import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const COLLECT_AFTER_BYTES = 32 << 20;

let collect: (() => void) | undefined;
let owedBytes = 0;

/**
 * V8 does not count shared memory, so a thread that allocates little else would keep old days for ever. This notes
 * that so many bytes of it have come or gone.
 */
export function noteTurnover(bytes: number): void {
  owedBytes += bytes;
}

/** Collects this thread's garbage if much shared memory has come or gone since the last time. */
export function collectIfDue(): void {
  if (owedBytes < COLLECT_AFTER_BYTES) return;
  owedBytes = 0;
  if (!collect) setFlagsFromString('--expose-gc');
  collect ??= runInNewContext('gc') as () => void;
  collect();
}
