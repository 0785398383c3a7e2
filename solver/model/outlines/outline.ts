import type { Vec2 } from '../../geometry/vector.ts';

/** A polygon of a GeoJSON or KML file. The polygons of one feature share its name and height. */
export interface Outline<Corner = Vec2> {
  name: string;
  /** Above the ground. */
  heightM?: number;
  /** The height is reckoned from a number of storeys. */
  isEstimated?: boolean;
  /** The outer ring and then its holes, without the first corner again at the end. */
  rings: Corner[][];
}

/** What a file holds, in its own coordinates: longitude before latitude, or east before north. */
export interface OutlineFile {
  outlines: Outline[];
  /** Undefined for map coordinates whose system is not named. */
  crs: string | undefined;
  /** Points and open lines. */
  skipped: number;
}

const STOREY_M = 3;
const MOST_HEIGHT_M = 1000;
const METRES_PER_FOOT = 0.3048;
const METRES_PER_INCH = 0.0254;

/** In lower case, with only their letters. */
const NAME_KEYS = ['name', 'title', 'label', 'id'];
const HEIGHT_KEYS = [
  'height',
  'heightm',
  'buildingheight',
  'measuredheight',
  'renderheight',
  'hauteur',
  'hoehe',
  'höhe',
  'hoogte',
  'altura',
  'altezza',
];
const FEET_KEYS = ['heightft', 'heightfeet'];
const STOREY_KEYS = [
  'buildinglevels',
  'levels',
  'numfloors',
  'floors',
  'storeys',
  'stories',
  'storeysaboveground',
];

/** As OpenStreetMap writes them: `12`, `12.5 m`, `40 ft`, `7'4"`, or several with semicolons between. */
function metresIn(value: unknown): number {
  if (typeof value !== 'string') return typeof value === 'number' ? value : NaN;
  const lengths = value.split(';').map((text) => {
    const found =
      /^(\d+(?:[.,]\d+)?)\s*(?:(m|met(?:er|re)s?)|(ft|feet|foot|['′])\s*(?:(\d+)\s*(?:["″]|in))?)?$/i.exec(
        text.trim(),
      );
    if (!found) return NaN;
    const number = Number(found[1].replace(',', '.'));
    return found[3] ? number * METRES_PER_FOOT + Number(found[4] ?? 0) * METRES_PER_INCH : number;
  });
  return Math.max(...lengths);
}

/** A feature's name and height, from its properties. `number` counts the features from 1. */
export function describe(properties: Iterable<[string, unknown]>, number: number): Omit<Outline, 'rings'> {
  const values = new Map<string, unknown>();
  for (const [key, value] of properties)
    if (value !== null && value !== '') values.set(key.toLowerCase().replace(/\P{L}/gu, ''), value);
  const first = (keys: string[], factor = 1): number | undefined =>
    keys
      .map((key) => factor * metresIn(values.get(key)))
      .find((metres) => metres > 0 && metres <= MOST_HEIGHT_M);

  const label = NAME_KEYS.map((key) => values.get(key)).find(
    (value) => typeof value === 'string' || typeof value === 'number',
  );
  const name = String(label ?? '').trim() || `Outline ${number}`;
  const heightM = first(HEIGHT_KEYS) ?? first(FEET_KEYS, METRES_PER_FOOT);
  const wallsM = first(STOREY_KEYS, STOREY_M);
  if (heightM !== undefined || wallsM === undefined) return { name, heightM };
  return {
    name,
    heightM: wallsM + (first(['roofheight']) ?? first(['rooflevels'], STOREY_M) ?? 0),
    isEstimated: true,
  };
}

export function isClosed(line: readonly (readonly number[])[]): boolean {
  const last = line[line.length - 1];
  return line.length > 3 && line[0][0] === last[0] && line[0][1] === last[1];
}

/** Without heights and repeated corners. A hole of under three corners is dropped, and an outer ring may be a wall. */
export function tidyRings(rings: readonly (readonly number[])[][]): Vec2[][] {
  const tidy = rings.map((ring) =>
    ring
      .map(([x, y]): Vec2 => [x, y])
      .filter(([x, y], at) => x !== ring[(at + 1) % ring.length][0] || y !== ring[(at + 1) % ring.length][1]),
  );
  return tidy.length > 0 && tidy[0].length >= 2
    ? tidy.filter((ring, index) => index === 0 || ring.length >= 3)
    : [];
}
