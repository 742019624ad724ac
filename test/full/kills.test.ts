import { cpSync } from 'node:fs';
import { resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { openPlanner } from '../../src/planner/planner.js';
import { zipOf } from '../gtfs/support.js';
import { feed, filesIn, publishedMinutes, serve, start, street, writeConfig } from '../ingest/support.js';
import { CLI } from '../support/data.js';
import { scratchFolder } from '../support/folders.js';

// Each run starts from two snapshots with tables, and has a new feed and map to fetch, a snapshot to publish, an old one
// to prune with its tables, and new tables to build.

const server = await serve();
const config = writeConfig({
  feeds: [`${server.url}/bus.zip`],
  map: { source: `${server.url}/map.osm`, method: 'none' },
  tables: { days: 1 },
  keepSnapshots: 2,
});
const before = scratchFolder();
const cleanRun = { files: [] };

const night = (dataDir) => [CLI, 'ingest', '--config', config, '--data', dataDir];
const run = (dataDir) => start(process.execPath, night(dataDir)).ended;
const shapeOf = (dataDir) =>
  filesIn(dataDir)
    .map((path) => path.replace(/\d{8}T\w+-\w+/, 'ID'))
    .sort();

function offer(minutes) {
  Object.assign(server.routes, { '/bus.zip': zipOf(feed({ minutes })), '/map.osm': street(`Street ${minutes}`) });
}

function copyOfBefore() {
  const dataDir = scratchFolder();
  cpSync(before, dataDir, { recursive: true });
  return dataDir;
}

/** Checks that the data is whole and that the next run makes everything good. Returns the version that it found. */
async function expectRecovery(dataDir) {
  const found = await publishedMinutes(dataDir, 'bus');
  expect([21, 22]).toContain(found);
  const next = await run(dataDir);
  expect(next).toMatchObject({ status: 0 });
  expect(await publishedMinutes(dataDir, 'bus')).toBe(22);
  const planner = await openPlanner(dataDir);
  expect(planner.status().tables.map(({ builtOrigins, origins }) => origins - builtOrigins)).toEqual([0]);
  planner.close();
  expect(shapeOf(dataDir)).toEqual(cleanRun.files);
  return { found, imported: next.stderr.includes('Reading map.osm') };
}

beforeAll(async () => {
  for (const minutes of [20, 21]) {
    offer(minutes);
    expect((await run(before)).status).toBe(0);
  }
  offer(22);
  const dataDir = copyOfBefore();
  await run(dataDir);
  cleanRun.files = shapeOf(dataDir);
});

test('a kill before any step leaves the data whole, and the next run finishes the work', async () => {
  const recoveries = [];
  for (let step = 1; ; step++) {
    const dataDir = copyOfBefore();
    const words = ['--import', resolve('test/ingest/kill-at.js'), ...night(dataDir)];
    const { signal, status } = await start(process.execPath, words, { KILL_AT: step }).ended;
    if (status === 0) break;
    expect(signal).toBe('SIGKILL');
    recoveries.push(await expectRecovery(dataDir));
  }
  expect(recoveries.length).toBeGreaterThan(20);
  // Some kills fell before the map's import, some between that and the publish, and some after it.
  expect([...new Set(recoveries.map(({ found, imported }) => `${found} ${imported}`))]).toEqual([
    '21 true',
    '21 false',
    '22 false',
  ]);
});

test('so does a kill amid a download', async () => {
  const dataDir = copyOfBefore();
  const zip = server.routes['/bus.zip'];
  const ingest = start(process.execPath, night(dataDir));
  server.routes['/bus.zip'] = (_, response) => response.writeHead(200, { etag: '"half"' }).write(zip.subarray(0, 300));
  await expect.poll(() => filesIn(dataDir).join(), { timeout: 60_000 }).toContain('.unfinished');
  ingest.child.kill('SIGKILL');
  await ingest.ended;
  server.routes['/bus.zip'] = zip;
  expect((await expectRecovery(dataDir)).found).toBe(21);
});

// A limit on the size of files makes writes fail midway as a full disk does, and needs no rights.
test.each([0, 1, 16, 64])('so does a disk with room for files of %i blocks', async (blocks) => {
  const dataDir = copyOfBefore();
  const { status, stdout, stderr } = await start('sh', [
    '-c',
    `ulimit -f ${blocks}; exec "$@"`,
    'sh',
    process.execPath,
    ...night(dataDir),
  ]).ended;
  expect([1, 3]).toContain(status);
  expect(stdout + stderr).toContain('there is no room');
  expect(filesIn(dataDir).join()).not.toContain('.unfinished');
  await expectRecovery(dataDir);
});
