import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { METRES_PER_DEGREE } from '../../src/core/geo.js';
import { importMap } from '../../src/road/import-map.js';
import { Roads } from '../../src/road/roads.js';
import { Streets } from '../../src/road/streets.js';
import { scratchFolder } from '../support/folders.js';

/** Keeps copies, as a store does, and notes which keys were read. */
export class MemoryValues {
  values = new Map();
  keysRead = new Set();

  write(key, value) {
    this.values.set(key, structuredClone(value));
  }

  has(key) {
    return this.values.has(key);
  }

  read(key) {
    this.keysRead.add(key);
    return this.values.get(key);
  }
}

export function fileWith(content, name = 'map.osm', folder = scratchFolder()) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** A place `east` and `north` metres from a spot just south of the equator. */
export function at(east, north) {
  const degrees = (start, metres) => Number((start + metres / METRES_PER_DEGREE).toFixed(7));
  return { lat: degrees(-0.1, north), lon: degrees(-10, east) };
}

/**
 * The elements of a map from a sketch, in which each letter is a node, and characters and lines are 100 m apart.
 * `ways` maps runs of letters to tags: a residential street named after the run, unless they say otherwise.
 * A relation is [from, via, to, tags], each member a way's run or a node's letter.
 */
export function sketch(drawing, ways, { nodes = {}, relations = [] } = {}) {
  const lines = drawing.split('\n').filter((line) => line.trim());
  const indent = Math.min(...lines.map((line) => line.search(/\S/)));
  const places = {};
  for (const [row, line] of lines.entries()) {
    for (const { 0: letter, index } of line.matchAll(/[a-z]/gi))
      places[letter] = at((index - indent) * 100, -row * 100);
  }
  const wayId = (run) => Object.keys(ways).indexOf(run) + 1;
  const members = (role, runs) =>
    runs.split(' ').map((run) => ({
      role,
      ...(run.length === 1 ? { type: 'node', id: run.charCodeAt(0) } : { type: 'way', id: wayId(run) }),
    }));
  return {
    places,
    nodes: Object.entries(places).map(([letter, place]) => ({
      id: letter.charCodeAt(0),
      ...place,
      tags: nodes[letter] ?? {},
    })),
    ways: Object.entries(ways).map(([run, tags]) => ({
      id: wayId(run),
      nodes: [...run].map((letter) => letter.charCodeAt(0)),
      tags: { highway: 'residential', name: run, ...tags },
    })),
    relations: relations.map(([from, via, to, tags]) => ({
      members: [...members('from', from), ...members('via', via), ...members('to', to)],
      tags: { type: 'restriction', ...tags },
    })),
  };
}

export function toXml({ nodes, ways, relations = [] }) {
  const escaped = (text) => text.replace(/[<&"]/g, (character) => `&#${character.charCodeAt(0)};`);
  const tagsOf = ({ tags }) =>
    Object.entries(tags)
      .map(([key, value]) => (value === undefined ? '' : `<tag k="${key}" v="${escaped(value)}"/>`))
      .join('');
  const membersOf = ({ members }) =>
    members.map(({ type, id, role }) => `<member type="${type}" ref="${id}" role="${role}"/>`).join('');
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<osm version="0.6">',
    ...nodes.map((node) => `<node id="${node.id}" lat="${node.lat}" lon="${node.lon}">${tagsOf(node)}</node>`),
    ...ways.map(
      (way) => `<way id="${way.id}">${way.nodes.map((id) => `<nd ref="${id}"/>`).join('')}${tagsOf(way)}</way>`,
    ),
    ...relations.map((relation, id) => `<relation id="${id + 1}">${membersOf(relation)}${tagsOf(relation)}</relation>`),
    '</osm>\n',
  ].join('\n');
}

export async function load(path, options = {}) {
  const values = new MemoryValues();
  const summary = await importMap(path, values, options);
  return { values, summary, roads: new Roads(values), streets: Streets.open(values) };
}

/** Imports a sketch. `via(from, to)` gives the letters that the best route passes, or undefined. */
export async function loadSketch(drawing, ways, extras = {}) {
  const map = sketch(drawing, ways, extras);
  const loaded = await load(fileWith(toXml(map)));
  const via = (from, to, options = {}) => {
    const route = loaded.roads.route([map.places[from], map.places[to]], { ...options, segments: true });
    return route && String.fromCharCode(...route.legs[0].segments.nodes);
  };
  return { ...loaded, ...map.places, via };
}

/** A town of `side` × `side` junctions 100 m apart, with bends, gaps, one-way streets, paths and turn restrictions. */
export function randomTown(random, side) {
  const nodes = [];
  const addNode = (east, north) => nodes.push({ id: nodes.length + 1, ...at(east, north), tags: {} });
  for (let node = 0; node < side * side; node++) addNode((node % side) * 100, Math.floor(node / side) * 100);
  const ways = [];
  for (let node = 0; node < side * side; node++) {
    for (const step of [1, side]) {
      if ((step === 1 && node % side === side - 1) || node + step >= side * side || random.chance(0.1)) continue;
      const [east, north] = step === 1 ? [50, random.pick([0, 15])] : [random.pick([0, 15]), 50];
      const bend = addNode((node % side) * 100 + east, Math.floor(node / side) * 100 + north);
      const tags = {
        highway: random.pick(['residential', 'residential', 'residential', 'primary', 'primary', 'path']),
        oneway: random.pick(['no', 'no', 'no', 'no', 'yes', '-1']),
        name: `Street ${ways.length % 7}`,
      };
      ways.push({ id: ways.length + 1, nodes: [node + 1, bend, node + step + 1], tags });
    }
  }
  const relations = Array.from({ length: side * 2 }, () => {
    const from = random.pick(ways);
    const via = from.nodes[2];
    const to = random.pick(ways.filter((way) => way.nodes.includes(via)));
    const members = [
      { type: 'way', id: from.id, role: 'from' },
      { type: 'node', id: via, role: 'via' },
      { type: 'way', id: to.id, role: 'to' },
    ];
    return { members, tags: { type: 'restriction', restriction: random.pick(['no_left_turn', 'only_straight_on']) } };
  });
  const somePlace = () => {
    const [east, north] = [random.next(), random.next()].map((share) => share * (side - 1));
    return random.chance(0.2) ? at(Math.round(east) * 100, Math.round(north) * 100) : at(east * 100, north * 100);
  };
  return { nodes, ways, relations, somePlace };
}
