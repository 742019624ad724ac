import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseTime } from '../../src/cli/times.js';
import { start } from '../ingest/support.js';
import { addTables, CLI, hubhop, publish } from '../support/data.js';
import { scratchFolder } from '../support/folders.js';
import { harbourTown } from '../support/harbour-town.js';

const data = await publish([harbourTown()]);
await addTables(data, ['2025-06-11'], { gridSize: 3 });
const run = (...words) => hubhop(...words, '--data', data);
const at = ['--at', '2025-06-11 07:55'];

test('plan prints what a rider wants to read', async () => {
  const { status, stdout, stderr } = await run('plan', 'harbour', 'ZOO', ...at);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toBe(`Harbour → Zoo, leaving Wed 11 Jun 2025, 07:55

1. 08:06 – 09:05  59 min, no changes, fare unknown
   08:06  Harbour
            Bus 9 towards Zoo, 1 stop, 59 min
   09:05  Zoo

2. 08:00 – 08:25  25 min, 1 change, 56 s on foot, fare unknown
   08:00  Harbour
            Tram 1 towards Central, 2 stops, 10 min
   08:10  Central, platform 1
            Walk 56 s (56 m)
            Wait 2 min (1 min to spare; 30 min later if missed)
            ! Tight connection
   08:13  Central, platform 2
            Bus 2 towards Zoo, 1 stop, 12 min
   08:25  Zoo

Answered from the tables.
`);
});

test('a journey on the next day says so, and JSON has ISO times', async () => {
  expect((await run('plan', 'harbour', 'central', '--at', '2025-06-11T22:00')).stdout).toContain('06:00 (Thu 12 Jun)');
  const { engine, itineraries } = JSON.parse(
    (await run('plan', 'harbour', 'zoo', ...at, '--arrive-by', '--modes', 'bus', '--engine', 'search', '--json'))
      .stdout,
  );
  expect([engine, itineraries.map(({ endTime }) => endTime)]).toEqual(['search', ['2025-06-11T07:05:00+02:00']]);
});

test.each([
  [0, /No journey\. There is no connection/, ['plan', 'zoo', 'harbour', ...at]],
  [
    0,
    /outside the service period: town runs from 2025-01-01 to 2025-12-31/,
    ['plan', 'harbour', 'zoo', '--at', '2030-01-01'],
  ],
  [0, /No stop is within walking range of the origin/, ['plan', '-33.9,151.2', 'zoo', ...at]],
  [1, /"church" is ambiguous.*town:church1.*town:church2/s, ['plan', 'church', 'zoo']],
  [1, /no stop has the name or id "Harbuor".*Did you mean.*Harbour/s, ['plan', 'Harbuor', 'zoo']],
  [2, /--at: "teatime" is no time/, ['plan', 'harbour', 'zoo', '--at', 'teatime']],
  [2, /--modes: "ROCKET" is no mode/, ['plan', 'harbour', 'zoo', '--modes', 'rocket']],
  [2, /missing required argument/, ['plan', 'harbour']],
  [2, /unknown command/, ['teleport']],
  [0, /^Mühlenstraße +town:mill +1\n$/, ['stops', 'muhlen']],
  [0, /08:00 +Tram 1 +Central\n 08:06 +Bus 9 +Zoo\n$/, ['departures', 'Harbour', '--count', '2', ...at]],
  [0, /town +8 stops.*2025-06-11 +complete +3×3 grid/s, ['status']],
  [0, /08:25 +30 min +2 rides +Zoo/, ['reach', 'harbour', ...at]],
  [0, /^\{"type":"FeatureCollection"/, ['isochrone', 'harbour', '--cutoffs', '10m', ...at]],
])('exit status %i and %s', async (expected, pattern, words) => {
  const { status, stdout, stderr } = await run(...words);
  expect(status === 0 ? stdout : stderr).toMatch(pattern);
  expect([status, status === 0 ? stderr : stdout]).toEqual([expected, '']);
});

test('a matrix takes its places from files, however they were saved', async () => {
  const file = join(scratchFolder(), 'places.txt');
  writeFileSync(file, '\ufeffMühlenstraße\r\n\r\n"50.08,8"\r\n', 'utf16le');
  expect((await run('matrix', '--from', 'Harbour', '--to-file', file, ...at)).stdout).toBe(
    'from,to,seconds_p50\nHarbour,Mühlenstraße,600\nHarbour,"50.08,8",1800\n',
  );
});

test('a matrix takes CSV of coordinates, even from a pipe, and names a file that is missing', async () => {
  const words = [process.execPath, CLI, 'matrix', '--from', 'Harbour', '--to-file', '/dev/stdin', ...at];
  const piped = start('sh', ['-c', 'printf "lon;lat\\n8;50,08\\n" | "$@"', 'sh', ...words, '--data', data]);
  expect((await piped.ended).stdout).toBe('from,to,seconds_p50\nHarbour,"50.08,8",1800\n');
  expect(await run('matrix', '--from-file', 'gone.txt')).toMatchObject({
    status: 1,
    stderr: 'error: gone.txt does not exist.\n',
  });
});

test('an empty data folder says what to do', async () => {
  expect(await hubhop('status', '--data', scratchFolder())).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('hubhop ingest'),
  });
});

test("a feed's text cannot drive the terminal", async () => {
  const trips = 'route_id,service_id,trip_id,trip_headsign\nr1,daily,tram,Gone\u001b[2J\nr2,daily,bus,\nr9,daily,slow,';
  const { stdout } = await hubhop('departures', 'harbour', ...at, '--data', await publish([harbourTown({ trips })]));
  expect(stdout).toContain('Gone');
  expect(stdout).not.toContain('\u001b');
});

test.each([
  ['08:30', '2025-03-29T08:30+01:00'],
  ['tomorrow 8am', '2025-03-30T08:00+02:00'],
  ['12:15am Tomorrow', '2025-03-30T00:15+01:00'],
  ['mon at 5.20 pm', '2025-03-31T17:20+02:00'],
  ['2025-06-11T08:30', '2025-06-11T08:30+02:00'],
  ['2025-06-11 8:30', '2025-06-11T08:30+02:00'],
  ['2025-06-11 08:30-05:00', '2025-06-11T08:30-05:00'],
  ['2025-06-11T08:30:10Z', '2025-06-11T08:30:10Z'],
])('the time %s', (text, expected) => {
  expect(parseTime(text, 'Europe/Berlin', Date.parse('2025-03-29T12:00Z'))).toBe(Date.parse(expected));
});

test.each(['25:00', '13pm', '2025-02-30', '11/06/2025', ''])('"%s" is no time', (text) => {
  expect(() => parseTime(text, 'UTC')).toThrow(/is no time/);
});
