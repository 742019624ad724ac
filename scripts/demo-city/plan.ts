/**
 * The plan of Averholm, a fictional city placed in the North Sea. It is a bent grid of street corners about 200 m
 * apart. Every sixth street is a main road, and the river Aver flows west between rows 24 and 25.
 */
import { type LatLon, METRES_PER_DEGREE, RADIANS_PER_DEGREE } from '../../src/core/geo.js';

/** Columns count eastwards and rows northwards. */
export type Corner = readonly [column: number, row: number];

export const LAST_COLUMN = 60;
export const LAST_ROW = 48;
export const SOUTH_BANK = 24;
export const ROAD_BRIDGES = new Map([
  [12, 'Herring Bridge'],
  [30, 'Crown Bridge'],
  [48, 'Mill Bridge'],
]);
export const FOOT_BRIDGES = new Map([[39, 'Lantern Bridge']]);

const SOUTH_WEST = { lat: 55.2, lon: 4.2 };
const BLOCK_METRES = 200;
const RIVER_EXTRA_METRES = 120;

/** Fractions give the places between corners. */
export function positionOf([column, row]: Corner): LatLon {
  const pastRiver = Math.min(1, Math.max(0, row - SOUTH_BANK));
  const meander = 520 * Math.sin(column / 7.5) * Math.exp(-(((row - SOUTH_BANK) / 18) ** 2));
  const north = row * BLOCK_METRES + pastRiver * RIVER_EXTRA_METRES + meander + 70 * Math.sin(column / 4 + row / 3.1);
  const east = column * BLOCK_METRES + 240 * Math.sin(row / 8 + column / 21) + 60 * Math.sin(column / 2.6 - row / 5);
  return {
    lat: SOUTH_WEST.lat + north / METRES_PER_DEGREE,
    lon: SOUTH_WEST.lon + east / (METRES_PER_DEGREE * Math.cos(SOUTH_WEST.lat * RADIANS_PER_DEGREE)),
  };
}

/** "0,24 6,21" as corners. */
function corners(text: string): Corner[] {
  return text.split(' ').map((pair) => pair.split(',').map(Number) as [number, number]);
}

/** Metro stations and piers, by corner. Other stops get their names from a word list. */
export const LANDMARKS = new Map([
  ['0,24', 'Harbour Gate'],
  ['6,21', 'Ropewalk'],
  ['12,18', 'Fish Market'],
  ['18,18', 'Théâtre Royal'],
  ['24,18', 'Guildhall'],
  ['30,18', 'Central Station'],
  ['36,18', 'Corn Exchange'],
  ['42,18', 'Botanic Garden'],
  ['48,12', 'Foundry Junction'],
  ['54,12', 'Exhibition Halls'],
  ['60,6', 'Airport'],
  ['18,0', 'South Sands'],
  ['24,6', 'Stadium'],
  ['30,12', 'São Brás'],
  ['30,24', 'Old Town'],
  ['30,30', 'Cathedral'],
  ['36,36', 'University'],
  ['42,42', 'Königsgarten'],
  ['48,42', 'Beacon Heights'],
  ['54,48', 'Observatory'],
  ['6,42', 'Lighthouse'],
  ['12,36', 'Aquarium'],
  ['18,30', 'Infirmary'],
  ['24,30', 'Museum Quarter'],
  ['36,30', 'Opera'],
  ['42,30', 'Belvédère'],
  ['48,24', 'Tide Mill'],
  ['48,6', 'Glassworks'],
  ['1,24', 'Customs Pier'],
  ['7,25', 'Pilots Pier'],
  ['17,24', 'Timber Pier'],
  ['24,25', 'Sjöberg Pier'],
  ['35,24', 'Salt Pier'],
  ['43,25', 'Regatta Pier'],
  ['53,24', 'Willow Pier'],
  ['60,25', 'Weir Pier'],
]);

export type Mode = 'metro' | 'tram' | 'bus' | 'night' | 'ferry';

export interface Line {
  name: string;
  mode: Mode;
  color: string;
  /** Minutes between departures by day, outside the peaks. */
  headway: number;
  /** The stops of a metro or a ferry. For a line on the streets, its ends and its turns. */
  course: Corner[];
}

function line(name: string, mode: Mode, color: string, headway: number, course: string): Line {
  return { name, mode, color, headway, course: corners(course) };
}

export const LINES = [
  line('M1', 'metro', 'C62828', 8, '0,24 6,21 12,18 18,18 24,18 30,18 36,18 42,18 48,12 54,12 60,6'),
  line('M2', 'metro', '1565C0', 8, '18,0 24,6 30,12 30,18 30,24 30,30 36,36 42,42 48,42 54,48'),
  line('M3', 'metro', '2E7D32', 10, '6,42 12,36 18,30 24,30 30,30 36,30 42,30 48,24 48,12 48,6'),
  line('4', 'tram', 'D84315', 12, '12,0 12,36 24,36 24,48'),
  line('5', 'tram', '6A1B9A', 12, '48,0 48,36 60,36'),
  line('6', 'tram', '00796B', 12, '0,12 30,12 30,48'),
  // The slow and cheap way from Harbour Gate to the Observatory.
  line('10', 'bus', '8D6E00', 20, '0,24 30,24 30,30 54,30 54,48'),
  line('11', 'bus', '5D4037', 20, '0,24 0,6 60,6'),
  line('12', 'bus', 'AD1457', 15, '0,18 60,18 60,6'),
  line('13', 'bus', '455A64', 20, '0,36 0,30 30,30'),
  line('14', 'bus', '283593', 20, '0,36 0,42 60,42 60,27'),
  line('15', 'bus', '558B2F', 30, '6,24 6,0 42,0 42,24'),
  line('16', 'bus', '00838F', 20, '18,0 18,24 12,24 12,30 18,30 18,48'),
  line('17', 'bus', '4527A0', 15, '24,24 24,6 36,6 36,24'),
  line('18', 'bus', 'B71C1C', 30, '6,27 6,48 36,48 36,27'),
  line('19', 'bus', '0277BD', 20, '54,0 54,24 48,24 48,30 42,30 42,48 54,48'),
  line('20', 'bus', '827717', 20, '30,0 30,12 60,12'),
  line('21', 'bus', '37474F', 20, '24,27 24,36 48,36 48,48'),
  line('22', 'bus', '880E4F', 15, '30,18 30,24 60,24'),
  line('N1', 'night', '1A237E', 30, '0,24 30,24 30,18 60,18 60,6'),
  line('N2', 'night', '311B92', 30, '30,0 30,42 54,42 54,48'),
  line('F', 'ferry', '006064', 30, '1,24 7,25 17,24 24,25 35,24 43,25 53,24 60,25'),
];
