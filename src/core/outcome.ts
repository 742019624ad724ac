import { type ErrorCode, HubhopError } from './errors.js';

/** A result or a `HubhopError`, as plain data: an error that crosses between threads loses its class. */
export type Outcome<T> = { value: T } | { code: ErrorCode; message: string };

export async function outcomeOf<T>(work: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    if (error instanceof HubhopError) return { code: error.code, message: error.message };
    throw error;
  }
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if ('value' in outcome) return outcome.value;
  throw new HubhopError(outcome.code, outcome.message);
}
