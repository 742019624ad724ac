import { InvalidArgumentError } from 'commander';
import type { NodePlace } from '../../road/types.js';

const NUMBER = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`;
const COORDINATES = new RegExp(String.raw`^"?(${NUMBER})"?\s*[,;\s]\s*"?(${NUMBER})"?$`);

/** Reads `lat,lon`, or the id of a node in a DIMACS graph. */
export function parsePlace(text: string): NodePlace {
  const plain = text.trim().replaceAll('\u2212', '-');
  if (/^\d+$/.test(plain)) return Number(plain);
  const [, lat, lon] = COORDINATES.exec(plain) ?? [];
  if (lat !== undefined) return { lat: Number(lat), lon: Number(lon) };
  throw new InvalidArgumentError(`"${text.slice(0, 60)}" is not a place: give lat,lon, as in 41.15,-8.61.`);
}

export function placeText(place: NodePlace): string {
  return typeof place === 'number' ? String(place) : `${place.lat},${place.lon}`;
}
