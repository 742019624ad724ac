import { Command } from 'commander';
import { expect, test, vi } from 'vitest';
import { addRoadCommands } from '../../src/cli/road.js';
import { importMap } from '../../src/road/import-map.js';
import { publishSnapshot } from '../../src/store/snapshot.js';
import { fileWith, sketch, toXml } from '../road/maps.js';
import { scratchFolder } from '../support/folders.js';

async function commandsOn(content) {
  const data = scratchFolder();
  await publishSnapshot(data, async (file) => void (await importMap(fileWith(content), file)));
  return async (...words) => {
    const program = new Command().exitOverride().configureOutput({ writeErr: () => {} });
    addRoadCommands(program);
    const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
    try {
      await program.parseAsync(['road', ...words, '--data', data], { from: 'user' });
      return write.mock.calls.map(([text]) => text).join('');
    } finally {
      write.mockRestore();
    }
  };
}

const town = sketch('a---b\n....c\n.\nx-----y', {
  ab: { name: 'High\u009bStreet' },
  bc: { name: 'Low Street' },
  xy: {},
});
const [a, c, x] = ['a', 'c', 'x'].map((letter) => `${town.places[letter].lat},${town.places[letter].lon}`);
const road = await commandsOn(toXml(town));

test('a route between southern places is printed turn by turn, with names made harmless', async () => {
  expect(a).toMatch(/^-/);
  expect((await road('route', a, '--profile', 'foot', c)).split('\n')).toEqual([
    '6 min, 500 m',
    '    400 m  Head east on High Street',
    '    100 m  Continue onto Low Street',
    '           Arrive on Low Street',
    '',
  ]);
  const { legs } = JSON.parse(await road('route', a, c, a, '--json', '--engine', 'a-star'));
  expect(legs.map((leg) => [leg.engine, Math.round(leg.metres)])).toEqual(Array(2).fill(['a-star', 500]));
});

test('no route is an answer, not a failure', async () => {
  expect(await road('route', a, x)).toBe('No route joins these places.\n');
  expect(await road('route', a, x, '--json')).toBe('null\n');
});

test('a table is CSV, from arguments or files', async () => {
  expect(await road('table', a, '--to', c, '--to', x)).toBe(`from,"${c}","${x}"\n"${a}",72,\n`);
  const { lat, lon } = town.places.c;
  const sheet = `\ufeffName;Lon;Lat\r\n\r\n"Low; far";${lon};${lat}\r\n`.replaceAll('.', ',');
  const files = ['--from-file', fileWith(sheet), '--to-file', fileWith(`${a}\n${c}`)];
  expect((await road('table', ...files, '--metres')).split('\n')[1]).toBe(`"${c}",500,0`);
  expect(JSON.parse(await road('table', a, x, '--json')).seconds[0]).toEqual([0, null]);
});

test('nearest names the road', async () => {
  expect(await road('nearest', x)).toBe(`    0 m  ${x}  xy (way 3)\n`);
});

test('a DIMACS graph is routed by node id', async () => {
  const graph = await commandsOn('p sp 3 2\na 1 2 5\na 2 3 7\n');
  expect(await graph('route', '1', '3')).toBe('Cost 12, 2 arcs\n1 2 3\n');
  expect(await graph('table', '1', '3')).toBe('from,1,3\n1,0,12\n3,,0\n');
});

test.each([
  ['at least two places', ['route', a]],
  ['a table needs places', ['table']],
  ['no such option', ['route', a, c, '--fast']],
  ['"Paris" is not a place', ['route', a, 'Paris']],
  ['only DIMACS graphs are routed by node id', ['route', '1', '2']],
  ['no usable road within 1,000 m of 5,5', ['route', a, '5,5']],
  ['line 1: "#N/A,8" is not a place', ['table', '--from-file', fileWith('#N/A,8\n1,2\n')]],
  ['line 2: "41,5,8,6" is not a place', ['table', '--from-file', fileWith('1,2\n41,5,8,6\n')]],
])('says "%s"', async (message, words) => {
  await expect(road(...words)).rejects.toThrow(message);
});
