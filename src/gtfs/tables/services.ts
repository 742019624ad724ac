import type { Service } from '../feed.js';
import type { FeedInput } from '../input/feed-input.js';
import { DROPPED, Ids, LOOSELY } from '../input/ids.js';
import { UnusableRow } from '../input/row.js';
import { DATE, FLAG, integer } from '../input/values.js';
import { RowStore } from './row-store.js';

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

  // A national feed can have ten million exceptions.
  const exceptions = new RowStore(1);
  await input.eachRow('calendar_dates.txt', ['service_id', 'date', 'exception_type'], (row) => {
    const id = row.requiredText('service_id');
    const date = row.value('date', DATE);
    const exception = row.value('exception_type', EXCEPTION_TYPE);
    let index = ids.get(id) ?? DROPPED;
    if (index === DROPPED) index = add(id, 0, 0, 0);
    exceptions.set(exceptions.add(index, date, row.line, Number.NaN), 0, exception);
  });
  for (const [index, { id, added, removed }] of services.entries()) {
    const rows = exceptions.rowsOf(index, (row) => {
      input.findings.problem(
        'duplicate-key',
        'calendar_dates.txt',
        exceptions.line(row),
        'date is repeated: row dropped',
        id,
      );
    });
    for (const row of rows) (exceptions.get(row, 0) === ADDED ? added : removed).push(exceptions.sequence(row));
  }
  return { services, ids };
}

/**
 * Days under an id that no trip uses go to the service that spells it loosely the same, unless both have a row in
 * calendar.txt. Only the trips can tell such a slip from two services whose ids differ by case.
 */
export function adoptStrayDays(input: FeedInput, services: Service[], used: Set<number>): void {
  const usedIds = new Ids('calendar.txt');
  for (const index of used) usedIds.set(services[index].id, index);
  for (const [index, stray] of services.entries()) {
    const owner = used.has(index) ? undefined : services[usedIds.getLoosely(stray.id) ?? -1];
    if (!owner || (owner.end !== 0 && stray.end !== 0)) continue;
    if (stray.end !== 0) Object.assign(owner, { weekdays: stray.weekdays, start: stray.start, end: stray.end });
    for (const list of ['added', 'removed'] as const)
      owner[list] = [...new Set(owner[list].concat(stray[list]))].sort((a, b) => a - b);
    input.findings.note(`service_id in calendar${stray.end === 0 ? '_dates' : ''}.txt was matched ${LOOSELY}`);
  }
}
