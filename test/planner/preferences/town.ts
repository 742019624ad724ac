import { openPlanner } from '../../../src/index.js';
import { addTables, publish, writeFeed } from '../../support/data.js';

export const DATE = '2025-06-11';
export const at = (clock) => Date.parse(`${DATE}T${clock}Z`);
export const clock = (time) => new Date(time).toISOString().slice(11, 16);

/**
 * A feed in UTC from trips such as `'bus A 08:00 B 08:30'`, whose first word is the route and its network, with a block
 * after a slash. Stops are capitals, 11 km apart and each its own zone. `B2` is 334 m from `B`.
 */
export function townFeed(trips, tables = {}) {
  const parsed = trips.map((text) => text.split(' '));
  const routeOf = ([first]) => first.split('/')[0];
  const stops = new Set(parsed.flatMap((words) => words.filter((_, index) => index % 2 === 1)));
  return {
    agency: 'agency_name,agency_url,agency_timezone\nTown,https://example.org,UTC',
    calendar_dates: `service_id,date,exception_type\nday,${DATE.replaceAll('-', '')},1`,
    stops: [...stops].map((id) => ({
      stop_id: id,
      stop_name: `Stop ${id}`,
      stop_lat: 50 + (id.charCodeAt(0) - 65) / 10 + (id.length > 1 ? 0.003 : 0),
      stop_lon: 8,
      zone_id: id[0],
    })),
    routes: [...new Set(parsed.map(routeOf))].map((id) => ({
      route_id: id,
      route_short_name: id,
      route_type: 3,
      network_id: id,
    })),
    trips: parsed.map((words, trip_id) => ({
      trip_id,
      route_id: routeOf(words),
      service_id: 'day',
      block_id: words[0].split('/')[1],
    })),
    stop_times: parsed.flatMap((words, trip_id) =>
      words.flatMap((stop_id, index) => {
        const time = `${words[index + 1]}:00`;
        return index % 2 === 1
          ? [{ trip_id, stop_id, stop_sequence: index, arrival_time: time, departure_time: time }]
          : [];
      }),
    ),
    ...tables,
  };
}

/** Publishes feeds by name, with tables. */
export async function openTown(feeds) {
  const data = await publish(Object.entries(feeds).map(([name, tables]) => writeFeed(name, tables)));
  await addTables(data, [DATE]);
  return { data, planner: await openPlanner(data) };
}

/** Fares v1 with one fare for each route. */
export function routeFares(prices, currency_type = 'EUR') {
  return {
    fare_attributes: Object.entries(prices).map(([fare_id, price]) => ({
      fare_id,
      price,
      currency_type,
      payment_method: 1,
      transfers: 0,
    })),
    fare_rules: Object.keys(prices).map((id) => ({ fare_id: id, route_id: id })),
  };
}

/** Such as "08:00 bus+tram 08:40". */
export function sketch({ startTime, endTime, legs }) {
  return `${clock(startTime)} ${legs.flatMap((leg) => leg.trip?.route.name ?? []).join('+')} ${clock(endTime)}`;
}
