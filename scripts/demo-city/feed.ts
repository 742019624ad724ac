import { getOrCreate } from '../../src/core/arrays.js';
import { type LatLon, metresBetween } from '../../src/core/geo.js';
import { Random } from '../../src/core/random.js';
import { csvLine } from '../../src/core/text.js';
import { nameMaker } from './names.js';
import { type Corner, LANDMARKS, LAST_COLUMN, LINES, type Line, type Mode, positionOf, SOUTH_BANK } from './plan.js';

const HEADERS = {
  agency: 'agency_id,agency_name,agency_url,agency_timezone,agency_lang',
  calendar: 'service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date',
  stops: 'stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code,wheelchair_boarding',
  routes: 'route_id,agency_id,route_short_name,route_long_name,route_type,route_color,route_text_color',
  trips: 'route_id,service_id,trip_id,trip_headsign,direction_id,shape_id,wheelchair_accessible,bikes_allowed',
  stop_times: 'trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled',
  frequencies: 'trip_id,start_time,end_time,headway_secs,exact_times',
  shapes: 'shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence,shape_dist_traveled',
  transfers: 'from_stop_id,to_stop_id,transfer_type,min_transfer_time',
  fare_attributes: 'fare_id,price,currency_type,payment_method,transfers,agency_id,transfer_duration',
  fare_rules: 'fare_id,route_id',
};

/** `speed` is in metres a second, and `dwell` in seconds. */
const MODES: Record<Mode, { type: number; speed: number; dwell: number; bikes: number }> = {
  metro: { type: 1, speed: 16, dwell: 30, bikes: 1 },
  tram: { type: 0, speed: 7, dwell: 0, bikes: 2 },
  bus: { type: 3, speed: 5.5, dwell: 0, bikes: 2 },
  night: { type: 3, speed: 8, dwell: 0, bikes: 1 },
  ferry: { type: 4, speed: 7, dwell: 60, bikes: 1 },
};

/** One template trip. `periods` hold the first hour, the last hour and a multiple of the line's headway. */
interface Shift {
  name: string;
  service: string;
  /** How much longer a bus or a tram takes. */
  traffic: number;
  periods: [number, number, number][];
}

const DAY_SHIFTS: Shift[] = [
  {
    name: 'day',
    service: 'weekday',
    traffic: 1,
    periods: [
      [5, 7, 1.5],
      [9, 16, 1],
      [18, 21, 1],
      [21, 24.5, 2],
    ],
  },
  {
    name: 'peak',
    service: 'weekday',
    traffic: 1.15,
    periods: [
      [7, 9, 0.75],
      [16, 18, 0.75],
    ],
  },
  {
    name: 'weekend',
    service: 'weekend',
    traffic: 1,
    periods: [
      [5.5, 9, 2],
      [9, 20, 1.5],
      [20, 24.5, 2],
    ],
  },
];
const NIGHT_SHIFTS: Shift[] = [{ name: 'night', service: 'night', traffic: 1, periods: [[24.5, 29.5, 1]] }];

const STATIONS = new Set(LINES.flatMap(({ mode, course }) => (mode === 'metro' ? course.map(String) : [])));
/** The old tram cars on this line have steps, and these stations have no lift. */
const LINE_WITH_STEPS = '4';
const STATIONS_WITH_STEPS = ['Ropewalk', 'Guildhall', 'Opera'];

interface DemoStop {
  id: string;
  name: string;
}

interface Call extends DemoStop {
  metres: number;
}

class FeedWriter {
  readonly files = Object.fromEntries(
    Object.entries(HEADERS).map(([table, header]) => [`${table}.txt`, `${header}\n`]),
  );
  private readonly random = new Random(7);
  private readonly nextName = nameMaker(1, 'Green Square Cross Park Court Hill Well Yard Fields Corner'.split(' '));
  private readonly stops = new Map<string, DemoStop>();
  private readonly platformCounts = new Map<string, number>();

  add(table: keyof typeof HEADERS, ...cells: (string | number)[]): void {
    this.files[`${table}.txt`] += csvLine(cells);
  }

  addLine(line: Line): void {
    const path = pathOf(line);
    const [outward, back] = [path, path.toReversed()].map((way, direction) => this.addDirection(line, way, direction));
    this.add('routes', line.name, 'AT', line.name, `${back} – ${outward}`, MODES[line.mode].type, line.color, 'FFFFFF');
    this.add('fare_rules', 'network', line.name);
    if (line.mode !== 'metro' && line.mode !== 'ferry') this.add('fare_rules', 'street', line.name);
  }

