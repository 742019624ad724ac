import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dateNumber, isoDate, runsOn, servicePeriod } from '../../src/gtfs/calendar.js';

test('dates', () => {
  expect(['1970-01-02', '2024-02-29'].map(dateNumber)).toEqual([1, 19_782]);
  expect(isoDate(19_782)).toBe('2024-02-29');
  for (const wrong of ['2025-02-29', '2025-13-01', '20250101', '']) expect(dateNumber(wrong)).toBeNaN();
});

test('the days and the period of services agree with a walk through the calendar', () => {
  const day = fc.integer({ min: -20, max: 20 });
  const days = fc.array(day, { maxLength: 4 });
  const service = fc.record({ weekdays: fc.nat(127), start: day, end: day, added: days, removed: days });
  const all = Array.from({ length: 41 }, (_, index) => index - 20);
  const property = fc.property(fc.array(service, { maxLength: 3 }), (services) => {
    const running = services.flatMap((one) => {
      const weekly = (date) => (one.weekdays >> ((new Date(date * 864e5).getUTCDay() + 6) % 7)) & 1;
      const dates = new Set(all.filter((date) => date >= one.start && date <= one.end && weekly(date)));
      for (const date of one.removed) dates.delete(date);
      for (const date of one.added) dates.add(date);
      expect(new Set(all.filter((date) => runsOn(one, date)))).toEqual(dates);
      return [...dates];
    });
    const period = running.length > 0 ? { first: Math.min(...running), last: Math.max(...running) } : undefined;
    expect(servicePeriod(services)).toEqual(period);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
