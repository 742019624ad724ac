import { getOrCreate } from '../../core/arrays.js';
import type { LatLon } from '../../core/geo.js';
import type { Network } from '../../model/network.js';
import type { Box } from '../../road/map/geometry.js';
import { findHubs } from '../../tnr/hubs.js';
import type { Layout } from '../../tnr/layout.js';
import { boxAround } from './boxes.js';

export interface Hub extends LatLon {
  name: string;
  /** How many transit nodes of the main grid are calls at this stop. */
  nodes: number;
}

export interface GridDrawing {
  size: number;
  cells: Box[];
  /** Most transit nodes first. */
  hubs: Hub[];
  nodeCount: number;
}

/** The edges of boxes that follow each other along one axis. Neighbours meet halfway. */
function edgesOf(boxes: Box[], low: keyof Box, high: keyof Box, whole: Box): number[] {
  return [whole[low], ...boxes.slice(1).map((box, before) => (boxes[before][high] + box[low]) / 2), whole[high]];
}

/** A layout knows only which stops are in a cell, so the borders are put between those stops. */
function cellBoxes({ gridSize, cell }: Layout, stops: readonly LatLon[]): Box[] {
  const members = new Map<number, LatLon[]>();
  for (const [index, stop] of stops.entries())
    if (cell[index] >= 0) getOrCreate(members, cell[index], () => []).push(stop);
  if (members.size === 0) return [];
  const steps = Array.from({ length: gridSize }, (_, step) => step);
  const columns = steps
    .map((column) => steps.map((row) => members.get(column * gridSize + row) ?? []).filter((held) => held.length > 0))
    .filter((cells) => cells.length > 0);
  const whole = boxAround(columns.flat(2));
  const columnBoxes = columns.map((cells) => boxAround(cells.flat()));
  const lons = edgesOf(columnBoxes, 'west', 'east', whole);
  return columns.flatMap((cells, column) => {
    const boxes = cells.map((held) => boxAround(held));
    const lats = edgesOf(boxes, 'south', 'north', whole);
    return boxes.map((_, row) => ({
      south: lats[row],
      west: lons[column],
      north: lats[row + 1],
      east: lons[column + 1],
    }));
  });
}

export function drawGrid(network: Network, layout: Layout, stops: readonly (LatLon & { name: string })[]): GridDrawing {
  // The main grid's nodes are numbered before those of the fine one.
  const nodeCount = layout.levels[0].nodesUpTo.at(-1) ?? 0;
  const nodesAt = new Int32Array(stops.length);
  for (const call of layout.nodeCall.subarray(0, nodeCount)) nodesAt[network.callStop[call]]++;
  const isHub = findHubs(network);
  const hubs = stops.flatMap(({ name, lat, lon }, stop) =>
    isHub[stop] ? { name, lat, lon, nodes: nodesAt[stop] } : [],
  );
  return {
    size: layout.gridSize,
    cells: cellBoxes(layout, stops),
    hubs: hubs.sort((a, b) => b.nodes - a.nodes),
    nodeCount,
  };
}
