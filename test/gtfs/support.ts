import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { zipSync } from 'fflate';
import { readFeed } from '../../src/gtfs/read-feed.js';
import { scratchFolder } from '../support/folders.js';

export function table(...lines) {
  return `${lines.join('\n')}\n`;
}

export const STOP_TIMES = 'trip_id,arrival_time,departure_time,stop_id,stop_sequence';
export const CALENDAR = 'service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date';

/** A ── B ──────── C, with B a quarter of the way. Trip t runs north and u runs south. */
export const SMALL = {
  'agency.txt': table('agency_id,agency_name,agency_url,agency_timezone', 'a,Lines,https://example.org,Europe/Berlin'),
  'stops.txt': table(
    'stop_id,stop_name,stop_lat,stop_lon',
    'A,Mühlenstraße,50.0,8.5',
    'B,Café Noël,50.01,8.5',
    'C,Cross,50.04,8.5',
  ),
  'routes.txt': table('route_id,agency_id,route_short_name,route_type', 'r,a,1,3'),
  'calendar.txt': table(CALENDAR, 'daily,1,1,1,1,1,1,1,20250101,20251231'),
  'trips.txt': table('route_id,service_id,trip_id', 'r,daily,t', 'r,daily,u'),
  'stop_times.txt': table(
    STOP_TIMES,
    't,08:05:00,08:05:00,A,1',
    't,08:10:00,08:11:00,B,2',
    't,08:25:00,08:25:00,C,3',
    'u,09:00:00,09:00:00,C,1',
    'u,09:20:00,09:20:00,A,2',
  ),
};

export function mapFiles(files, change) {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, change(text, name)]));
}

export function under(folder, files) {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));
}

export function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    if (content === undefined) continue;
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function zipOf(files, level = 6) {
  return Buffer.from(
    zipSync(
      mapFiles(files, (content) => Buffer.from(content)),
      { level },
    ),
  );
}

export function fileOf(bytes) {
  return join(folderOf({ 'feed.zip': bytes }), 'feed.zip');
}

export async function readPath(path, encoding) {
  return (await readFeed({ name: 'f', path, encoding }))[0];
}

/** Reads the small feed with some files replaced, added or (if undefined) removed. */
export function read(changes = {}, encoding = undefined) {
  return readPath(folderOf({ ...SMALL, ...changes }), encoding);
}

/** Each problem as "kind file:lines". */
export function problemsOf({ report }) {
  return report.problems.map(({ kind, file, lines }) => `${kind} ${file}:${lines}`);
}

/** Each trip as "A 8:05:00, B 8:10:00-8:11:00". */
export function timetableOf({ feed: { trips, patterns, timings, stops } }) {
  const clock = (time) => `${Math.floor(time / 3600)}:${new Date(time * 1000).toISOString().slice(14, 19)}`;
  const callsOf = (trip) =>
    patterns[trips.pattern[trip]].stops.map((stop, call) => {
      const times = [timings.arrival, timings.departure].map(
        (all) => trips.start[trip] + all[trips.timing[trip] + call],
      );
      return `${stops[stop].id} ${[...new Set(times)].map(clock).join('-')}`;
    });
  return Object.fromEntries(trips.id.map((id, trip) => [id, callsOf(trip).join(', ')]));
}
