import { clockTime } from '../../support/random-city.js';

const ZONES = ['A', 'B', 'C'];

function addFaresV1(random, feed, currency_type) {
  for (const stop of feed.stops) stop.zone_id = random.pick(ZONES);
  feed.fare_attributes = [];
  feed.fare_rules = [];
  for (let index = 0; index < 7; index++) {
    const fare_id = `f${index}`;
    feed.fare_attributes.push({
      fare_id,
      price: random.between(0, 20) / 4 + (index === 0 ? 3 : 0),
      currency_type,
      payment_method: 1,
      transfers: random.pick(['', '', 0, 1]),
      agency_id: feed.agency.length > 1 ? random.pick(['', '', feed.agency[0].agency_id]) : '',
      transfer_duration: random.pick(['', 900, 2400]),
    });
    if (index === 0 && random.chance(0.6)) continue;
    const some = (values) => values.filter((_, at) => at === index % values.length || random.chance(0.4));
    const routes = some(feed.routes.map((route) => route.route_id));
    const rules = random.pick([
      routes.map((route_id) => ({ route_id })),
      some(ZONES).map((origin_id) => ({ origin_id, destination_id: random.pick(['', ...ZONES]) })),
      some(ZONES).map((contains_id) => ({ contains_id })),
      routes.map((route_id) => ({ route_id, destination_id: random.pick(ZONES) })),
    ]);
    feed.fare_rules.push(...rules.map((rule) => ({ fare_id, ...rule })));
  }
}

function addFaresV2(random, feed, currency, rush) {
  const networks = ['n0', 'n1', 'n2'];
  for (const [index, route] of feed.routes.entries()) route.network_id = networks[index % 3];
  const platforms = feed.stops.filter((stop) => !stop.location_type);
  feed.areas = ['x', 'y'].map((area_id) => ({ area_id }));
  feed.stop_areas = platforms.map(({ stop_id }) => ({ area_id: random.pick(['x', 'y']), stop_id }));
  const edge = (rush + random.between(10, 60) * 60) % 86_400 || 60;
  feed.timeframes = [
    { timeframe_group_id: 'early', start_time: '00:00:00', end_time: clockTime(edge), service_id: 'daily' },
    { timeframe_group_id: 'late', start_time: clockTime(edge), end_time: '24:00:00', service_id: 'daily' },
  ];
  feed.fare_products = [];
  const product = (amount) => {
    const fare_product_id = `p${feed.fare_products.length}`;
    feed.fare_products.push({ fare_product_id, amount, currency });
    return fare_product_id;
  };
  const prioritized = random.chance(0.6);
  const timed = random.pick([[], ['from'], ['from', 'to']]);
  feed.fare_leg_rules = [...networks, ...networks, ...networks].map((network_id, index) => {
    const rule = {
      leg_group_id: `g${random.below(2)}`,
      network_id,
      fare_product_id: product(random.between(1, 20) / 4),
    };
    if (prioritized) rule.rule_priority = index < 3 ? 0 : random.below(2);
    if (index < 3) return { ...rule, network_id: index === 2 && random.chance(0.5) ? '' : network_id };
    for (const side of ['from', 'to']) {
      if (random.chance(prioritized ? 0.4 : 0.05)) rule[`${side}_area_id`] = random.pick(['x', 'y']);
      if (timed.includes(side) && random.chance(0.6))
        rule[`${side}_timeframe_group_id`] = random.pick(['early', 'late']);
    }
    return rule;
  });
  const groups = [...new Set(feed.fare_leg_rules.map((rule) => rule.leg_group_id))];
  feed.fare_transfer_rules = groups
    .flatMap((from_leg_group_id) => groups.map((to_leg_group_id) => ({ from_leg_group_id, to_leg_group_id })))
    .filter(() => random.chance(0.8))
    .map((rule) => {
      const fare_transfer_type = random.below(3);
      const amount = [random.pick([0, 0.5]), random.pick([-1, -0.5, 0.5]), random.pick([1, 3])][fare_transfer_type];
      return {
        ...rule,
        fare_transfer_type,
        fare_product_id: amount === 0 ? '' : product(amount),
        transfer_count: rule.from_leg_group_id === rule.to_leg_group_id ? random.pick([-1, 1]) : '',
        ...(random.chance(0.7) && { duration_limit: random.pick([900, 2400]), duration_limit_type: random.below(4) }),
      };
    });
  feed.fare_leg_join_rules = random.chance(0.4)
    ? [{ from_network_id: 'n0', to_network_id: random.pick(['n0', 'n1']) }]
    : [];
}

/** Gives a random city's first feed Fares v1 or v2, and its second any or none, sometimes in another currency. */
export function addFares({ random, feeds, rush }, version) {
  for (const [index, feed] of Object.values(feeds).entries()) {
    const currency = index > 0 && random.chance(0.3) ? 'GBP' : 'EUR';
    const own = index === 0 ? version : random.below(3);
    if (own === 1) addFaresV1(random, feed, currency);
    if (own === 2) addFaresV2(random, feed, currency, rush);
  }
}
