import { expect, test } from 'vitest';
import { loadSketch } from './maps.js';

function stepsOf(map, from, to, profile = 'car') {
  return map.roads.route([map[from], map[to]], { steps: true, profile }).legs[0].steps;
}

const said = (...trip) => stepsOf(...trip).map((step) => step.instruction);

test('turns and new names are told, and crossings and bends are not', async () => {
  const map = await loadSketch(
    `
    ..p...q...f-g
    a-b-c-d---e
    ..r...s...t`,
    { abc: { name: 'High Street' }, cde: { name: 'Low Street', ref: 'B 7' }, pbr: {}, qds: {}, tefg: { name: 'Lane' } },
  );
  expect(said(map, 'a', 'g')).toEqual([
    'Head east on High Street',
    'Continue onto Low Street (B 7)',
    'Turn left at the end of the road onto Lane',
    'Arrive on Lane',
  ]);
  const [depart, turn] = stepsOf(map, 'a', 's').filter((step) => step.type !== 'new name');
  expect(turn).toMatchObject({ type: 'turn', modifier: 'right', bearingBefore: 90, bearingAfter: 180 });
  expect(depart.intersections[1]).toEqual({
    location: map.b,
    bearings: [0, 90, 180, 270],
    entry: [true, true, true, true],
    in: 3,
    out: 1,
  });
});

test('roundabout exits are counted, leaving out roads that only lead in', async () => {
  const map = await loadSketch(
    `
    ...n
    ...c
    w-d.b-e
    ...a
    ...s`,
    { abcda: { junction: 'roundabout' }, sa: {}, eb: { oneway: 'yes' }, cn: {}, dw: { name: 'West Road' } },
  );
  expect(said(map, 's', 'w').slice(1, 3)).toEqual([
    'At the roundabout, take exit 2 onto West Road',
    'Leave the roundabout onto West Road',
  ]);
  expect(stepsOf(map, 's', 'n')[1]).toMatchObject({ type: 'roundabout', exit: 1, modifier: 'straight' });
  expect(said(map, 's', 'c')[1]).toBe('Enter the roundabout');
});

test('ramps, merges and forks have their sides', async () => {
  const link = { highway: 'motorway_link', oneway: 'yes', name: undefined };
  const map = await loadSketch(
    `
    a-------b-----c---------d
    ..e.................f...
    ..g...........h.........i
    ..................j-k`,
    { abcd: { highway: 'motorway', name: 'M1' }, eb: link, cf: link, ge: {}, gh: {}, hf: {}, hi: {}, hj: {} },
  );
  expect(stepsOf(map, 'e', 'f').map(({ type, modifier }) => [type, modifier])).toEqual([
    ['depart', undefined],
    ['merge', 'slight left'],
    ['off ramp', 'slight right'],
    ['arrive', undefined],
  ]);
  expect(stepsOf(map, 'g', 'd')[1]).toMatchObject({ type: 'on ramp', modifier: 'right' });
  expect(said(map, 'g', 'j')[1]).toBe('Keep right at the fork onto hj');
});

test('a cyclist is told where to push, and a driver where to turn round', async () => {
  const pushed = await loadSketch('a-b-c', { ab: {}, bc: { highway: 'footway', name: undefined } });
  expect(stepsOf(pushed, 'a', 'c', 'bike')[1]).toMatchObject({ instruction: 'Push the bike', mode: 'pushing bike' });
  const relations = [['sx', 'x', 'xe', { restriction: 'no_right_turn' }]];
  const map = await loadSketch('w-x-e\n..s', { wx: {}, xe: {}, sx: {} }, { relations });
  const [, left, round] = stepsOf(map, 's', 'e');
  expect([left.intersections[0].entry, round.modifier]).toEqual([[false, true, true], 'uturn']);
});
