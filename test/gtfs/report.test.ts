import { expect, test } from 'vitest';
import { describeReport, problemCount } from '../../src/gtfs/report.js';
import { read, SMALL } from './support.js';

test('the summary groups problems, counts them all and is safe to print', async () => {
  const { report } = await read({ 'stop_times.txt': SMALL['stop_times.txt'] + 'gho\u202est,8:00,,A,1\n'.repeat(1500) });
  expect(describeReport(report, '2025-06-01')).toEqual([
    'f: 3 stops, 1 route, 2 trips, 5 stop times',
    '  Service from 2025-01-01 to 2025-12-31',
    '  1,500 problems:',
    '    stop_times.txt lines 7, 8, 9 and 1,497 more: trip_id is not in trips.txt: row dropped ("gho st")',
  ]);
  expect([problemCount(report), report.problems[0].lines.length]).toEqual([1500, 1000]);
  expect(JSON.parse(JSON.stringify(report))).toEqual(report);
});

test.each([
  ['2024-12-31', 'Warning: service does not start until 2025-01-01'],
  ['2025-12-16', 'No problems'],
  ['2025-12-17', 'Warning: service ends in 14 days'],
  ['2025-12-31', 'Warning: service ends today'],
  ['2026-01-01', 'Warning: service ended on 2025-12-31'],
])('on %s: %s', async (today, line) => {
  expect(describeReport((await read()).report, today)[2].trim()).toBe(line);
});
