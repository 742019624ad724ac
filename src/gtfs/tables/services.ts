import type { Service } from '../feed.js';
import type { FeedInput } from '../input/feed-input.js';
import { DROPPED, Ids } from '../input/ids.js';
import { UnusableRow } from '../input/row.js';
import { DATE, FLAG, integer } from '../input/values.js';

export interface ServiceTable {
  services: Service[];
  ids: Ids;
}

const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];
const EXCEPTION_TYPE = integer(1, 2);
const ADDED = 1;

export async function readServices(input: FeedInput): Promise<ServiceTable> {
  const services: Service[] = [];
  const ids = new Ids('calendar.txt or calendar_dates.txt');
  const add = (id: string, weekdays: number, start: number, end: number): number => {
    ids.set(id, services.length);
    return services.push({ id, weekdays, start, end, added: [], removed: [] }) - 1;
  };

  await input.eachRow('calendar.txt', ['service_id', ...WEEKDAYS, 'start_date', 'end_date'], (row) => {
    const id = row.newId('service_id', ids);
    const weekdays = WEEKDAYS.reduce((bits, day, index) => bits | (row.value(day, FLAG, 0) << index), 0);
    const start = row.value('start_date', DATE);
    const end = row.value('end_date', DATE);
    if (end < start) throw new UnusableRow('time-backwards', 'end_date is before start_date', id);
    add(id, weekdays, start, end);
  });

  const seen = new Set<string>();
  const regularCount = services.length;
  await input.eachRow('calendar_dates.txt', ['service_id', 'date', 'exception_type'], (row) => {
    const id = row.requiredText('service_id');
    const date = row.value('date', DATE);
    const exception = row.value('exception_type', EXCEPTION_TYPE);
    // An exception must reach its calendar row even if cased differently, or a cancelled day would run.
    const respelled = ids.get(id) === undefined && (ids.getIgnoringCase(id) ?? Infinity) < regularCount;
    let index = respelled ? row.reference('service_id', ids) : (ids.get(id) ?? DROPPED);
    if (index === DROPPED) index = add(id, 0, 0, 0);
    row.requireUnique(seen, 'the date of a service', [index, date]);
    services[index][exception === ADDED ? 'added' : 'removed'].push(date);
  });
  for (const { added, removed } of services) for (const dates of [added, removed]) dates.sort((a, b) => a - b);
  return { services, ids };
}
