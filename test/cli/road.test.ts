import { Command } from 'commander';
import { expect, test, vi } from 'vitest';
import { guardCoordinates } from '../../src/cli/command.js';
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
      await program.parseAsync(guardCoordinates(['road', ...words, '--data', data]), { from: 'user' });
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

const loop = sketch(
  'e-a-m-b-f\n.\n..c---d',
  { eambf: {}, acdb: {} },
  { nodes: { c: { shop: 'bakery', name: 'Crust' } } },
);
const [e, m, f] = ['e', 'm', 'f'].map((letter) => `${loop.places[letter].lat},${loop.places[letter].lon}`);
const inLoop = await commandsOn(toXml(loop));

test('a road is closed, listed and opened again', async () => {
  const line = await inLoop('close', m, '--heading', '90', '--profile', 'car,bike', '--note', 'Fair');
  expect(line).toMatch(/^\w{10} {2}eambf \(way 1\) at .*, heading 90°: closed for car, bike; Fair\n$/);
  expect(await inLoop('closures')).toBe(line);
  expect([await inLoop('route', e, f), await inLoop('route', f, e)]).toEqual([
    expect.stringContaining('1.2 km'),
    expect.stringContaining('800 m'),
  ]);
  expect(await inLoop('close', '--way', '2', '--slow', '2.5')).toContain('acdb (way 2): 2.5 times as slow for car');
  await inLoop('lift', line.slice(0, 10));
  expect(await inLoop('route', e, f)).toContain('800 m');
  expect(JSON.parse(await inLoop('lift', '--all', '--json')).lifted).toHaveLength(1);
  expect(await inLoop('closures')).toBe('No road is closed.\n');
});

test('errands name their stops', async () => {
  expect(await inLoop('errands', e, f, '--visit', 'Bakery')).toMatch(/^3 min, 1.2 km\n1\. bakery: Crust at /);
});

test('a shared route reads the same when it is expanded', async () => {
  const token = (await inLoop('share', e, f, m, '--profile', 'bike')).trim();
  expect(await inLoop('expand', token)).toBe(await inLoop('route', e, f, m, '--profile', 'bike'));
});

test('a prediction is a route, and the strategies can be rated', async () => {
  expect(await inLoop('predict', e, m, '--strategy', 'straight')).toMatch(/^58 s, 400 m\n/);
  expect(await inLoop('prediction-errors', '--trips', '5')).toMatch(
    /^strategy +single +piecewise\ntree +[\d.]+% +[\d.]+%\n/,
  );
});

test('methods are compared on the loaded map', async () => {
  const reports = JSON.parse(await inLoop('compare', 'top', 'edge-flags', 'hitting-set', '--json'));
  expect(reports).toMatchObject([
    { method: 'top', transitNodes: 4 },
    { method: 'edge-flags' },
    { lowerBound: expect.any(Number) },
  ]);
});

test('a grid map answers a scenario in order, or one query', async () => {
  const map = fileWith('type octile\nheight 2\nwidth 4\nmap\n..@.\n..@.\n');
  const scenario = fileWith('version 1\n0 m 4 2 0 0 1 1 1.41\n0 m 4 2 0 0 3 0 0\n0 m 4 2 1 0 1 0 0\n');
  const answers = JSON.parse(await road('grid', map, '--scenario', scenario, '--json'));
  expect(answers.map(({ length }) => length)).toEqual([expect.closeTo(Math.SQRT2, 7), null, 0]);
  expect(await road('grid', map, '0,0', '1,1', '--connectivity', '4', '--path')).toBe(
    '0,0 to 1,1: 2, by 0,0 0,1 1,1\n',
  );
});

test.each([
  ['either a place or --way', ['close']],
  ['either ids or --all', ['lift']],
  ['no closure "abc"', ['lift', 'abc']],
  ['Its kinds are: none', ['errands', a, '--visit', 'atm']],
  ['not a route token', ['expand', 'hello']],
  ['Edge flags need', ['route', a, c, '--engine', 'edge-flags']],
  ['either two tiles or --scenario', ['grid', 'a.map']],
  ['at least two places', ['route', a]],
  ['a table needs places', ['table']],
  ['unknown option', ['route', a, c, '--fast']],
  ['"Paris" is not a place', ['route', a, 'Paris']],
  ['only DIMACS graphs are routed by node id', ['route', '1', '2']],
  ['no usable road within 1,000 m of 5,5', ['route', a, '5,5']],
  ['line 1: "#N/A,8" is not a place', ['table', '--from-file', fileWith('#N/A,8\n1,2\n')]],
  ['line 2: "41,5,8,6" is not a place', ['table', '--from-file', fileWith('1,2\n41,5,8,6\n')]],
])('says "%s"', async (message, words) => {
  await expect(road(...words)).rejects.toThrow(message);
});
