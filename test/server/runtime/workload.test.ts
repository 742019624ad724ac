import { expect, test } from 'vitest';
import { laneFor } from '../../../src/server/runtime/workload.js';

test.each([
  ['/api/v6/plan?fromPlace=via&toPlace=b&numItineraries=5&searchWindow=900&preference=fastest', 'light'],
  ['/api/v6/plan?via=a', 'slow'],
  ['/api/v6/plan?fromPlace=a&preference=least-walking', 'slow'],
  ['/api/v6/plan?fromPlace=a&searchWindow=86400', 'slow'],
  ['/api/v6/stoptimes?stopId=a&n=10', 'light'],
  ['/api/v6/stoptimes?stopId=a&n=1000', 'slow'],
  ['/route/v1/car/8,50;8,51', 'light'],
  [`/route/v1/car/${'8,50;'.repeat(30)}8,51`, 'slow'],
  [`/route/v1/car/polyline(${'AA'.repeat(500)})`, 'slow'],
  [`/expand/v1/${'A'.repeat(1000)}`, 'slow'],
  ['/table/v1/car/8,50;8,51', 'heavy'],
  ['/api/v6/one-to-all?one=a', 'heavy'],
])('%s is %s', (url, lane) => {
  const [path, query = ''] = url.split('?');
  expect(laneFor(path, query)).toBe(lane);
});
