import type { Agency } from '../feed.js';
import type { FeedInput } from '../input/feed-input.js';
import { Ids } from '../input/ids.js';
import { TIMEZONE } from '../input/values.js';

export interface AgencyTable {
  agencies: Agency[];
  ids: Ids;
  timezone: string;
}

export async function readAgencies(input: FeedInput): Promise<AgencyTable> {
  const agencies: Agency[] = [];
  const ids = new Ids('agency.txt');
  let timezone = '';
  await input.eachRow('agency.txt', ['agency_timezone'], (row) => {
    const id = row.text('agency_id') && row.newId('agency_id', ids);
    const canBorrowZone = timezone !== '' && row.text('agency_name') !== '';
    const zone = canBorrowZone
      ? row.optional('agency_timezone', TIMEZONE, timezone)
      : row.value('agency_timezone', TIMEZONE);
    timezone ||= zone;
    if (zone !== timezone)
      row.report('invalid-value', 'agency_timezone differs between agencies: the first is used', zone);
    ids.set(id, agencies.length);
    agencies.push({ id, name: row.text('agency_name'), url: row.text('agency_url') });
  });
  if (!timezone) throw input.unusable('agency.txt has no agency with a time zone');
  return { agencies, ids, timezone };
}
