import type { Route } from '../feed.js';
import type { FeedInput } from '../input/feed-input.js';
import { Ids } from '../input/ids.js';
import type { Row } from '../input/row.js';
import { COLOR, COUNT, ZERO_TO_THREE } from '../input/values.js';
import type { AgencyTable } from './agencies.js';

export interface RouteTable {
  routes: Route[];
  ids: Ids;
  /** `network_id` of each route, or empty. */
  networks: string[];
}

const BUS = 3;
const NO_CONTINUOUS_STOPPING = 1;

export async function readRoutes(input: FeedInput, agencies: AgencyTable): Promise<RouteTable> {
  const table: RouteTable = { routes: [], ids: new Ids('routes.txt'), networks: [] };
  await input.eachRow('routes.txt', ['route_id'], (row) => {
    const id = row.newId('route_id', table.ids);
    const shortName = row.text('route_short_name');
    const longName = row.text('route_long_name');
    if (shortName === '' && longName === '') {
      row.requiredText('route_type');
      row.report('missing-value', 'the route has no name: the id is used', id);
    }
    noteContinuousStopping(input, row);
    table.ids.set(id, table.routes.length);
    table.networks.push(row.text('network_id'));
    table.routes.push({
      id,
      agency: agencyOf(row, agencies),
      shortName: shortName || (longName ? '' : id),
      longName,
      type: typeOf(row),
      color: row.optional('route_color', COLOR, ''),
      textColor: row.optional('route_text_color', COLOR, ''),
    });
  });
  return table;
}

/** For a row of routes.txt or of stop_times.txt. */
export function noteContinuousStopping(input: FeedInput, row: Row): void {
  const pickup = row.optional('continuous_pickup', ZERO_TO_THREE, NO_CONTINUOUS_STOPPING);
  const dropOff = row.optional('continuous_drop_off', ZERO_TO_THREE, NO_CONTINUOUS_STOPPING);
  if (pickup === NO_CONTINUOUS_STOPPING && dropOff === NO_CONTINUOUS_STOPPING) return;
  input.findings.noteRow('Continuous stopping is not routed: riders board and alight at stops only');
}

function agencyOf(row: Row, { agencies, ids }: AgencyTable): number {
  if (agencies.length === 1 && agencies[0].id === '') return 0;
  if (row.text('agency_id') !== '')
    return Math.max(0, row.optionalReference('agency_id', ids, 'the first agency is used'));
  const withoutId = ids.get('');
  if (withoutId === undefined && agencies.length > 1)
    row.report('missing-value', 'agency_id is empty: the first agency is used');
  return withoutId ?? 0;
}

function typeOf(row: Row): number {
  const text = row.text('route_type');
  const type = COUNT.parse(text, true) ?? Infinity;
  if (type <= 7 || type === 11 || type === 12 || (type >= 100 && type < 1800)) return type;
  row.report('invalid-value', 'route_type is not a basic or an extended route type: taken as a bus', text);
  return BUS;
}
