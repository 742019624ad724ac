import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { describeMap, importMap } from '../../src/road/import-map.js';
import { Roads } from '../../src/road/roads.js';
import { KEYS } from '../../src/road/stored.js';
import { publishSnapshot, Snapshot } from '../../src/store/snapshot.js';
import { scratchFolder } from '../support/folders.js';
import { at, fileWith, load, loadSketch, sketch, toXml } from './maps.js';
import { toPbf } from './pbf-writer.js';

const town = sketch(
  `
  a-b-c
  |   |
  d-e-f`,
  { abc: { name: 'Große Straße' }, cf: {}, fed: { oneway: 'yes' }, da: {} },
  {
    nodes: { b: { amenity: 'bank', atm: 'yes', name: 'Bank' }, e: { barrier: 'gate' } },
    relations: [['abc', 'c', 'cf', { restriction: 'no_right_turn' }]],
  },
);
const xml = toXml(town);
const pbf = toPbf(town);

describe('OSM files', () => {
  test('are summed up', async () => {
    const { summary, values } = await load(fileWith(xml));
    expect(summary.bounds).toEqual({ south: town.places.d.lat, west: -10, north: -0.1, east: town.places.c.lon });
    expect(describeMap(summary)[0]).toMatch(
      /^Map map.osm \(version [\da-f]{16}\): 4 ways, 1 turn restriction, 2 points of interest$/,
    );
    expect(describeMap(summary)[3]).toBe('  foot: 4 nodes, 8 arcs, 4 transit nodes (top)');
    expect(values.read(KEYS.places)).toEqual(['bank', 'atm'].map((kind) => ({ kind, name: 'Bank', ...town.places.b })));
  });

  test.each(
    Object.entries({
      'dense PBF': pbf,
      'plain, uncompressed PBF': toPbf(town, { dense: false, blobField: 1 }),
      gzip: gzipSync(xml),
      'a byte-order mark': `\ufeff${xml}`,
      'blank lines first': `\r\n\r\n${xml}`,
      'UTF-16': Buffer.from(`\ufeff${xml.replace('UTF-8', 'UTF-16')}`, 'utf16le'),
      'Latin-1': Buffer.from(xml.replace('UTF-8', 'ISO-8859-1'), 'latin1'),
      'ways before nodes': xml.replace(/(<node.*<\/node>\n)(<way.*<\/way>\n)/s, '$2$1'),
      'a deleted way': xml.replace(
        '</osm>',
        '<way id="-1" action="delete"><nd ref="97"/><nd ref="102"/><tag k="highway" v="primary"/></way></osm>',
      ),
    }),
  )('give the same map with %s', async (_, content) => {
    const [plain, other] = [await load(fileWith(xml)), await load(fileWith(content))];
    expect(other.values.values).toEqual(plain.values.values);
  });

  test('get another version when a road changes, but not when a name does', async () => {
    const versionOf = async (text) => (await load(fileWith(text))).summary.version;
    expect(await versionOf(xml.replace('Große', 'Kleine'))).toBe(await versionOf(xml));
    expect(await versionOf(xml.replace('residential', 'primary'))).not.toBe(await versionOf(xml));
  });

  test('may have ids past 32 bits, and negative ones', async () => {
    const renumber = (id) => (id % 2 ? -id : id + 2 ** 40);
    const path = fileWith(
      toPbf({
        nodes: town.nodes.map((node) => ({ ...node, id: renumber(node.id) })),
        ways: town.ways.map((way) => ({ ...way, id: renumber(way.id), nodes: way.nodes.map(renumber) })),
        relations: [],
      }),
    );
    expect((await load(path)).roads.nearest(at(50, 5))[0]).toMatchObject({ way: -1, nodes: [-97, 98 + 2 ** 40] });
  });

  test('keep the parts of a way that is cut off, without joining them', async () => {
    const { summary, via } = await loadSketch('a-b---c-d', { XabYcdZ: {} });
    expect([summary.ways, via('a', 'b'), via('c', 'd'), via('a', 'd')]).toEqual([2, 'ab', 'cd', undefined]);
  });

  test('place a point of interest that is an outline at its middle', async () => {
    const { values } = await loadSketch('a-b\n\n.\nd-c', { ab: {}, abcda: { highway: undefined, amenity: 'fuel' } });
    const [{ kind, lat, lon }] = values.read(KEYS.places);
    expect([kind, lat, lon]).toEqual(['fuel', expect.closeTo(at(0, -100).lat, 6), expect.closeTo(at(100, 0).lon, 6)]);
  });
});

