/**
 * The checked fare rows of a feed, as plain data. References are indexes, into the feed's lists or into the lists here,
 * and -1 means that the field was empty. Amounts are in whole units of their currency, as published.
 */
export interface Fares {
  v1: FareAttribute[];
  v2: FaresV2;
}

/** A row of fare_attributes.txt with its rows of fare_rules.txt. A fare without rules applies to any ride. */
export interface FareAttribute {
  id: string;
  price: number;
  currency: string;
  /** How many are allowed, or -1 for any number. */
  transfers: number;
  /** -1 if the feed has several agencies and the fare names none. */
  agency: number;
  /** `transfer_duration` in seconds, or -1. */
  duration: number;
  rules: FareRule[];
}

/** Zones are compared with `Stop.zone`, and are empty where the rule names none. */
export interface FareRule {
  route: number;
  origin: string;
  destination: string;
  contains: string;
}

export interface FaresV2 {
  networks: Named[];
  /** For each route, from routes.txt or route_networks.txt. */
  routeNetwork: number[];
  areas: Area[];
  timeframeGroups: TimeframeGroup[];
  riderCategories: RiderCategory[];
  media: FareMedium[];
  products: FareProduct[];
  /** The values of `leg_group_id`. */
  legGroups: string[];
  legRules: LegRule[];
  /** Whether fare_leg_rules.txt has a `rule_priority` column, which changes what an empty field matches. */
  prioritized: boolean;
  legJoinRules: LegJoinRule[];
  transferRules: FareTransferRule[];
}

export interface Named {
  id: string;
  name: string;
}

export interface Area extends Named {
  /** Platforms and stations. A station stands for those of its platforms that are in no area themselves. */
  stops: number[];
}

export interface TimeframeGroup {
  id: string;
  /** Seconds on the local clock since midnight. `end` is not included. */
  frames: { start: number; end: number; service: number }[];
}

export interface RiderCategory extends Named {
  isDefault: boolean;
}

export interface FareMedium extends Named {
  /** `fare_media_type`. */
  type: number;
}

/** The rows of fare_products.txt that share an id. */
export interface FareProduct {
  id: string;
  prices: FarePrice[];
}

export interface FarePrice {
  name: string;
  riderCategory: number;
  medium: number;
  /** Negative for a discount. */
  amount: number;
  currency: string;
}

export interface LegRule {
  legGroup: number;
  network: number;
  fromArea: number;
  toArea: number;
  fromTimeframes: number;
  toTimeframes: number;
  product: number;
  priority: number;
}

export interface LegJoinRule {
  fromNetwork: number;
  toNetwork: number;
  fromStop: number;
  toStop: number;
}

export interface FareTransferRule {
  fromLegGroup: number;
  toLegGroup: number;
  /** `transfer_count`, or -1 for no limit. */
  count: number;
  /** `duration_limit` in seconds, or -1. */
  duration: number;
  /** `duration_limit_type`, or -1 without a limit. */
  durationType: number;
  /** `fare_transfer_type`. */
  type: number;
  product: number;
}
