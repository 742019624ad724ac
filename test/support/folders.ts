import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll } from 'vitest';

const made = [];
afterAll(() => {
  for (const folder of made.splice(0)) rmSync(folder, { recursive: true, force: true });
});

/** An empty folder that is removed after the test file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'hubhop-test-'));
  made.push(folder);
  return folder;
}

/** A path among the real feeds and maps, for the tests in test/full. */
export function realData(path) {
  return resolve(process.env.HUBHOP_REAL_DATA ?? '../shared/data', path);
}
