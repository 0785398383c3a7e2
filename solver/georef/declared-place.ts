import type { Degrees } from '../geometry/angle.ts';

/** Where a file or its sidecar says that the model is: world = offset + the vertex, turned and scaled. */
export interface DeclaredPlace {
  /** An EPSG code, a PROJ or WKT string, or `ENU:latitude,longitude`. Some sidecars give only the offset. */
  crs?: string;
  /** East, north and up, in the units of the coordinate system unless `inMetres`. */
  offset: [number, number, number];
  /** The model and the offset are in metres, whatever the unit of the coordinate system. */
  inMetres?: boolean;
  /** From grid east to the model's x axis, anticlockwise. */
  rotation?: Degrees;
  /** The file that says so. */
  source: string;
}
