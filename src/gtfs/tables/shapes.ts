import type { Shapes } from '../feed.js';
import type { FeedInput } from '../input/feed-input.js';
import { DROPPED, Ids } from '../input/ids.js';
import { UnusableRow } from '../input/row.js';
import { COUNT, LATITUDE, LONGITUDE, NON_NEGATIVE } from '../input/values.js';
import { RowStore } from './row-store.js';

export interface ShapeTable {
  shapes: Shapes;
  ids: Ids;
}

const LAT = 0;
const LON = 1;

export async function readShapes(input: FeedInput): Promise<ShapeTable> {
  const ids = new Ids('shapes.txt');
  const store = new RowStore(2);
  let pointCount = 0;
  await input.eachRow('shapes.txt', ['shape_id', 'shape_pt_lat', 'shape_pt_lon', 'shape_pt_sequence'], (row) => {
    const id = row.requiredText('shape_id');
    const lat = row.value('shape_pt_lat', LATITUDE);
    const lon = row.value('shape_pt_lon', LONGITUDE);
    if (lat === 0 && lon === 0) throw new UnusableRow('no-coordinates', 'coordinates are 0,0', id);
    const sequence = row.value('shape_pt_sequence', COUNT);
    const distance = row.optional('shape_dist_traveled', NON_NEGATIVE, Number.NaN);
    const point = store.add(ids.number(id), sequence, row.line, distance);
    store.set(point, LAT, Math.round(lat * 1e6));
    store.set(point, LON, Math.round(lon * 1e6));
    pointCount++;
  });

  const first = [0];
  const lat = new Int32Array(pointCount);
  const lon = new Int32Array(pointCount);
  const distance = new Float32Array(pointCount);
  let next = 0;
  for (const [shape, id] of ids.keys().entries()) {
    const points = store.rowsOf(shape, (point) => {
      input.findings.problem(
        'duplicate-key',
        'shapes.txt',
        store.line(point),
        'shape_pt_sequence is repeated: row dropped',
        id,
      );
    });
    if (points.length < 2) {
      input.findings.problem('too-few-stops', 'shapes.txt', store.line(points[0]), 'only one point: shape dropped', id);
      ids.set(id, DROPPED);
      continue;
    }
    for (const point of points) {
      lat[next] = store.get(point, LAT);
      lon[next] = store.get(point, LON);
      distance[next++] = store.distance(point);
    }
    ids.set(id, first.length - 1);
    first.push(next);
  }
  const used = { lat: lat.slice(0, next), lon: lon.slice(0, next), distance: distance.slice(0, next) };
  return { shapes: { first: Int32Array.from(first), ...used }, ids };
}
