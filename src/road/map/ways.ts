/** The kinds of way, most important first. A way's *rank* is its index here; other kinds come last. */
const KINDS_BY_RANK = [
  ['motorway', 'trunk'],
  ['primary'],
  ['secondary'],
  ['tertiary'],
  ['unclassified', 'residential', 'living_street', 'road', 'pedestrian'],
  ['service', 'track', 'cycleway', 'ferry'],
];

export function rankOf(kind: string): number {
  const road = kind.replace(/_link$/, '');
  const rank = KINDS_BY_RANK.findIndex((kinds) => kinds.includes(road));
  return rank < 0 ? KINDS_BY_RANK.length : rank;
}

/** What directions say of each way. All but `osmId` and `isRoundabout` are indexes into `texts`. */
export interface WayLabels {
  /** An OSM way that leaves the extract and comes back is several ways with one id. */
  osmId: Float64Array;
  kind: Int32Array;
  name: Int32Array;
  ref: Int32Array;
  isRoundabout: Uint8Array;
  texts: string[];
}

/** What is needed to draw the ways. */
export interface WayDrawing {
  rank: Uint8Array;
  /** See `packBoxes`. */
  boxes: Uint8Array;
}
