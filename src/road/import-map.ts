import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { counted } from '../core/text.js';
import type { ValueWriter } from '../core/values.js';
import { detectFormat } from './input/files.js';
import { readOsmPbf } from './input/osm-pbf.js';
import { readOsmXml } from './input/osm-xml.js';
import { buildNetwork } from './map/build-network.js';
import { boundsOf, buildDrawing, buildGeometry, buildLabels, waysInSpatialOrder } from './map/build-ways.js';
import { readExtract } from './map/extract.js';
import { PROFILES } from './map/network.js';
import { graphName, KEYS, type MapSummary } from './stored.js';

export type { MapSummary };

export async function importMap(
  path: string,
  writer: ValueWriter,
  options: { onProgress?: (line: string) => void } = {},
): Promise<MapSummary> {
  options.onProgress?.(`Reading ${basename(path)}`);
  const extract = await readExtract(path, (await detectFormat(path)) === 'osm-pbf' ? readOsmPbf : readOsmXml);
  extract.ways = waysInSpatialOrder(extract);
  const { geometry, pointIds } = buildGeometry(extract);
  writer.write(KEYS.geometry, geometry);
  writer.write(KEYS.pointIds, pointIds);
  writer.write(KEYS.labels, buildLabels(extract.ways));
  writer.write(KEYS.drawing, buildDrawing(extract.ways, geometry));
  writer.write(KEYS.places, extract.places);
  const hash = createHash('sha256');
  let turnRestrictions = 0;
  const graphs = PROFILES.map((profile) => {
    const { network, restrictions } = buildNetwork(extract, geometry, profile);
    turnRestrictions += restrictions;
    hash.update(network.graph.head).update(network.weights.time);
    writer.write(KEYS.network(profile), network);
    return { name: graphName(profile, 'time'), nodes: network.graph.nodeCount, arcs: network.arcSide.length };
  });
  const summary: MapSummary = {
    source: basename(path),
    kind: 'osm',
    version: hash.digest('hex').slice(0, 16),
    bounds: boundsOf(geometry),
    ways: extract.ways.length,
    turnRestrictions,
    places: extract.places.length,
    graphs,
  };
  writer.write(KEYS.summary, summary);
  return summary;
}

export function describeMap(summary: MapSummary): string[] {
  return [`Map ${summary.source}: ${counted(summary.ways, 'way')}`];
}
