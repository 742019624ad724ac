import { OpenAPIHono } from '@hono/zod-openapi';
import { afterAll, expect, test } from 'vitest';
import { importMap } from '../../src/road/import-map.js';
import { osrmRoutes } from '../../src/server/osrm.js';
import { openRoadsIn } from '../../src/store/road-files.js';
import { publishSnapshot, Snapshot } from '../../src/store/snapshot.js';
import { fileWith, sketch, toXml } from '../road/maps.js';
import { scratchFolder } from '../support/folders.js';

const town = sketch(
  'e-a-m-b-f\n.\n..c---d',
  { eambf: {}, acdb: {} },
  { nodes: { c: { shop: 'bakery', name: 'Crust' }, d: { amenity: 'atm' } } },
);
const data = scratchFolder();
await publishSnapshot(data, async (file) => void (await importMap(fileWith(toXml(town)), file)));
const snapshot = Snapshot.open(data);
afterAll(() => snapshot.close());
const roads = openRoadsIn(snapshot);
const app = new OpenAPIHono().route(
  '/',
  osrmRoutes(() => roads),
);
const [e, m, f] = ['e', 'm', 'f'].map((letter) => `${town.places[letter].lon},${town.places[letter].lat}`);
const get = async (url) => (await app.request(url)).json();
const metres = ({ routes }) => Math.round(routes[0].distance);

test('errands come as a route with its stops', async () => {
  const answer = await get(`/errands/v1/car/${e};${f}?visit=atm,bakery&order=free&steps=true`);
  expect([metres(answer), answer.routes[0].legs.length]).toEqual([1200, 3]);
  expect(answer.stops).toMatchObject([{ kind: 'bakery', name: 'Crust' }, { kind: 'atm' }]);
  expect(metres(await get(`/errands/v1/car/${e};${f}?visit=bakery,atm&order=atm,bakery`))).toBe(2000);
});

test('a token gives the route back', async () => {
  const { token } = await get(`/share/v1/car/${e};${f}`);
  expect((await get(`/expand/v1/${token}`)).routes).toEqual((await get(`/route/v1/car/${e};${f}`)).routes);
  const detour = await get('/share/v1/bike/nodes(101;97;99;100;98)?method=dijkstra');
  const { routes } = await get(`/expand/v1/${detour.token}?annotations=nodes`);
  expect([detour.via_nodes, routes[0].legs[0].annotation.nodes]).toEqual([1, [101, 97, 99, 100, 98]]);
});

test('a prediction starts where the path ends', async () => {
  expect(metres(await get(`/predict/v1/car/${e};${m}?strategy=straight`))).toBe(400);
});

test('closures are listed and obeyed, and no request sets one', async () => {
  const { id } = await roads.addClosure({ place: town.places.m });
  expect((await get('/closures/v1')).closures).toMatchObject([{ id, slowdown: null }]);
  expect(metres(await get(`/route/v1/car/${e};${f}`))).toBe(1200);
  for (const method of ['POST', 'PUT', 'DELETE'])
    expect((await app.request('/closures/v1', { method })).status).toBe(404);
  roads.liftClosure(id);
});

test.each([
  [`/errands/v1/car/${e}`, 'InvalidQuery'],
  [`/errands/v1/car/${e}?visit=zoo`, 'InvalidValue'],
  [`/errands/v1/car/${e};${m};${f}?visit=atm`, 'InvalidOptions'],
  [`/errands/v1/car/${e}?visit=atm&alternatives=2`, 'InvalidQuery'],
  ['/errands/v1/car/5,5?visit=atm', 'NoSegment'],
  ['/expand/v1/0123456789abcdef.AAAAAAEA', 'InvalidValue'],
  [`/share/v1/car/${e}`, 'InvalidValue'],
  [`/predict/v1/car/${e};${m}?junctions=5000`, 'TooBig'],
])('%s gets %s', async (url, code) => {
  const response = await app.request(url);
  expect([response.status, (await response.json()).code]).toEqual([400, code]);
});
