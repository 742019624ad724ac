import { expect, test } from 'vitest';
import { problemsOf, read, table } from './support.js';

test('Fares v1, where a fare that loses its rules must not apply everywhere', async () => {
  const result = await read({
    'fare_attributes.txt': table(
      'fare_id,price,currency_type,payment_method,transfers,transfer_duration',
      'lost,0.50,EUR,1,0',
      'zones,"2,40",eur,0,,3600',
      'unclear,"1,500",EUR,0,0',
    ),
    'fare_rules.txt': table(
      'fare_id,route_id,origin_id,destination_id,contains_id',
      'lost,gone',
      'zones,r,1,2',
      'zones,,,,3',
    ),
  });
  const rules = [
    { route: 0, origin: '1', destination: '2', contains: '' },
    { route: -1, origin: '', destination: '', contains: '3' },
  ];
  expect(result.fares.v1).toEqual([
    { id: 'zones', price: 2.4, currency: 'EUR', transfers: -1, agency: 0, duration: 3600, rules },
  ]);
  expect(problemsOf(result)).toEqual([
    'invalid-value fare_attributes.txt:4',
    'unknown-reference fare_rules.txt:2',
    'dropped-reference fare_attributes.txt:2',
  ]);
});

test('Fares v2', async () => {
  const result = await read({
    'routes.txt': table('route_id,route_short_name,route_type,network_id', 'r,1,3,bus', 's,2,2', 'x,3,4'),
    'networks.txt': table('network_id,network_name', 'rail,Rail'),
    'route_networks.txt': table('network_id,route_id', 'rail,s'),
    'areas.txt': table('area_id,area_name', 'in,Inner', 'out'),
    'stop_areas.txt': table('area_id,stop_id', 'in,A', 'in,B', 'out,C'),
    'timeframes.txt': table(
      'timeframe_group_id,start_time,end_time,service_id',
      'peak,7:00:00,9:00:00,daily',
      'any,,,daily',
    ),
    'rider_categories.txt': table('rider_category_id,rider_category_name,is_default_fare_category', 'adult,Adult,1'),
    'fare_media.txt': table('fare_media_id,fare_media_name,fare_media_type', 'card,Card,2'),
    'fare_products.txt': table(
      'fare_product_id,fare_product_name,rider_category_id,fare_media_id,amount,currency',
      'single,Single,adult,card,2.00,USD',
      'single,Cash,,,2.50,USD',
      'rebate,,,,-0.50,USD',
    ),
    'fare_leg_rules.txt': table(
      'leg_group_id,network_id,from_area_id,to_area_id,from_timeframe_group_id,to_timeframe_group_id,fare_product_id,rule_priority',
      'g,bus,in,out,peak,any,single',
      'g,bus,nowhere,,,,single',
    ),
    'fare_leg_join_rules.txt': table('from_network_id,to_network_id,from_stop_id,to_stop_id', 'rail,bus,B,C'),
    'fare_transfer_rules.txt': table(
      'from_leg_group_id,to_leg_group_id,transfer_count,duration_limit,duration_limit_type,fare_transfer_type,fare_product_id',
      'g,g,2,5400,1,1,rebate',
      'g,,,,,0',
    ),
  });
  expect(result.fares.v2).toEqual({
    networks: [
      { id: 'rail', name: 'Rail' },
      { id: 'bus', name: '' },
    ],
    routeNetwork: [1, 0, -1],
    areas: [
      { id: 'in', name: 'Inner', stops: [0, 1] },
      { id: 'out', name: '', stops: [2] },
    ],
    timeframeGroups: [
      { id: 'peak', frames: [{ start: 25_200, end: 32_400, service: 0 }] },
      { id: 'any', frames: [{ start: 0, end: 86_400, service: 0 }] },
    ],
    riderCategories: [{ id: 'adult', name: 'Adult', isDefault: true }],
    media: [{ id: 'card', name: 'Card', type: 2 }],
    products: [
      {
        id: 'single',
        prices: [
          { name: 'Single', riderCategory: 0, medium: 0, amount: 2, currency: 'USD' },
          { name: 'Cash', riderCategory: -1, medium: -1, amount: 2.5, currency: 'USD' },
        ],
      },
      { id: 'rebate', prices: [{ name: '', riderCategory: -1, medium: -1, amount: -0.5, currency: 'USD' }] },
    ],
    legGroups: ['g'],
    legRules: [
      { legGroup: 0, network: 1, fromArea: 0, toArea: 1, fromTimeframes: 0, toTimeframes: 1, product: 0, priority: 0 },
    ],
    prioritized: true,
    legJoinRules: [{ fromNetwork: 0, toNetwork: 1, fromStop: 1, toStop: 2 }],
    transferRules: [
      { fromLegGroup: 0, toLegGroup: 0, count: 2, duration: 5400, durationType: 1, type: 1, product: 1 },
      { fromLegGroup: 0, toLegGroup: -1, count: -1, duration: -1, durationType: -1, type: 0, product: -1 },
    ],
  });
  expect(problemsOf(result)).toEqual(['unknown-reference fare_leg_rules.txt:3']);
});
