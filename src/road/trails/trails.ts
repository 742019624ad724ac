import { HubhopError } from '../../core/errors.js';
import { checkCount, checkLimit, checkPlace, metricOf, oneOf } from '../checks.js';
import type { LoadedMap } from '../loaded-map.js';
import type { RoadOptions } from '../types.js';
import { NumberedTerrain } from './numbered-terrain.js';
import { predictArcs, predictionErrors } from './prediction.js';
import { StreetTerrain } from './street-terrain.js';
import type { Piece, Terrain } from './terrain.js';
import { readToken, writeToken } from './tokens.js';
import {
  COMPRESSION_METHODS,
  type PathPlaces,
  type PathRoute,
  PREDICTION_STRATEGIES,
  type PredictionErrors,
  type PredictionOptions,
  type SharedRoute,
  type ShareOptions,
} from './types.js';

const MAX_PLACES = 500;
const MAX_NODE_IDS = 100_000;
const MAX_JUNCTIONS = 1000;
const MAX_TRIPS = 10_000;

function terrainOf(map: LoadedMap, options: RoadOptions): Terrain {
  if (map.summary.kind === 'dimacs') return new NumberedTerrain(map.dimacs());
  return new StreetTerrain(map.osm(options), metricOf(options));
}

function piecesOf(terrain: Terrain, path: PathPlaces, continueStraight: boolean): Piece[] | undefined {
  if (!(path?.length >= 2)) throw new HubhopError('bad-request', 'A path needs at least two places or node ids.');
  const places = path.filter((place) => typeof place !== 'number');
  checkLimit(places.length, MAX_PLACES, 'place');
  checkLimit(path.length, MAX_NODE_IDS, 'node id');
  places.forEach(checkPlace);
  return terrain.piecesThrough(path, continueStraight);
}

/** The path is found on the map as it is, and written against the open map, so that the token outlives any closure. */
export function share(
  map: LoadedMap,
  open: LoadedMap,
  path: PathPlaces,
  options: ShareOptions,
): SharedRoute | undefined {
  const { profile = 'car', method = 'hierarchy', continueStraight = false } = options;
  oneOf('compression method', method, COMPRESSION_METHODS);
  const pieces = piecesOf(terrainOf(map, options), path, continueStraight);
  const travel =
    open.summary.kind === 'osm'
      ? { profile, metric: metricOf(options) }
      : ({ profile: 'car', metric: 'time' } as const);
  return pieces && writeToken(open.summary.version, travel, terrainOf(open, travel), pieces, method);
}

export function expand(open: LoadedMap, token: string, steps: boolean): PathRoute {
  const { terrain, pieces } = readToken(token, open.summary.version, (travel) => terrainOf(open, travel));
  return terrain.present(pieces, steps);
}

export function predict(map: LoadedMap, path: PathPlaces, options: PredictionOptions): PathRoute | undefined {
  const { strategy = 'tree', junctions = 10, steps = false } = options;
  oneOf('strategy', strategy, PREDICTION_STRATEGIES);
  checkCount('junction', junctions, MAX_JUNCTIONS);
  const terrain = terrainOf(map, options);
  const pieces = piecesOf(terrain, path, true);
  if (!pieces) return undefined;
  const soFar = terrain.lastPath(pieces);
  const last = soFar.arcs[soFar.arcs.length - 1];
  const ahead = predictArcs(terrain, strategy, soFar.arcs, junctions);
  return terrain.presentAhead(last, soFar.spared, ahead, steps);
}

export function ratePredictions(map: LoadedMap, options: RoadOptions, trips: number): PredictionErrors[] {
  checkCount('trip', trips, MAX_TRIPS);
  return predictionErrors(terrainOf(map, options), trips);
}
