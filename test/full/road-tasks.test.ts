import { afterAll, beforeAll, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { readGridPlan } from '../../src/road/grid-maps/files.js';
import { importMap } from '../../src/road/import-map.js';
import { pointOf } from '../../src/road/map/geometry.js';
import { openGridMap } from '../../src/road/public.js';
import { KEYS } from '../../src/road/stored.js';
import { openRoadsIn } from '../../src/store/road-files.js';
import { publishSnapshot, Snapshot } from '../../src/store/snapshot.js';
import { plainGridSearch, walkedLength } from '../road/grids.js';
import { realData, scratchFolder } from '../support/folders.js';

let snapshot: Snapshot;
beforeAll(async () => {
  const data = scratchFolder();
  await publishSnapshot(data, async (file) => void (await importMap(realData('osm/las-palmas.osm.pbf'), file)));
  snapshot = Snapshot.open(data);
});
afterAll(() => snapshot.close());

function somePlaces(seed, count) {
  const random = new Random(seed);
  const [geometry, { sidePoint }] = [KEYS.geometry, KEYS.network('car')].map((key) => snapshot.read(key));
  return Array.from({ length: count }, () => {
    const { lat, lon } = pointOf(geometry, random.pick(sidePoint));
    return { lat: lat + 1e-4, lon, radius: 20_000 };
  });
}

test('as the roads of best routes are closed and slowed, the repaired tables keep equal to Dijkstra', async () => {
  const roads = openRoadsIn(snapshot);
  const places = somePlaces(1, 16);
  const before = roads.table(places).seconds;
  for (let round = 0; round < 8; round++) {
    const { geometry } = roads.route([places[round], places[round + 1]])?.legs[0] ?? { geometry: places };
    await roads.addClosure({ place: geometry[geometry.length >> 1], slowdown: round % 2 ? 4 : undefined });
    const options = { profile: ['car', 'car', 'bike', 'foot'][round % 4], metric: round === 5 ? 'distance' : 'time' };
    const figure = options.metric === 'time' ? 'seconds' : 'metres';
    const expected = places.map((from) =>
      places.map((to) => roads.route([from, to], { ...options, engine: 'dijkstra' })?.[figure] ?? Infinity),
    );
    expect(places.map((from) => places.map((to) => roads.cost(from, to, options)))).toEqual(expected);
    expect(roads.table(places, places, options)[figure]).toEqual(expected);
  }
  expect(roads.table(places).seconds).not.toEqual(before);
  for (const { id } of roads.closures()) roads.liftClosure(id);
  expect(roads.table(places).seconds).toEqual(before);
});

test('errands cost what whole tables between the kinds say', async () => {
  const roads = openRoadsIn(snapshot);
  const kinds = ['atm', 'bakery', 'fuel'];
  // A place is snapped as a stop on the way, and then serves as a start and as an end.
  const layers = kinds.map((kind) =>
    snapshot
      .read(KEYS.places)
      .filter((place) => place.kind === kind)
      .map((place) => roads.route([place, place, place]).waypoints[1].location),
  );
  const between = [0, 1].map((index) => roads.table(layers[index], layers[index + 1]).seconds);
  const places = somePlaces(2, 40);
  for (const [index, to] of places.slice(20).entries()) {
    const from = places[index];
    const costs = [...between, roads.table(layers[2], [to]).seconds].reduce(
      (sofar, table) => table[0].map((_, next) => Math.min(...sofar.map((cost, site) => cost + table[site][next]))),
      roads.table([from], layers[0]).seconds[0],
    );
    const [fixed, free] = await Promise.all(
      ['fixed', 'free'].map((order) => roads.errands({ from, to, kinds, order })),
    );
    expect(fixed.seconds).toBeCloseTo(costs[0], 1);
    expect(free.seconds).toBeLessThanOrEqual(fixed.seconds + 1e-6);
  }
});

test.each(['hierarchy', 'dijkstra'])('shortest routes come back from short tokens by the %s method', async (method) => {
  const roads = openRoadsIn(snapshot);
  const places = somePlaces(3, 101);
  for (const [index, to] of places.slice(1).entries()) {
    const { nodes } = roads.route([places[index], to], { metric: 'distance', segments: true }).legs[0].segments;
    const { token } = await roads.share(nodes, { method });
    expect((await roads.expand(token)).legs.map(({ segments }) => segments.nodes)).toEqual([nodes]);
    expect(token.length).toBeLessThan(150);
  }
});

test.each(['den520d', 'AR0602SR', '16room_000', 'maze512-8-0'])(
  '%s matches its scenario, and A* with 4 neighbours',
  async (name) => {
    const file = realData(`grids/${name}.map`);
    const plan = await readGridPlan(file);
    const [eight, four] = await Promise.all([8, 4].map((connectivity) => openGridMap(file, { connectivity })));
    const aStar = plainGridSearch(plan, false);
    for (const [index, { from, to, expected }] of (await eight.readScenario(`${file}.scen`)).entries()) {
      const length = eight.length(from, to);
      // The files give six digits, or two decimals.
      expect(Math.abs(length - expected)).toBeLessThan(name === 'AR0602SR' ? 0.0051 : 1e-5 * expected + 1e-5);
      expect(walkedLength(plan, true, eight.path(from, to), from, to)).toBeCloseTo(length, 4);
      if (index % 20 > 0) continue;
      expect([four.length(from, to), walkedLength(plan, false, four.path(from, to), from, to)]).toEqual(
        Array(2).fill(aStar(from, to)),
      );
    }
  },
);
