import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { publishValues } from '../../src/store/publish.js';
import { ValueFile } from '../../src/store/value-file.js';
import { scratchFolder } from '../support/folders.js';

test('a value comes back whole, with its arrays in shared memory', async () => {
  const path = join(scratchFolder(), 'a.sqlite');
  const large = new Int32Array(5_000_000).map((_, index) => index);
  const value = {
    name: "'; DROP TABLE value; --",
    parts: [{ empty: new Uint8Array(0) }, Float64Array.of(0.1, Number.NaN)],
  };
  await publishValues(path, (file) => {
    file.write('tree', value);
    file.write('large', large.subarray(1));
  });
  const file = ValueFile.open(path);
  expect(file.read('tree')).toEqual(value);
  expect(file.read('large').buffer).toBeInstanceOf(SharedArrayBuffer);
  expect(file.read('large').every((number, index) => number === index + 1)).toBe(true);
  expect(file.keys()).toEqual(['large', 'tree']);
});

test('a failed write leaves the old file and nothing else', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'a.sqlite');
  await publishValues(path, (file) => file.write('n', 1));
  const failing = publishValues(path, (file) => {
    file.write('n', 2);
    throw new Error('cut short');
  });
  await expect(failing).rejects.toThrow('cut short');
  expect(ValueFile.open(path).read('n')).toBe(1);
  expect(readdirSync(folder)).toEqual(['a.sqlite']);
});

test('foreign files and later formats are refused by name', async () => {
  const path = join(scratchFolder(), 'a.sqlite');
  writeFileSync(path, 'not a database, but long enough to have a header');
  expect(() => ValueFile.open(path)).toThrow(/Cannot open .*a\.sqlite/);
  await publishValues(path, () => {});
  new Database(path).exec('PRAGMA user_version = 99').close();
  expect(() => ValueFile.open(path)).toThrow(/format version 99.*upgrade hubhop/);
  expect(() => ValueFile.readIfSound(path, 'n')).toThrow('upgrade hubhop');
});

test('damage to the text of a value is found, although its page is sound', async () => {
  const path = join(scratchFolder(), 'a.sqlite');
  await publishValues(path, (file) => file.write('n', 1));
  new Database(path).exec('UPDATE value SET json = substr(json, 2)').close();
  expect(() => ValueFile.open(path).verify()).toThrow('is damaged');
});
