import type { InputError } from '../errors.ts';
import type { Bounds, FileVec3 } from '../geometry/vector.ts';
import type { DeclaredPlace } from '../georef/declared-place.ts';
import type { Georeference } from '../georef/georeference.ts';
import type { Work } from '../parallel/work.ts';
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
  /**
   * Of a part that is not photographed unless it is chosen. `ground` faces upwards and lies at the ground's own
   * height and slope; `edge` closes the envelope where the data ends.
   */
  role?: 'ground' | 'surroundings' | 'edge';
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
  /** The reader's own guesses, which stand in for those from the mesh's shape. */
  likelyUp?: UpAxis;
  likelyUnits?: LengthUnit;
  /** The direction of the model's y axis, clockwise from true north. */
  heading?: number;
  /** The size of the cubes that stand in for a scanned surface, whose faces point outwards. */
  stepM?: number;
  /** What zero height means, in the file's words. */
  verticalDatum?: string;
  /** Set when heights are known not to be above the sea. */
  heightsAbove?: 'ground' | 'ellipsoid';
}

/** The settings that the mesh of a cloud, a surface model or footprints depends on. */
export interface ShapeSettings {
  up?: UpAxis;
  units?: LengthUnit;
  height?: number;
  crs?: string;
  underOverhangs?: boolean;
  /** For footprints on terrain: how far above height 0 the ground is under each object, in the file's unit. */
  groundRises?: number[];
}

/** Keeps the points or outlines that a mesh was made from, to make it again under other settings. */
export interface Shaper {
  settings: readonly (keyof ShapeSettings)[];
  build(settings: ShapeSettings, work: Work): Promise<Omit<Model, 'name'>>;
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
  /** For a model that is not a mesh in its files. See `shapeModel`. */
  shaper?: Shaper;
  shapedBy?: ShapeSettings;
  /** Set while the mesh only stands in for one that needs a setting. Placing the model throws it. */
  refusal?: InputError;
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
  /** Whether the file states both, so that neither is a guess. */
  isStated?: boolean;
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
