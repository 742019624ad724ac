/**
 * Named values of plain data: JSON values and typed arrays. This is all that an engine knows of the store.
 * A value is read-only, and its arrays may be shared between threads.
 */
export interface ValueReader {
  has(key: string): boolean;
  read<T>(key: string): T;
}

export interface ValueWriter {
  write(key: string, value: unknown): void;
}
