import { getOrCreate } from '../../core/arrays.js';
import { type Allowed, LocationType, type Stop } from '../feed.js';
import type { FeedInput } from '../input/feed-input.js';
import { DROPPED, Ids, LOOSELY } from '../input/ids.js';
import type { Row } from '../input/row.js';
import { FLAG, integer, LATITUDE, LONGITUDE, TIMEZONE, ZERO_TO_TWO } from '../input/values.js';
import type { ProblemKind } from '../report.js';

export interface StopTable {
  stops: Stop[];
  ids: Ids;
}

/** A row before its parent is known, which may come later in the file. Absent coordinates are NaN. */
interface Draft {
  stop: Stop;
  line: number;
  parentId: string;
  parent?: Draft;
}

type Reporter = (draft: Draft, kind: ProblemKind, message: string, example: string) => void;

const LOCATION_TYPE = integer(0, 4);

export async function readStops(input: FeedInput, timezone: string): Promise<StopTable> {
  const drafts: Draft[] = [];
  const ids = new Ids('stops.txt');
  await input.eachRow('stops.txt', ['stop_id', 'stop_lat', 'stop_lon'], (row) => {
    const id = row.newId('stop_id', ids);
    const stop = stopOf(row, id, timezone);
    ids.set(id, drafts.length);
    drafts.push({ stop, line: row.line, parentId: row.text('parent_station') });
  });
  const report: Reporter = (draft, kind, message, example) =>
    input.findings.problem(kind, 'stops.txt', draft.line, message, example);

  for (const draft of drafts) {
    linkParent(draft, drafts, ids, report);
    if (draft.parent && draft.parent.stop.id !== draft.parentId)
      input.findings.noteRow(`parent_station in stops.txt was matched ${LOOSELY}`);
  }
  placeStations(drafts, report);
  // Parents first, so that a boarding area inherits what its platform has inherited.
  for (const draft of drafts.toSorted((a, b) => depthOf(a) - depthOf(b))) inherit(draft, report);

  const kept = drafts.filter((draft) => isPlaced(draft.stop));
  for (const { stop } of drafts) ids.set(stop.id, DROPPED);
  for (const [index, { stop }] of kept.entries()) ids.set(stop.id, index);
  for (const { stop, parent } of kept) stop.parent = parent ? Math.max(-1, ids.get(parent.stop.id) ?? -1) : -1;
  return { stops: kept.map(({ stop }) => stop), ids };
}

function stopOf(row: Row, id: string, timezone: string): Stop {
  const lat = row.optional('stop_lat', LATITUDE, Number.NaN);
  const lon = row.optional('stop_lon', LONGITUDE, Number.NaN);
  const placed = !Number.isNaN(lat + lon) && (lat !== 0 || lon !== 0);
  return {
    id,
    code: row.text('stop_code'),
    name: row.text('stop_name'),
    lat: placed ? lat : Number.NaN,
    lon: placed ? lon : Number.NaN,
    type: row.optional('location_type', LOCATION_TYPE, LocationType.platform),
    parent: -1,
    platform: row.text('platform_code'),
    zone: row.text('zone_id'),
    timezone: row.optional('stop_timezone', TIMEZONE, timezone),
    wheelchair: row.optional('wheelchair_boarding', ZERO_TO_TWO, 0) as Allowed,
    streetAccess: row.optional('stop_access', FLAG, 0) === 1,
  };
}

/** Holding parents to their proper types also rules out cycles. */
function linkParent(draft: Draft, drafts: Draft[], ids: Ids, report: Reporter): void {
  const { stop, parentId } = draft;
  if (parentId === '') {
    if (stop.type > LocationType.station) report(draft, 'missing-value', 'parent_station is empty: row kept', stop.id);
    return;
  }
  const parent: Draft | undefined = drafts[ids.get(parentId) ?? ids.getLoosely(parentId) ?? -1];
  const properType = stop.type === LocationType.boardingArea ? LocationType.platform : LocationType.station;
  if (!parent) report(draft, 'unknown-reference', 'parent_station is not in stops.txt: value ignored', parentId);
  else if (stop.type !== LocationType.station && parent.stop.type === properType) draft.parent = parent;
  else report(draft, 'wrong-location-type', 'parent_station has the wrong location_type: value ignored', parentId);
}

/** A station without coordinates lies amid its children. */
function placeStations(drafts: Draft[], report: Reporter): void {
  const children = new Map<Draft, Stop[]>();
  for (const { stop, parent } of drafts) {
    if (parent?.stop.type !== LocationType.station || isPlaced(parent.stop) || !isPlaced(stop)) continue;
    getOrCreate(children, parent, () => []).push(stop);
  }
  for (const [station, stops] of children) {
    station.stop.lat = stops.reduce((sum, stop) => sum + stop.lat, 0) / stops.length;
    station.stop.lon = stops.reduce((sum, stop) => sum + stop.lon, 0) / stops.length;
    report(station, 'no-coordinates', 'coordinates are missing or 0,0: placed amid its platforms', station.stop.id);
  }
}

function inherit(draft: Draft, report: Reporter): void {
  const { stop } = draft;
  const parent = draft.parent?.stop;
  const mustBeDescribed = stop.type <= LocationType.entrance;
  if (parent) {
    stop.timezone = parent.timezone;
    stop.zone ||= parent.zone;
    stop.wheelchair ||= parent.wheelchair;
    stop.name ||= parent.name;
  }
  if (!isPlaced(stop)) {
    if (!parent || !isPlaced(parent)) {
      report(draft, 'no-coordinates', 'coordinates are missing or 0,0: row dropped', stop.id);
      return;
    }
    stop.lat = parent.lat;
    stop.lon = parent.lon;
    if (mustBeDescribed)
      report(draft, 'no-coordinates', 'coordinates are missing or 0,0: placed at its station', stop.id);
  }
  if (stop.name === '' && mustBeDescribed) {
    stop.name = stop.id;
    report(draft, 'missing-value', 'stop_name is empty: the id is used', stop.id);
  }
}

function depthOf(draft: Draft): number {
  return draft.parent ? 1 + depthOf(draft.parent) : 0;
}

function isPlaced(stop: Stop): boolean {
  return !Number.isNaN(stop.lat);
}
