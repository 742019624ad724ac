export const TRANSIT_MODES = [
  'TRAM',
  'SUBWAY',
  'FERRY',
  'AIRPLANE',
  'BUS',
  'COACH',
  'HIGHSPEED_RAIL',
  'LONG_DISTANCE',
  'NIGHT_RAIL',
  'REGIONAL_RAIL',
  'SUBURBAN',
  'FUNICULAR',
  'AERIAL_LIFT',
  'OTHER',
] as const;

/** Named as in the MOTIS API. */
export type TransitMode = (typeof TRANSIT_MODES)[number];

const BY_TYPE: Record<number, TransitMode> = {
  0: 'TRAM',
  1: 'SUBWAY',
  2: 'REGIONAL_RAIL',
  3: 'BUS',
  4: 'FERRY',
  5: 'TRAM',
  6: 'AERIAL_LIFT',
  7: 'FUNICULAR',
  11: 'BUS',
  12: 'SUBWAY',
  101: 'HIGHSPEED_RAIL',
  102: 'LONG_DISTANCE',
  105: 'NIGHT_RAIL',
  109: 'SUBURBAN',
  116: 'FUNICULAR',
};

/** Extended route types, by their hundreds. */
const BY_FAMILY: Record<number, TransitMode> = {
  1: 'REGIONAL_RAIL',
  2: 'COACH',
  3: 'SUBURBAN',
  4: 'SUBWAY',
  5: 'SUBWAY',
  6: 'SUBWAY',
  7: 'BUS',
  8: 'BUS',
  9: 'TRAM',
  10: 'FERRY',
  11: 'AIRPLANE',
  12: 'FERRY',
  13: 'AERIAL_LIFT',
  14: 'FUNICULAR',
};

export function modeOf(routeType: number): TransitMode {
  return BY_TYPE[routeType] ?? BY_FAMILY[Math.floor(routeType / 100)] ?? 'OTHER';
}

const GROUPS: Record<string, readonly TransitMode[]> = {
  TRANSIT: TRANSIT_MODES,
  RAIL: ['HIGHSPEED_RAIL', 'LONG_DISTANCE', 'NIGHT_RAIL', 'REGIONAL_RAIL', 'SUBURBAN', 'SUBWAY'],
};

/** A mode, or `TRANSIT` for all of them, or `RAIL` for all trains and the subway. */
export type ModeChoice = TransitMode | 'TRANSIT' | 'RAIL';

/** The modes that a choice stands for. Empty if it is none. */
export function modesIn(choice: string): readonly TransitMode[] {
  return Object.hasOwn(GROUPS, choice) ? GROUPS[choice] : TRANSIT_MODES.filter((mode) => mode === choice);
}
