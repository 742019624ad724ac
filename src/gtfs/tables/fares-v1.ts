import type { FareAttribute } from '../fares.js';
import type { FeedInput } from '../input/feed-input.js';
import { Ids } from '../input/ids.js';
import type { Row } from '../input/row.js';
import { COUNT, CURRENCY, NON_NEGATIVE, SECONDS } from '../input/values.js';
import type { AgencyTable } from './agencies.js';

export async function readFaresV1(input: FeedInput, agencies: AgencyTable, routes: Ids): Promise<FareAttribute[]> {
  const fares: FareAttribute[] = [];
  const lines: number[] = [];
  const ids = new Ids('fare_attributes.txt');
  await input.eachRow('fare_attributes.txt', ['fare_id', 'price', 'currency_type'], (row) => {
    const id = row.newId('fare_id', ids);
    fares.push({
      id,
      price: row.value('price', NON_NEGATIVE),
      currency: row.value('currency_type', CURRENCY),
      transfers: row.value('transfers', COUNT, -1),
      agency: agencies.agencies.length > 1 ? row.filter('agency_id', agencies.ids) : 0,
      duration: row.value('transfer_duration', SECONDS, -1),
      rules: [],
    });
    ids.set(id, lines.push(row.line) - 1);
  });

  const restricted = new Set<FareAttribute>();
  const seen = new Set<string>();
  const restrict = (row: Row): FareAttribute => {
    const fare = fares[row.reference('fare_id', ids)];
    restricted.add(fare);
    return fare;
  };
  const readRule = (row: Row): void => {
    const fare = restrict(row);
    const rule = {
      route: row.filter('route_id', routes),
      origin: row.text('origin_id'),
      destination: row.text('destination_id'),
      contains: row.text('contains_id'),
    };
    row.requireUnique(seen, 'the rule', [fare.id, rule]);
    fare.rules.push(rule);
  };
  await input.eachRow('fare_rules.txt', ['fare_id'], readRule, restrict);

  // A fare that has lost all its rules would apply everywhere.
  return fares.filter((fare, index) => {
    if (fare.rules.length > 0 || !restricted.has(fare)) return true;
    input.findings.problem('dropped-reference', ids.file, lines[index], 'no usable rule: fare dropped', fare.id);
    return false;
  });
}
