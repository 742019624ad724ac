import { describe, expect, test } from 'vitest';
import { at, openTown, routeFares, sketch, townFeed } from './town.js';

const fareOf = (planner, query) =>
  planner.plan({ from: 'Stop A', time: at('07:55'), details: true, ...query }).itineraries[0].fare;

describe('Fares v1', () => {
  test('a free ride is zero, and a ride without a fare is unknown', async () => {
    const { planner } = await openTown({
      town: townFeed(['free A 08:00 B 08:10', 'other B 08:20 C 08:30'], routeFares({ free: 0 })),
    });
    expect(fareOf(planner, { to: 'B' })).toMatchObject({ amount: 0, currency: 'EUR' });
    expect(fareOf(planner, { to: 'C' })).toBeNull();
    expect(fareOf(planner, { to: 'B', details: false })).toBeUndefined();
  });

  test('staying seated uses up no transfer', async () => {
    const trips = ['bus/1 A 08:00 B 08:10', 'bus/1 B 08:10 C 08:20', 'bus C 08:30 D 08:40'];
    const { planner } = await openTown({ town: townFeed(trips, routeFares({ bus: 1.1 })) });
    const fare = fareOf(planner, { to: 'D' });
    expect(fare.amount).toBe(2.2);
    expect(fare.tickets.map(({ legs }) => legs)).toEqual([[0, 1], [2]]);
  });

  test.each([
    ['EUR', { amount: 0.3, currency: 'EUR' }],
    ['CHF', null],
  ])('feeds add up only in one currency: %s', async (currency, expected) => {
    const { planner } = await openTown({
      one: townFeed(['bus A 08:00 B 08:10'], routeFares({ bus: 0.1 })),
      two: townFeed(['bus B2 08:30 C 08:40'], routeFares({ bus: 0.2 }, currency)),
    });
    expect(fareOf(planner, { to: 'C' })).toEqual(expected && expect.objectContaining(expected));
  });

  test('the cheapest journey starts later, so that its ticket lasts, although an earlier one arrives as soon', async () => {
    const fare_attributes =
      'fare_id,price,currency_type,payment_method,transfers,transfer_duration\nhour,2,EUR,1,,3600';
    const trips = [
      'a A 08:00 B 08:10',
      'a A 09:00 B 09:10',
      'b B 09:45 C 09:55',
      'a A 11:00 B 11:10',
      'c B 08:20 D 09:05',
      'd D 09:10 C 09:30',
    ];
    const { planner } = await openTown({ town: townFeed(trips, { fare_attributes }) });
    const { itineraries } = planner.plan({
      from: 'A',
      to: 'C',
      time: at('07:55'),
      preference: 'cheapest',
      details: true,
    });
    expect(itineraries.map((itinerary) => [sketch(itinerary), itinerary.fare.amount])).toEqual([
      ['09:00 a+b 09:55', 2],
      ['08:00 a+c+d 09:30', 4],
    ]);
  });
});

describe('Fares v2', () => {
  const trips = ['bus A 08:00 B 08:10', 'bus B 08:20 C 08:30'];
  const fares = {
    rider_categories:
      'rider_category_id,rider_category_name,is_default_fare_category\nsenior,Seniors,0\nadult,Adults,1',
    fare_media: 'fare_media_id,fare_media_name,fare_media_type\ncash,,0\ncard,Town Card,2',
    fare_products: [
      'fare_product_id,rider_category_id,fare_media_id,amount,currency',
      'single,adult,cash,2.00,EUR',
      'single,adult,card,2.50,EUR',
      'single,senior,card,1.00,EUR',
      'change,,card,0.25,EUR',
    ].join('\n'),
    fare_leg_rules: 'leg_group_id,network_id,fare_product_id\nlocal,bus,single',
    fare_transfer_rules:
      'from_leg_group_id,to_leg_group_id,transfer_count,fare_transfer_type,fare_product_id\nlocal,local,1,0,change',
  };

  test('rider categories and media, with one medium across a transfer', async () => {
    const { planner } = await openTown({ town: townFeed(trips, { ...fares, ...routeFares({ bus: 9 }) }) });
    const amounts = (payer) => ['B', 'C'].map((to) => fareOf(planner, { to, ...payer }).amount);
    expect(amounts({})).toEqual([2, 2.75]);
    expect(amounts({ fareMedium: 'cash' })).toEqual([2, 4]);
    expect(amounts({ fareMedium: 'town card' })).toEqual([2.5, 2.75]);
    expect(amounts({ riderCategory: 'Seniors' })).toEqual([1, 1.25]);
    expect(amounts({ riderCategory: 'senior', fareMedium: 'cash' })).toEqual([2, 4]);
    expect(() => amounts({ riderCategory: 'dog' })).toThrow(
      'riderCategory: nothing has the id or name "dog". Choose from senior, adult.',
    );
  });

  test.each(['network_id', 'from_area_id'])("an empty %s is not for what another rider's rule names", async (field) => {
    const { planner } = await openTown({
      town: townFeed(trips, {
        fare_media: fares.fare_media,
        fare_products: 'fare_product_id,fare_media_id,amount,currency\nspecial,card,5,EUR\nusual,cash,1,EUR',
        areas: 'area_id\nbus',
        stop_areas: 'area_id,stop_id\nbus,A',
        fare_leg_rules: `${field},fare_product_id\nbus,special\n,usual`,
      }),
    });
    expect(fareOf(planner, { to: 'B', fareMedium: 'card' }).amount).toBe(5);
    expect(fareOf(planner, { to: 'B', fareMedium: 'cash' })).toBeNull();
  });

  test('a concession with an empty network holds on those that only other riders have rules for', async () => {
    const { planner } = await openTown({
      town: townFeed(trips, {
        fare_media: 'fare_media_id,fare_media_name,fare_media_type\nticket,,1\nyouth,Youth Card,2',
        fare_products: 'fare_product_id,fare_media_id,amount,currency\nadult,ticket,3,EUR\nyouth,youth,0,EUR',
        fare_leg_rules: 'network_id,fare_product_id\nbus,adult\n,youth',
      }),
    });
    expect([{}, { fareMedium: 'youth' }].map((payer) => fareOf(planner, { to: 'B', ...payer }).amount)).toEqual([3, 0]);
  });

  test('the cheapest journey waits for the end of the peak', async () => {
    const { planner } = await openTown({
      town: townFeed(['bus A 08:00 B 08:10', 'bus A 08:59 B 09:09', 'bus A 09:00 B 09:10'], {
        timeframes: 'timeframe_group_id,start_time,end_time,service_id\npeak,07:00:00,09:00:00,day',
        fare_products: 'fare_product_id,amount,currency\npeak,3,EUR\nquiet,2,EUR',
        fare_leg_rules: 'from_timeframe_group_id,fare_product_id,rule_priority\npeak,peak,1\n,quiet,0',
      }),
    });
    const { itineraries } = planner.plan({ from: 'A', to: 'B', time: at('07:55'), preference: 'cheapest' });
    expect(itineraries.map(sketch)).toEqual(['09:00 bus 09:10', '08:00 bus 08:10']);
  });
});
