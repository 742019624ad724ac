import type { Tags } from '../input/osm.js';

/** A point of interest. An outline is reduced to the mean of its corners. */
export interface Place {
  kind: string;
  name: string;
  lat: number;
  lon: number;
}

/** The tag values that are kept, by key. The value names the kind. */
const KINDS = {
  amenity: new Set([
    'atm',
    'bank',
    'bicycle_rental',
    'cafe',
    'car_wash',
    'charging_station',
    'drinking_water',
    'fast_food',
    'fuel',
    'hospital',
    'library',
    'parking',
    'pharmacy',
    'post_box',
    'post_office',
    'restaurant',
    'toilets',
  ]),
  shop: new Set(['bakery', 'butcher', 'chemist', 'convenience', 'florist', 'greengrocer', 'kiosk', 'supermarket']),
};

/** One element may be of several kinds, as a bank with a cash machine is. */
export function placeKinds(tags: Tags): string[] {
  const kinds: string[] = [];
  for (const key of ['amenity', 'shop'] as const) {
    const value = tags.get(key);
    if (value !== undefined && KINDS[key].has(value)) kinds.push(value);
  }
  if (tags.get('atm') === 'yes' && !kinds.includes('atm')) kinds.push('atm');
  return kinds;
}
