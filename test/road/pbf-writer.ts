import { deflateSync } from 'node:zlib';
import { PbfWriter } from 'pbf';

function message(write) {
  const pbf = new PbfWriter();
  write(pbf);
  return pbf.finish();
}

function deltas(values) {
  return values.map((value, index) => value - (values[index - 1] ?? 0));
}

function block(type, data, blobField) {
  const blob = message((pbf) => pbf.writeBytesField(blobField, blobField === 1 ? data : deflateSync(data)));
  const header = message((pbf) => {
    pbf.writeStringField(1, type);
    pbf.writeVarintField(3, blob.length);
  });
  const length = Buffer.alloc(4);
  length.writeUInt32BE(header.length);
  return Buffer.concat([length, header, blob]);
}

/** The elements of `sketch` as an OSM PBF file. `blobField` is 1 for no compression and 3 for zlib. */
export function toPbf({ nodes, ways, relations }, { dense = true, blobField = 3, feature = 'DenseNodes' } = {}) {
  const strings = [''];
  const idOf = (text) => (strings.includes(text) ? strings.indexOf(text) : strings.push(text) - 1);
  // Plain nodes also get a granularity and offsets other than the usual ones.
  const [granularity, offset] = dense ? [100, 0] : [10, -5e9];
  const units = (degrees) => Math.round((degrees * 1e9 - offset) / granularity);
  const writeTags = (pbf, { tags }) => {
    pbf.writePackedVarint(2, Object.keys(tags).map(idOf));
    pbf.writePackedVarint(3, Object.values(tags).map(idOf));
  };
  const group = (field, elements, write) =>
    message((pbf) => {
      for (const element of elements) pbf.writeMessage(field, write, element);
    });

  const denseNodes = group(2, [nodes], (_, pbf) => {
    pbf.writePackedSVarint(1, deltas(nodes.map((node) => node.id)));
    pbf.writePackedSVarint(8, deltas(nodes.map((node) => units(node.lat))));
    pbf.writePackedSVarint(9, deltas(nodes.map((node) => units(node.lon))));
    pbf.writePackedVarint(
      10,
      nodes.flatMap((node) => [...Object.entries(node.tags).flat().map(idOf), 0]),
    );
  });
  const plainNodes = group(1, nodes, (node, pbf) => {
    pbf.writeSVarintField(1, node.id);
    writeTags(pbf, node);
    pbf.writeSVarintField(8, units(node.lat));
    pbf.writeSVarintField(9, units(node.lon));
  });
  const groups = [
    dense ? denseNodes : plainNodes,
    group(3, ways, (way, pbf) => {
      pbf.writeVarintField(1, way.id);
      writeTags(pbf, way);
      pbf.writePackedSVarint(8, deltas(way.nodes));
    }),
    group(4, relations, (relation, pbf) => {
      const column = (pick) => relation.members.map(pick);
      writeTags(pbf, relation);
      pbf.writePackedVarint(
        8,
        column(({ role }) => idOf(role)),
      );
      pbf.writePackedSVarint(9, deltas(column(({ id }) => id)));
      pbf.writePackedVarint(
        10,
        column(({ type }) => Number(type === 'way')),
      );
    }),
  ];
  const table = message((pbf) => {
    for (const text of strings) pbf.writeStringField(1, text);
  });
  const dataBlock = (bytes) =>
    message((pbf) => {
      pbf.writeBytesField(1, table);
      pbf.writeBytesField(2, bytes);
      pbf.writeVarintField(17, granularity);
      for (const field of [19, 20]) pbf.writeVarintField(field, offset);
    });
  const header = message((pbf) => pbf.writeStringField(4, feature));
  return Buffer.concat([
    block('OSMHeader', header, blobField),
    ...groups.map((bytes) => block('OSMData', dataBlock(bytes), blobField)),
  ]);
}
