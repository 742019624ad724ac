import { LocationType, type Transfer, TransferType } from '../feed.js';
import type { FeedInput } from '../input/feed-input.js';
import type { Ids } from '../input/ids.js';
import { type Row, UnusableRow } from '../input/row.js';
import { integer, SECONDS } from '../input/values.js';
import type { StopTable } from './stops.js';

const TRANSFER_TYPE = integer(0, 5);

export async function readTransfers(input: FeedInput, stops: StopTable, routes: Ids, trips: Ids): Promise<Transfer[]> {
  const transfers: Transfer[] = [];
  const seen = new Set<string>();
  await input.eachRow('transfers.txt', ['transfer_type'], (row) => {
    const type = row.value('transfer_type', TRANSFER_TYPE, TransferType.recommended);
    const linksTrips = type >= TransferType.inSeat;
    const [from, to] = ['from', 'to'].map((side) => {
      const trip = linksTrips ? row.reference(`${side}_trip_id`, trips) : row.filter(`${side}_trip_id`, trips);
      const route = trip >= 0 ? -1 : row.filter(`${side}_route_id`, routes);
      const column = `${side}_stop_id`;
      return { trip, route, stop: linksTrips && row.text(column) === '' ? -1 : stopOf(row, column, stops) };
    });
    const transfer = {
      type,
      fromStop: from.stop,
      toStop: to.stop,
      fromRoute: from.route,
      toRoute: to.route,
      fromTrip: from.trip,
      toTrip: to.trip,
      seconds: row.optional('min_transfer_time', SECONDS, -1),
    };
    // Rules that share a key but differ are all kept, because the stricter one must win.
    row.requireUnique(seen, 'the rule', Object.values(transfer));
    transfers.push(transfer);
  });
  return transfers;
}

function stopOf(row: Row, column: string, { stops, ids }: StopTable): number {
  const stop = row.reference(column, ids);
  if (stops[stop].type <= LocationType.station) return stop;
  throw new UnusableRow('wrong-location-type', `${column} is not a stop or a station`, stops[stop].id);
}
