import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { at, fileWith, load, loadSketch, randomTown, sketch, toXml } from './maps.js';

const TAGS = { atm: { amenity: 'atm' }, bakery: { shop: 'bakery' }, fuel: { amenity: 'fuel' } };
const KINDS = Object.keys(TAGS);

function permutations(items) {
  if (items.length === 0) return [[]];
  return items.flatMap((item) => permutations(items.filter((own) => own !== item)).map((rest) => [item, ...rest]));
}

test.each([1, 2, 3, 4, 5, 6])('errands in town %i cost what the best of all choices does', async (seed) => {
  const random = new Random(seed);
  const town = randomTown(random, random.pick([4, 14]));
  const shops = KINDS.flatMap((kind) => Array.from({ length: 3 }, () => ({ kind, ...town.somePlace() })));
  const nodes = [...town.nodes, ...shops.map((shop, index) => ({ ...shop, id: 9000 + index, tags: TAGS[shop.kind] }))];
  const { roads } = await load(fileWith(toXml({ ...town, nodes })));
  for (let trip = 0; trip < 9; trip++) {
    const options = { profile: random.pick(['car', 'car', 'bike', 'foot']), metric: random.pick(['time', 'distance']) };
    const figure = (route) => route?.[options.metric === 'time' ? 'seconds' : 'metres'] ?? Infinity;
    const from = town.somePlace();
    const to = random.chance(0.3) ? undefined : town.somePlace();
    const order = ['fixed', 'free', [['fuel', 'atm']]][trip % 3];
    const allows = (kinds) =>
      order === 'free' ||
      (order === 'fixed' ? `${kinds}` === `${KINDS}` : kinds.indexOf('fuel') < kinds.indexOf('atm'));
    const choices = permutations(KINDS)
      .filter(allows)
      .flatMap((kinds) =>
        kinds.reduce(
          (trips, kind) =>
            trips.flatMap((stops) => shops.filter((shop) => shop.kind === kind).map((shop) => [...stops, shop])),
          [[]],
        ),
      );
    const cost = (stops) => figure(roads.route([from, ...stops, to ?? from], { ...options, engine: 'dijkstra' }));
    const route = await roads.errands({ from, to, kinds: KINDS, order, ...options });
    expect(figure(route)).toBeCloseTo(Math.min(...choices.map(cost)), 6);
    expect(allows(route.stops.map(({ kind }) => kind))).toBe(true);
    expect(cost(route.stops)).toBeCloseTo(figure(route), 6);
  }
});

const street = await loadSketch(
  'a-p-q-r-b\n.\nx---s---y',
  { apqrb: {}, xsy: {} },
  {
    nodes: { p: { amenity: 'bank', atm: 'yes', name: 'Savings' }, q: TAGS.bakery, r: TAGS.atm, s: TAGS.fuel },
  },
);

test('stops on one street are reached without going to its ends, and one place may serve twice', async () => {
  const run = async (kinds, order) => {
    const route = await street.roads.errands({ from: at(100, 0), to: at(700, 0), kinds, order });
    return [Math.round(route.metres), route.stops.map(({ kind, name }) => name || kind).join()];
  };
  expect(await run(['bakery', 'atm'])).toEqual([600, 'bakery,atm']);
  expect(await run(['bakery', 'bank'])).toEqual([1000, 'bakery,Savings']);
  expect(await run(['bakery', 'bank'], 'free')).toEqual([600, 'Savings,bakery']);
  expect(await run(['atm', 'bank', 'bakery'])).toEqual([600, 'Savings,Savings,bakery']);
});

test('a stop where one can turn round beats the direct route past a banned turn, and is still found', async () => {
  const map = sketch(
    `
    a---b-p-------------------f
    .
    ....c-q-------------------g`,
    { ab: {}, bpf: {}, bc: {}, cqg: {}, fg: {} },
    { nodes: { p: TAGS.fuel, q: TAGS.fuel }, relations: [['ab', 'b', 'bc', { restriction: 'no_right_turn' }]] },
  );
  const { roads } = await load(fileWith(toXml(map)));
  const { a: from, c: to } = map.places;
  expect(roads.route([from, to]).metres).toBeGreaterThan(4000);
  expect(Math.round((await roads.errands({ from, to, kinds: ['fuel'] })).metres)).toBe(1000);
});

test('a kind that cannot be reached gives no route', async () => {
  expect(await street.roads.errands({ from: street.a, kinds: ['atm', 'fuel'] })).toBeUndefined();
  expect(await street.roads.errands({ from: street.a, to: street.x, kinds: ['atm'] })).toBeUndefined();
});

test.each([
  ['Its kinds are: atm, bakery, bank, fuel', { kinds: ['baker'] }],
  ['at least one kind', { kinds: [] }],
  ['over the limit of 8', { kinds: Array(9).fill('atm') }],
  ['not among the errands', { kinds: ['atm'], order: [['atm', 'fuel']] }],
  [
    'in a circle',
    {
      kinds: ['atm', 'bank'],
      order: [
        ['atm', 'bank'],
        ['bank', 'atm'],
      ],
    },
  ],
  ['must be "fixed", "free"', { kinds: ['atm'], order: 'any' }],
])('says "%s"', async (message, query) => {
  await expect(street.roads.errands({ from: street.a, ...query })).rejects.toThrow(message);
});

test('an errand can be the way to turn round for an end with a bearing', async () => {
  const shops = [
    [1800, TAGS.atm],
    [2100, TAGS.bakery],
    [1000, TAGS.bakery],
  ];
  const nodes = [
    ...[0, 2000, 2500].map((east, index) => ({ id: 1 + index, ...at(east, 0), tags: {} })),
    ...shops.map(([east, tags], index) => ({ id: 10 + index, ...at(east, 5), tags })),
  ];
  const ways = [1, 2].map((id) => ({ id, nodes: [id, id + 1], tags: { highway: 'residential' } }));
  const { roads } = await load(fileWith(toXml({ nodes, ways, relations: [] })));
  const to = { ...at(1900, 0), bearing: { degrees: 90, range: 20 } };
  expect((await roads.errands({ from: at(1850, 0), to, kinds: ['bakery', 'atm'] })).metres).toBeCloseTo(650, -1);
});
