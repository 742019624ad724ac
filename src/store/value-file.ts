import { existsSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { type NumberArray, type NumberArrayType, sharedArray } from '../core/arrays.js';
import { HubhopError, messageOf } from '../core/errors.js';
import { openDatabase } from './sqlite.js';

/** Raise this, and migrate in `ValueFile.open`, when a released layout or the meaning of a stored value changes. */
export const FORMAT_VERSION = 1;
const APPLICATION_ID = 0x68756268; // "hubh"
/** Small enough that reading uses the same memory over and over, as fresh pages are slow to get. Any size can be read. */
const CHUNK_BYTES = 256 << 10;

const ARRAY_TYPES: Record<string, NumberArrayType<NumberArray>> = {
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
};

const SCHEMA = `
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${FORMAT_VERSION};
  CREATE TABLE value (key TEXT PRIMARY KEY, json TEXT NOT NULL);
  CREATE TABLE chunk (key TEXT, array INTEGER, offset INTEGER, bytes BLOB NOT NULL, PRIMARY KEY (key, array, offset));
`;

/** A file from a later release. It is not damaged, so nothing may replace it. */
export class NewerFormat extends HubhopError {
  constructor(path: string, version: number) {
    const versions = `it has format version ${version}, and this release reads version ${FORMAT_VERSION}`;
    super('unavailable', `Cannot open ${path}: ${versions}: upgrade hubhop.`);
  }
}

/** What stands for a typed array in a value's JSON. `path` leads from the value to the array. */
interface ArraySlot {
  path: string[];
  type: string;
  length: number;
}

function bytesOf(array: NumberArray): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

function findArrays(value: unknown, path: string[], found: [ArraySlot, NumberArray][]): void {
  if (ArrayBuffer.isView(value)) {
    const array = value as NumberArray;
    found.push([{ path: [...path], type: array[Symbol.toStringTag], length: array.length }, array]);
  } else if (typeof value === 'object' && value !== null) {
    for (const [key, child] of Object.entries(value)) {
      if (typeof child === 'object') findArrays(child, [...path, key], found);
    }
  }
}

/**
 * An SQLite file of named values, each a tree of JSON values and typed arrays. Arrays are read into shared memory.
 * A file is written once, under a temporary name, and never changes after it is published.
 */
export class ValueFile {
  private readonly selectJson: Database.Statement<[string], string>;
  private readonly selectChunks: Database.Statement<[string, number], { offset: number; bytes: Buffer }>;

  private constructor(private readonly database: Database.Database) {
    this.selectJson = database.prepare<[string], string>('SELECT json FROM value WHERE key = ?').pluck();
    this.selectChunks = database.prepare('SELECT offset, bytes FROM chunk WHERE key = ? AND array = ?');
  }

  static create(path: string): ValueFile {
    const database = openDatabase(path);
    // An unfinished file is thrown away, so it needs no journal. Whoever publishes it syncs it.
    database.exec(`PRAGMA page_size = 8192; PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF; BEGIN; ${SCHEMA}`);
    return new ValueFile(database);
  }

  static open(path: string): ValueFile {
    let database: Database.Database | undefined;
    try {
      database = openDatabase(path, { readonly: true, fileMustExist: true });
      if (database.pragma('application_id', { simple: true }) !== APPLICATION_ID)
        throw new Error('hubhop did not write it');
      const version = database.pragma('user_version', { simple: true });
      if (Number(version) > FORMAT_VERSION) throw new NewerFormat(path, Number(version));
      if (version !== FORMAT_VERSION) throw new Error(`no release has format version ${version}`);
      // The file never changes, so one long read spares every statement its locking.
      database.exec('BEGIN');
      return new ValueFile(database);
    } catch (error) {
      database?.close();
      if (error instanceof NewerFormat) throw error;
      throw new HubhopError('unavailable', `Cannot open ${path}: ${messageOf(error)}.`, { cause: error });
    }
  }

  /** Opens a file for one value. */
  static readOne<T>(path: string, key: string): T {
    const file = ValueFile.open(path);
    try {
      return file.read(key);
    } finally {
      file.close();
    }
  }

  /** Undefined if the file is missing or damaged. For what can be built again. */
  static readIfSound<T>(path: string, key: string): T | undefined {
    if (!existsSync(path)) return undefined;
    try {
      return ValueFile.readOne(path, key);
    } catch (error) {
      if (error instanceof HubhopError && !(error instanceof NewerFormat)) return undefined;
      throw error;
    }
  }

  keys(): string[] {
    return this.database.prepare<[], string>('SELECT key FROM value ORDER BY key').pluck().all();
  }

  has(key: string): boolean {
    return this.namingDamage(() => this.database.prepare('SELECT 1 FROM value WHERE key = ?').get(key) !== undefined);
  }

  /** Throws if SQLite finds any of the file's pages damaged, or a value's text is. */
  verify(): void {
    const verdict = this.namingDamage(() => this.database.pragma('quick_check(1)', { simple: true }));
    if (verdict !== 'ok') throw this.damage('some of its pages cannot be read');
    this.namingDamage(() => {
      for (const json of this.database.prepare<[], string>('SELECT json FROM value').pluck().iterate())
        JSON.parse(json);
    });
  }

  write(key: string, value: unknown): void {
    const arrays: [ArraySlot, NumberArray][] = [];
    findArrays(value, ['value'], arrays);
    const json = JSON.stringify({ slots: arrays.map(([slot]) => slot), value }, (_, child: unknown) =>
      ArrayBuffer.isView(child) ? null : child,
    );
    this.database.prepare('INSERT INTO value VALUES (?, ?)').run(key, json);
    const insert = this.database.prepare('INSERT INTO chunk VALUES (?, ?, ?, ?)');
    for (const [index, [, array]] of arrays.entries()) {
      const bytes = bytesOf(array);
      for (let offset = 0; offset < bytes.length; offset += CHUNK_BYTES) {
        insert.run(key, index, offset, bytes.subarray(offset, offset + CHUNK_BYTES));
      }
    }
  }

  read<T>(key: string): T {
    return this.namingDamage(() => this.readValue(key));
  }

  private readValue<T>(key: string): T {
    const json = this.selectJson.get(key);
    if (json === undefined) throw new HubhopError('unavailable', `${this.database.name} holds no "${key}".`);
    const stored: { slots: ArraySlot[]; value: T } = JSON.parse(json);
    for (const [index, { path, type, length }] of stored.slots.entries()) {
      const array = sharedArray(ARRAY_TYPES[type], length);
      this.readInto(key, array, index);
      let parent: Record<string, unknown> = stored;
      for (const step of path.slice(0, -1)) parent = parent[step] as Record<string, unknown>;
      parent[path[path.length - 1]] = array;
    }
    return stored.value;
  }

  /** The bytes of a value that is one typed array, in memory that is not shared. */
  readBytes(key: string): Uint8Array {
    const chunks = this.selectChunks.all(key, 0).sort((a, b) => a.offset - b.offset);
    return Buffer.concat(chunks.map(({ bytes }) => bytes));
  }

  private readInto(key: string, target: NumberArray, array: number): void {
    const bytes = bytesOf(target);
    let filled = 0;
    for (const chunk of this.selectChunks.iterate(key, array)) {
      bytes.set(chunk.bytes, chunk.offset);
      filled += chunk.bytes.length;
    }
    if (filled !== bytes.length) throw this.damage(`"${key}" is cut short`);
  }

  private namingDamage<T>(read: () => T): T {
    try {
      return read();
    } catch (error) {
      const isDamage = error instanceof SyntaxError || (error as { code?: string }).code === 'SQLITE_CORRUPT';
      throw isDamage ? this.damage(messageOf(error)) : error;
    }
  }

  private damage(what: string): HubhopError {
    return new HubhopError('unavailable', `${this.database.name} is damaged: ${what}.`);
  }

  /** Keeps what was written. Without this, `close` leaves an empty file. */
  commit(): void {
    this.database.exec('COMMIT');
  }

  close(): void {
    this.database.close();
  }
}
