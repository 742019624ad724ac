/** Counted from 0 at the top left. */
export interface Tile {
  x: number;
  y: number;
}

export interface GridOptions {
  /** 8 unless given. A diagonal move has the length √2, and may not cut a corner. */
  connectivity?: 4 | 8;
}

export interface GridQuery {
  from: Tile;
  to: Tile;
  /** The length that the scenario gives, which is for 8 neighbours. */
  expected: number;
}

/** Shortest paths on a Moving AI map. A blocked tile has no path, and one outside the map is an error. */
export interface GridMap {
  readonly width: number;
  readonly height: number;
  /** Infinity if there is no path. */
  length(from: Tile, to: Tile): number;
  /** Every tile on the way, both ends included. Undefined if there is no path. */
  path(from: Tile, to: Tile): Tile[] | undefined;
  readScenario(path: string): Promise<GridQuery[]>;
}
