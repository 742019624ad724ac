import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { demoFeed } from '../../scripts/demo-city/feed.js';
import { demoStreets } from '../../scripts/demo-city/streets.js';
import { metresBetween } from '../../src/core/geo.js';
import { readPath } from './support.js';

const { feed, report } = await readPath('feeds/demo');
const streets = readFileSync('feeds/demo.osm', 'utf8');

test('the committed files are what the generator writes', () => {
  const committed = readdirSync('feeds/demo').map((name) => [name, readFileSync(`feeds/demo/${name}`, 'utf8')]);
  expect(Object.fromEntries(committed)).toEqual(demoFeed());
  expect(streets === demoStreets()).toBe(true);
});

test('its report is clean', () => {
  expect(report).toMatchObject({ problems: [], notes: [], firstDate: '2024-01-01', lastDate: '2060-12-31' });
  expect(new Set(feed.routes.map((route) => route.type))).toEqual(new Set([0, 1, 3, 4]));
  const places = feed.stops.filter((stop) => stop.parent < 0).map((stop) => stop.name);
  expect(new Set(places).size).toBe(places.length);
  expect(places).toEqual(expect.arrayContaining(['Harbour Gate', 'Observatory']));
});

test('every stop is by a street, and every street can be reached and left', () => {
  const nodes = new Map(
    [...streets.matchAll(/<node id="(\d+)" lat="(.+?)" lon="(.+?)"/g)].map(([, id, lat, lon]) => [id, [+lat, +lon]]),
  );
  const links = streets.match(/<way .*k="highway".*/g).flatMap((way) => {
    const ids = way.match(/(?<=ref=")\d+/g);
    const forward = ids.slice(1).map((id, index) => [ids[index], id]);
    return way.includes('oneway') ? forward : [...forward, ...forward.map((link) => link.toReversed())];
  });
  const corners = [...new Set(links.flat())];
  for (const directed of [links, links.map((link) => link.toReversed())]) {
    const next = new Map(corners.map((id) => [id, []]));
    for (const [from, to] of directed) next.get(from).push(to);
    const reached = new Set([corners[0]]);
    for (const id of reached) for (const to of next.get(id)) reached.add(to);
    expect(reached.size).toBe(corners.length);
  }
  const isByStreet = (stop) => corners.some((id) => metresBetween(stop.lat, stop.lon, ...nodes.get(id)) < 60);
  expect(feed.stops.filter((stop) => !isByStreet(stop))).toEqual([]);
});
