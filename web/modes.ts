import { h, tinted } from './dom.js';
import { type IconName, icon } from './icons.js';
import type { Leg } from './types.js';

/** Some of the API's modes, which a rider thinks of as one. */
export interface Kind {
  name: string;
  icon: IconName;
  color: string;
  modes: string[];
}

const OTHER: Kind = { name: 'Other', icon: 'bus', color: '#5b6675', modes: ['OTHER'] };

export const TRANSIT_KINDS: Kind[] = [
  {
    name: 'Train',
    icon: 'train',
    color: '#34495e',
    modes: ['HIGHSPEED_RAIL', 'LONG_DISTANCE', 'NIGHT_RAIL', 'REGIONAL_RAIL', 'SUBURBAN'],
  },
  { name: 'Metro', icon: 'metro', color: '#1556b0', modes: ['SUBWAY'] },
  { name: 'Tram', icon: 'tram', color: '#c8372d', modes: ['TRAM'] },
  { name: 'Bus', icon: 'bus', color: '#7b3fa0', modes: ['BUS', 'COACH'] },
  { name: 'Ferry', icon: 'ferry', color: '#00798c', modes: ['FERRY'] },
  { name: 'Lift', icon: 'lift', color: '#8a5a14', modes: ['FUNICULAR', 'AERIAL_LIFT'] },
  { name: 'Plane', icon: 'plane', color: '#34495e', modes: ['AIRPLANE'] },
  OTHER,
];

const KINDS: Kind[] = [
  ...TRANSIT_KINDS,
  { name: 'Walk', icon: 'walk', color: '#5b6675', modes: ['WALK'] },
  { name: 'Cycle', icon: 'bike', color: '#5b6675', modes: ['BIKE'] },
  { name: 'Drive', icon: 'car', color: '#5b6675', modes: ['CAR'] },
];

/** White text needs a ground darker than the first, and a line lighter than the second is lost on the page. */
const [DARK_LUMINANCE, PALE_LUMINANCE] = [0.22, 0.85];

export function kindOf(mode: string): Kind {
  return KINDS.find(({ modes }) => modes.includes(mode)) ?? OTHER;
}

/** Relative luminance, as WCAG defines it, of #rrggbb. */
function luminance(color: string): number {
  const [red, green, blue] = [1, 3, 5].map((at) => {
    const value = Number.parseInt(color.slice(at, at + 2), 16) / 255;
    return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  });
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** The feed's colour for a route if it can be seen, or else its mode's. */
export function colorOf(mode: string, feedColor = ''): string {
  const color = `#${feedColor}`;
  return /^#[\da-f]{6}$/i.test(color) && luminance(color) < PALE_LUMINANCE ? color : kindOf(mode).color;
}

export function isRide(leg: Leg): boolean {
  return leg.tripId !== undefined;
}

export function routeBadge({ mode, routeColor, displayName }: Leg): HTMLElement {
  const color = colorOf(mode, routeColor);
  const kind = kindOf(mode);
  return tinted(
    color,
    h(
      'span',
      { class: luminance(color) > DARK_LUMINANCE ? 'badge light' : 'badge', title: `${kind.name} ${displayName}` },
      icon(kind.icon),
      h('span', 'unseen', `${kind.name} `),
      h('span', 'name', displayName),
    ),
  );
}
