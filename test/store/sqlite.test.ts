import { expect, test } from 'vitest';
import { checkSqliteVersion } from '../../src/store/sqlite.js';

test('only the pairs of better-sqlite3 and Node that crash are refused', () => {
  const refusals = ['12.11.1', '13.2.0'].flatMap((sqlite) =>
    ['20.20.2', '22.1.0', '24.21.0'].flatMap((node) => {
      try {
        checkSqliteVersion(sqlite, node);
        return [];
      } catch (error) {
        return [error.message.split('.')[0]];
      }
    }),
  );
  expect(refusals).toEqual([
    'better-sqlite3 12 crashes on Node 24, which needs version 13',
    'better-sqlite3 13 crashes on Node 20, which needs version 12',
  ]);
});