describe('DIMACS files', () => {
  const graph = 'c a comment\np sp 4 4\na 1 2 5\na 2 3 0\na 1 3 9\na 3 1 2\n';
  const coordinates =
    'p aux sp co 4\nv 1 -73000000 41000000\nv 2 -73001000 41000000\nv 3 -73001000 41001000\nv 4 0 0\n';

  test.each([graph, graph.replaceAll('\n', '\r\n'), graph.replaceAll(' ', '\t').trim(), gzipSync(graph)])(
    'are routed by id (%#)',
    async (content) => {
      const { roads, streets } = await load(fileWith(content, 'g.gr'));
      expect(roads.nodeRoute(1, 3)).toEqual({ engine: 'tables', cost: 5, nodes: [1, 2, 3] });
      expect(roads.nodeRoute(1, 4)).toBeUndefined();
      expect(roads.nodeTable([3], [2, 3, 4])).toEqual([[7, 0, Infinity]]);
      expect(() => roads.nodeRoute(0, 1)).toThrow('There is no node 0: the ids run from 1 to 4.');
      expect(() => roads.nodeRoute(at(0, 0), 1)).toThrow('no geographic coordinates');
      expect(() => roads.nearest(at(0, 0))).toThrow('DIMACS');
      expect(streets).toBeUndefined();
    },
  );

  test('may count from 0 and lack the problem line', async () => {
    const { roads } = await load(fileWith('a 0 1 4\na 1 1 0\na 1 2 3\na 1 2 1\n', 'g.gr'));
    expect(roads.nodeRoute(0, 2)).toMatchObject({ cost: 5, nodes: [0, 1, 2] });
  });

  test('take coordinates from beside them, or from a named file', async () => {
    const beside = fileWith(graph, 'g.gr', dirname(fileWith(coordinates, 'g.co')));
    for (const { roads } of [
      await load(beside, { method: 'grid' }),
      await load(fileWith(graph), { coordinates: fileWith(coordinates) }),
    ]) {
      const route = roads.nodeRoute({ lat: 41.0001, lon: -73.0009 }, 3);
      expect([route.nodes, route.geometry[1]]).toEqual([[2, 3], { lat: 41.001, lon: -73.001 }]);
      expect(() => roads.nodeRoute({ lat: 50, lon: 8 }, 3)).toThrow('NoSegment');
    }
  });

  test('are refused when the coordinates will not do', async () => {
    await expect(load(fileWith(graph), { method: 'grid' })).rejects.toThrow('The grid method needs coordinates');
    const cut = fileWith(coordinates.replace('v 4 0 0\n', ''));
    await expect(load(fileWith(graph), { coordinates: cut })).rejects.toThrow(/truncated.*node 4 is missing/);
  });
});