  /** Returns the name of the last stop. */
  private addDirection(line: Line, path: Corner[], direction: number): string {
    const shape = `${line.name}-${direction}`;
    const calls: Call[] = [];
    let metres = 0;
    for (const [index, corner] of path.entries()) {
      const here = positionOf(corner);
      const before = positionOf(path[Math.max(0, index - 1)]);
      metres += Math.round(metresBetween(before.lat, before.lon, here.lat, here.lon));
      this.add('shapes', shape, ...degrees(here), index + 1, metres);
      if (stopsAt(line, corner)) calls.push({ ...this.stopAt(line, corner), metres });
    }
    const headsign = calls[calls.length - 1].name;
    const wheelchair = line.name === LINE_WITH_STEPS ? 2 : 1;
    // So that not everything leaves on the hour.
    const offset = 60 * this.random.below(Math.floor(line.headway / 2));
    for (const shift of line.mode === 'night' ? NIGHT_SHIFTS : DAY_SHIFTS) {
      const trip = `${shape}-${shift.name}`;
      this.add('trips', line.name, shift.service, trip, headsign, direction, shape, wheelchair, MODES[line.mode].bikes);
      this.addStopTimes(trip, line, calls, shift, shift.periods[0][0] * 3600 + offset);
      for (const [from, to, multiple] of shift.periods) {
        const headway = 60 * Math.round(line.headway * multiple);
        this.add('frequencies', trip, clock(from * 3600 + offset), clock(to * 3600 + offset), headway, 1);
      }
    }
    return headsign;
  }

  private addStopTimes(trip: string, line: Line, calls: Call[], shift: Shift, start: number): void {
    const { speed, dwell } = MODES[line.mode];
    const pace = (onStreets(line) ? shift.traffic : 1) / speed;
    for (const [index, { id, metres }] of calls.entries()) {
      const arrival = start + 30 * Math.round((metres * pace) / 30) + dwell * Math.max(0, index - 1);
      const waits = index > 0 && index < calls.length - 1;
      this.add('stop_times', trip, clock(arrival), clock(arrival + (waits ? dwell : 0)), id, index + 1, metres);
    }
  }

  /** Each direction of a metro line has its own platform. All other lines share one stop at a corner. */
  private stopAt(line: Line, corner: Corner): DemoStop {
    const key = String(corner);
    const id = corner.map((part) => String(part).padStart(2, '0')).join('');
    if (!STATIONS.has(key)) {
      return getOrCreate(this.stops, id, () => {
        const name = LANDMARKS.get(key) ?? this.nextName();
        this.add('stops', id, name, ...degrees(positionOf(corner)), 0, '', '', this.random.pick([1, 1, 1, 1, 0, 2]));
        return { id, name };
      });
    }
    const { name } = getOrCreate(this.stops, id, () => this.addStation(id, corner));
    if (line.mode !== 'metro') {
      return getOrCreate(this.stops, `${id}-A`, () => {
        this.add('stops', `${id}-A`, name, ...degrees(positionOf(corner)), 0, id, 'A', 1);
        return { id: `${id}-A`, name };
      });
    }
    const platform = (this.platformCounts.get(id) ?? 0) + 1;
    this.platformCounts.set(id, platform);
    const underStreet = positionOf([corner[0] + (corner[0] === LAST_COLUMN ? -0.06 : 0.06) * platform, corner[1]]);
    this.add('stops', `${id}-${platform}`, name, ...degrees(underStreet), 0, id, platform, 0);
    // Two metro lines meet here, on different levels.
    if (platform === 3) this.add('transfers', id, id, 2, 150);
    return { id: `${id}-${platform}`, name };
  }

  private addStation(id: string, corner: Corner): DemoStop {
    const name = LANDMARKS.get(String(corner)) as string;
    this.add('stops', id, name, ...degrees(positionOf(corner)), 1, '', '', STATIONS_WITH_STEPS.includes(name) ? 2 : 1);
    return { id, name };
  }
}

/** The text of each GTFS file, by its name. */
export function demoFeed(): Record<string, string> {
  const writer = new FeedWriter();
  writer.add('agency', 'AT', 'Averholm Transit', 'https://example.org/averholm', 'Europe/Amsterdam', 'en');
  for (const [service, days] of Object.entries({ weekday: '1111100', weekend: '0000011', night: '1111111' })) {
    writer.add('calendar', service, ...days, '20240101', '20601231');
  }
  writer.add('fare_attributes', 'street', '1.60', 'EUR', 0, '', 'AT', 5400);
  writer.add('fare_attributes', 'network', '3.40', 'EUR', 1, '', 'AT', 5400);
  for (const line of LINES) writer.addLine(line);
  return writer.files;
}

function onStreets({ mode }: Line): boolean {
  return mode !== 'metro' && mode !== 'ferry';
}

function stopsAt(line: Line, corner: Corner): boolean {
  return onStreets(line) ? corner[0] % 3 === 0 && corner[1] % 3 === 0 : line.course.includes(corner);
}

/** The points of a line's shape: a metro runs straight, a ferry in midstream, and the others corner by corner. */
function pathOf(line: Line): Corner[] {
  if (line.mode === 'metro') return line.course;
  const path = [line.course[0]];
  for (const [index, to] of line.course.slice(1).entries()) {
    const from = line.course[index];
    const steps = Math.max(Math.abs(to[0] - from[0]), Math.abs(to[1] - from[1]));
    for (let step = 1; step < steps; step++) {
      const row = line.mode === 'ferry' ? SOUTH_BANK + 0.5 : from[1] + step * Math.sign(to[1] - from[1]);
      path.push([from[0] + step * Math.sign(to[0] - from[0]), row]);
    }
    path.push(to);
  }
  return path;
}

function degrees({ lat, lon }: LatLon): string[] {
  return [lat.toFixed(6), lon.toFixed(6)];
}

function clock(seconds: number): string {
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(part).padStart(2, '0')).join(':');
}
