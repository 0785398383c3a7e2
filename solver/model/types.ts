import type { Bounds, FileVec3 } from '../geometry/vector.ts';
import type { DeclaredPlace } from '../georef/declared-place.ts';
import type { Georeference } from '../georef/georeference.ts';
import type { LengthUnit, UpAxis } from '../settings/choices.ts';

/** One file, wherever it is kept. */
export interface SourceFile {
  /** With its extension, and without folders. */
  name: string;
  sizeBytes: number;
  /** The content from its start. May be called more than once. */
  chunks(): AsyncIterable<Uint8Array>;
}

/** The only way by which the engine reaches a model's files. */
export interface ModelSource {
  /** The mesh file, or several tiles of one model. */
  files: SourceFile[];
  /**
   * A material, texture or sidecar, by its path (with forward slashes) from the folder of `beside`.
   * Undefined when it is missing, or lies where a model may not read.
   */
  companion(beside: SourceFile, path: string): Promise<SourceFile | undefined>;
  /** The names in a folder, given as for `companion`. Empty when it may not be read. */
  list(beside: SourceFile, folder: string): Promise<string[]>;
}

/** A run of consecutive triangles. */
export interface TriangleRange {
  firstTriangle: number;
  triangleCount: number;
}

/** A named object. One name may have several ranges. */
export interface ModelObject extends TriangleRange {
  name: string;
}

export interface Material {
  /** Red, green and blue in sRGB, from 0 to 1. */
  colour: [number, number, number];
  texture?: { bytes: Uint8Array; mimeType: string };
}

/** How a model looks. Planning never reads it. */
export interface Appearance {
  materials: Material[];
  ranges: (TriangleRange & { material: number })[];
  /** u and v (v upwards) for each corner of each triangle: six numbers a triangle. */
  cornerUvs?: Float32Array;
  /** Red, green and blue for each vertex. */
  vertexColours?: Uint8Array;
}

/** What a model's files and sidecars state, which needs no guess. */
export interface Declared {
  up?: UpAxis;
  units?: LengthUnit;
  place?: DeclaredPlace;
}

/** A model as its files give it, before any cleaning or transform. */
export interface Model {
  name: string;
  /** x, y and z of each vertex, in file coordinates. */
  positions: Float64Array;
  /** Three vertices a triangle. */
  indices: Uint32Array;
  /** Of the vertices that triangles use. */
  bounds: Bounds<FileVec3>;
  objects: ModelObject[];
  appearance?: Appearance;
  declared?: Declared;
  warnings: string[];
}

/** How a model stands in the local frame: x east, y north, z up, in metres, with the ground at z = 0. */
export interface Placement {
  /** 4x4, row-major. */
  modelToLocal: number[];
  up: UpAxis;
  units: LengthUnit;
  /** What the file declares or suggests, whatever the settings say. */
  guessed: { up: UpAxis; units: LengthUnit };
  /** How far the ground lies above the model's lowest point, in metres: the setting, or its guess. */
  groundM?: number;
  /** In the local frame, whose origin is the middle of the model's footprint. */
  bounds: Bounds;
  georeference: Georeference | null;
  warnings: string[];
}

/** Triangles in the local frame, in the model's order. They are two-sided, and need not be closed. */
export interface Mesh {
  positions: Float32Array;
  indices: Uint32Array;
}