describe('bad input', () => {
  test.each([
    ['is empty', ''],
    ['is a zip archive, not an OSM', 'PK\x03\x04 and so on'],
    ['is JSON, not an OSM', '{"type": "FeatureCollection"}'],
    ['is a web page', '<!DOCTYPE html><html>Not found</html>'],
    ['is compressed with bzip2', 'BZh91AY&SY'],
    ['is not an OSM PBF, OSM XML or DIMACS', 'agency_id,agency_name\n'],
    ['is not an OSM map: its root element is <gpx>', '<gpx></gpx>'],
    ['is not well-formed XML', xml.replace('</way>', '</node>')],
    ['is not valid utf-8', Buffer.from(xml, 'latin1')],
    ['is damaged: line 3 has lat="91"', xml.replace('lat="-0.1"', 'lat="91"')],
    ['is truncated: its compressed data', gzipSync(xml).subarray(0, 200)],
    ['is truncated: its server says', xml.replace('</osm>', '<remark> runtime error: Query timed out</remark></osm>')],
    ['holds no roads', toXml({ ...town, ways: [] })],
    ['holds no roads', xml.replaceAll('v="residential"/>', 'v="construction"/><tag k="foot" v="yes"/>')],
    ['holds roads but not their nodes', toXml({ ...town, nodes: [] })],
    ['is damaged', Buffer.from(pbf).fill(0x55, 90, 110)],
    ['is compressed with zstd', toPbf(town, { blobField: 7 })],
    ['needs the PBF feature "HistoricalInformation"', toPbf(town, { feature: 'HistoricalInformation' })],
    ['is truncated: it declares 2 arcs and holds 1', 'p sp 2 2\na 1 2 3\n'],
    ['is truncated: line 3', 'p sp 2 2\na 1 2 3\na 2'],
    ['is not valid DIMACS: line 2 is "a 1 2 -3"', 'p sp 2 1\na 1 2 -3\n'],
    ['is not valid DIMACS: it declares 2 nodes and uses the id 3', 'p sp 2 1\na 1 3 1\n'],
    ['numbers its nodes past the limit', 'a 1 4000000000 1\n'],
  ])('%s', async (message, content) => {
    const path = fileWith(content);
    await expect(load(path)).rejects.toMatchObject({
      name: 'HubhopError',
      message: expect.stringContaining(`${path} ${message}`),
    });
  });

  test('a missing file and a folder are named', async () => {
    await expect(load(join(scratchFolder(), 'gone.pbf'))).rejects.toThrow('gone.pbf does not exist');
    await expect(load(scratchFolder())).rejects.toThrow('is a folder');
  });

  test('a file is called truncated wherever it is cut', async () => {
    const folder = scratchFolder();
    for (const whole of [Buffer.from(xml.trim()), toPbf({ ...town, relations: [] }).subarray(0, -1)]) {
      for (let length = whole.length - 1; length > 20; length -= 23) {
        await expect(load(fileWith(whole.subarray(0, length), 'cut', folder))).rejects.toThrow('is truncated');
      }
    }
  });

  test('a PBF file with a wrong byte is read or refused, and never hangs or crashes', async () => {
    const random = new Random(1);
    const folder = scratchFolder();
    let refused = 0;
    for (let round = 0; round < 400; round++) {
      const bytes = toPbf(town, { dense: round % 2 === 0, blobField: 1 });
      const start = random.below(bytes.length - 4);
      bytes.fill(random.pick([0xff, random.below(256)]), start, start + random.pick([1, 1, 4]));
      await load(fileWith(bytes, 'damaged', folder)).catch((error) => {
        expect(error.name, error.stack).toBe('HubhopError');
        refused++;
      });
    }
    expect(refused).toBeGreaterThan(100);
  });

  test('loses nothing that was published', async () => {
    const data = scratchFolder();
    const publish = (content) => publishSnapshot(data, async (file) => void (await importMap(fileWith(content), file)));
    await publish(pbf);
    await expect(publish(pbf.subarray(0, -5))).rejects.toThrow('is truncated');
    const snapshot = Snapshot.open(data);
    expect(new Roads(snapshot).route([town.places.a, town.places.c]).metres).toBeCloseTo(400, 1);
    expect(readdirSync(join(data, 'snapshots'))).toHaveLength(1);
    snapshot.close();
  });
});
