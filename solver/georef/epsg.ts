// The table of EPSG coordinate systems that build/epsg-table.mjs writes. It is loaded only when needed.
import { modulo } from '../geometry/vector.ts';
import type { LatLon } from './tangent-plane.ts';

/** Degrees. West is greater than east across the antimeridian. */
export type Area = [south: number, west: number, north: number, east: number];

/** One way from a datum to WGS 84. */
export interface DatumShift {
  area: Area;
  accuracyM: number;
  /** As for PROJ's +towgs84. */
  helmert: number[];
}

export interface EpsgTable {
  systems: Record<string, [name: string, projection: string, datum: number, area: Area] | undefined>;
  datums: Record<string, { names: string[]; shifts: DatumShift[] }>;
  compounds: Record<string, [horizontal: number, vertical: number] | undefined>;
  /** Metres in the unit of each vertical system. */
  heightUnits: Record<string, number | undefined>;
}

export async function loadEpsg(): Promise<EpsgTable> {
  const { default: table } = await import('./epsg-data.ts');
  return table;
}

/** How far a place lies outside an area, in degrees of latitude or longitude; 0 inside it. */
export function degreesOutside([south, west, north, east]: Area, { latitude, longitude }: LatLon): number {
  const width = east >= west ? east - west : east - west + 360;
  const fromWest = modulo(longitude - west, 360);
  const sideways = fromWest <= width ? 0 : Math.min(fromWest - width, 360 - fromWest);
  return Math.max(0, south - latitude, latitude - north, sideways);
}

/** As PROJ chooses: the first of the most accurate that serve the place. Failing that, the nearest. */
export function bestShift(shifts: readonly DatumShift[], place: LatLon): DatumShift | undefined {
  const outside = (shift: DatumShift): number => degreesOutside(shift.area, place);
  return shifts.toSorted((a, b) => outside(a) - outside(b) || a.accuracyM - b.accuracyM).at(0);
}

/** Whether a WKT string means this datum by `name`, in EPSG's words or ESRI's. */
export function isDatumNamed(table: EpsgTable, code: string, name: string): boolean {
  const fold = (text: string): string => text.toLowerCase().replace(/^d_|ensemble$|[^a-z0-9]/g, '');
  return table.datums[code].names.map(fold).includes(fold(name));
}

export function shiftsByName(table: EpsgTable, name: string): DatumShift[] {
  const named = Object.entries(table.datums).filter(([code]) => isDatumNamed(table, code, name));
  return named.find(([, { shifts }]) => shifts.length > 0)?.[1].shifts ?? [];
}
