import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openPlanner } from '../../src/index.js';
import { addTables, publish } from '../support/data.js';
import { scratchFolder } from '../support/folders.js';
import { harbourTown } from '../support/harbour-town.js';

/**
 * A river runs between the two platforms of Harbour, 60 m apart, and the bridge is 715 m to the east. The north bank's
 * road goes on to Mühlenstraße. Central and the Zoo are off the map.
 */
function riverMap() {
  const nodes = [
    [50, 7.99],
    [50, 8],
    [50, 8.01],
    [50.000535, 8.01],
    [50.000535, 8],
    [50.02, 8],
  ];
  const path = join(scratchFolder(), 'river.osm');
  const xml = nodes.map(([lat, lon], index) => `<node id="${index + 1}" lat="${lat}" lon="${lon}"/>`);
  const way = `<way id="1">${nodes.map((_, index) => `<nd ref="${index + 1}"/>`).join('')}<tag k="highway" v="residential"/></way>`;
  writeFileSync(path, `<osm version="0.6">${xml.join('')}${way}</osm>`);
  return path;
}

const data = await publish([harbourTown()], { map: riverMap() });
await addTables(data, ['2025-06-11'], { gridSize: 3 });
const planner = await openPlanner(data);
const time = new Date('2025-06-11T07:50+02:00');
const modes = ({ legs }) => legs.map(({ mode }) => mode).join(' ');

test('nobody is sent across the river, and stops off the map keep the straight line', () => {
  const { engine, itineraries } = planner.plan({ from: 'harbour1', to: 'Zoo', time });
  expect([engine, itineraries.map(modes)]).toEqual(['tables', ['TRAM WALK BUS']]);
  expect(itineraries[0].legs[1].duration).toBe(56);
  expect(planner.plan({ from: 'harbour1', to: 'harbour2', time }).direct).toEqual([]);
});

test('a walk follows the street at 1.3 m/s', () => {
  const [walk] = planner.plan({ from: 'harbour1', to: 'harbour2', time, maxDirectTime: 1800, details: true }).direct[0]
    .legs;
  expect(walk).toMatchObject({ distance: 1489, duration: 1146 });
  expect(walk.geometry.map(({ lon }) => lon)).toEqual(expect.arrayContaining([8, 8.01]));
  const [first] = planner.plan({ from: { lat: 50, lon: 7.995 }, to: 'Zoo', time }).itineraries[0].legs;
  expect(first).toMatchObject({ mode: 'WALK', distance: 357, duration: 275, to: { id: 'town:harbour1' } });
});

test('a plan shows bike and car beside transit, and can start or end with them', () => {
  const { direct, itineraries } = planner.plan({ from: 'harbour1', to: 'mill', time, directModes: ['BIKE', 'CAR'] });
  expect([direct.map(modes), itineraries.map(modes)]).toEqual([['BIKE', 'CAR'], ['TRAM']]);
  expect(direct[1].duration).toBeLessThan(direct[0].duration);
  expect(
    planner.plan({ from: { lat: 50, lon: 7.99 }, to: 'Zoo', time, firstMode: 'BIKE' }).itineraries.map(modes),
  ).toEqual(['BIKE BUS', 'BIKE TRAM WALK BUS']);
  const [driven] = planner.plan({ from: 'harbour1', to: { lat: 50.011, lon: 8 }, time, lastMode: 'CAR' }).itineraries;
  expect([modes(driven), driven.legs[1].distance]).toEqual(['TRAM CAR', 1001]);
});
