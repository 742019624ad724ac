/**
 * Why a request or an input was turned down. The shells map these to exit statuses and HTTP statuses.
 *
 * - `bad-request`: a parameter is wrong
 * - `not-found`: a named place, trip or the like is unknown or ambiguous
 * - `limit`: the input or request is past a stated limit
 * - `bad-input`: a feed, map or configuration cannot be used
 * - `unavailable`: the data is missing, damaged, locked or out of reach
 */
export type ErrorCode = 'bad-request' | 'not-found' | 'limit' | 'bad-input' | 'unavailable';

/** A failure whose message is written for the user. Any other error is a bug, or comes from the system. */
export class HubhopError extends Error {
  override readonly name = 'HubhopError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** A failure that one parameter of a query is to blame for. Each shell reports it under its own name for that. */
export class ParameterError extends HubhopError {
  constructor(
    readonly parameter: string,
    readonly detail: string,
    code: ErrorCode = 'bad-request',
  ) {
    super(code, `${parameter}: ${detail}`);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
