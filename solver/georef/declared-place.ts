import type { Degrees } from '../geometry/angle.ts';

/** Where a file or its sidecar says that the model is: world = offset + the vertex, turned and scaled. */
export interface DeclaredPlace {
  /** An EPSG code, a PROJ or WKT string, or `ENU:latitude,longitude`. Some sidecars give only the offset. */
  crs?: string;
  /** In words, where `crs` would not mean anything to the operator. */
  crsName?: string;
  /** East, north and up, in the units of the coordinate system unless `inMetres`. */
  offset: [number, number, number];
  /** The model and the offset are in metres, whatever the unit of the coordinate system. */
  inMetres?: boolean;
  /** From grid east to the model's x axis, anticlockwise. */
  rotation?: Degrees;
  /** Units of the grid in one of the model, beside any change of unit. */
  gridScale?: number;
  /** The file that says so. */
  source: string;
}

export const EARTH_CENTRED = 'EPSG:4978';

/** WGS 84's or ETRS89's x, y and z from the centre of the Earth. */
export function isEarthCentred(crs: string): boolean {
  return /^(EPSG\W*)?(4978|4936)$|^GEOCCS\b|^GEODCRS.*\bCartesian\b|\+proj=geocent\b/is.test(crs.trim());
}
