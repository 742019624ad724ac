import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readConfig } from '../../src/ingest/config.js';
import { fileNameOf, isSafeName } from '../../src/ingest/names.js';
import { folderOf } from '../gtfs/support.js';
import { writeConfig } from './support.js';

const readBytes = (bytes) => readConfig(join(folderOf({ 'c.json': bytes }), 'c.json'));

test('the example is valid', () => {
  expect(readConfig('feeds/hubhop.example.json').ingest.feeds.map(({ name }) => name)).toEqual([
    'city',
    'rail',
    'ferries',
  ]);
});

test('paths start at the file, and feeds are named after their sources', () => {
  const path = writeConfig({
    data: 'd',
    feeds: ['in/My Feed.zip'],
    map: 'm.osm',
    realtime: [{ feed: 'My-Feed', source: 'r.pb' }],
  });
  const beside = (name) => join(dirname(path), name);
  expect(readConfig(path)).toMatchObject({
    data: beside('d'),
    ingest: {
      feeds: [{ name: 'My-Feed', path: beside('in/My Feed.zip') }],
      map: { path: beside('m.osm') },
      realtime: [{ source: beside('r.pb') }],
    },
  });
});

test('it is read as editors save it', () => {
  const json = '{\r\n"feeds": [{ "name": "Köln", "source": "k.zip" }]\r\n}';
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  for (const bytes of [`\ufeff${json}`, utf16(`\ufeff${json}`), utf16(json), utf16(`\ufeff${json}`).swap16()])
    expect(readBytes(bytes).ingest.feeds[0].name).toBe('Köln');
  expect(readBytes(json.normalize('NFD')).ingest.feeds[0].name).toBe('Köln');
  expect(() => readBytes(Buffer.from(json, 'latin1'))).toThrow('save it as UTF-8');
});

test.each([
  ['{\n"feeds": [],\n}', /not valid JSON: line 3/],
  ['{ "feeds": [{ "headers": { "k": hunter2 } }] }', /not valid JSON: look for/],
  ['{ "feed": [] }', /at the top: .*"feed"/],
  ['{ "feeds": [{ "name": "a:b", "source": "x" }] }', /feeds\[0\]\.name: give up to 60 letters/],
  ['{ "feeds": [{ "name": "../x", "source": "x" }] }', /feeds\[0\]\.name/],
  ['{ "feeds": ["ftp://example.org/x.zip"] }', /feeds\[0\]\.source: give a path, or an http/],
  ['{ "walking": { "speed": 5 } }', /walking\.speed/],
  ['{ "keepSnapshots": 1 }', /keepSnapshots/],
])('%s is refused', (json, message) => {
  expect(() => readBytes(json)).toThrow(message);
});

test.each([
  ['/data/mannheim-rnv.zip', 'mannheim-rnv'],
  ['feeds/bus/', 'bus'],
  ['a:b,c (2).ZIP', 'a-b-c-2'],
  ['https://example.org/Zu%CC%88rich%2F..%2Fx.zip?key=secret', 'Zürich-..-x'],
  ['https://me:secret@example.org/', 'example.org'],
  ['__proto__', 'proto__'],
  ['/', 'feed'],
])('%s is named %s', (source, name) => {
  expect(fileNameOf(source)).toBe(name);
});

test('any file gives a safe name', () => {
  const isSafe = (path) => isSafeName(fileNameOf(path)) && /^[^-.@][^:/\\,=\s\p{Cc}]*$|^.$/u.test(fileNameOf(path));
  fc.assert(fc.property(fc.oneof(fc.string({ unit: 'binary' }), fc.string({ maxLength: 100, size: 'max' })), isSafe), {
    seed: 1,
    numRuns: 2000,
  });
});
