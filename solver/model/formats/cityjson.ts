// CityJSON 1 and 2, whole or as a sequence of lines: the most detailed geometry of each object.
import { z } from 'zod';
import { InputError } from '../../errors.ts';
import { transformPoint } from '../../geometry/affine.ts';
import { add, type Vec3 } from '../../geometry/vector.ts';
import { excerpt } from '../../text/decode.ts';
import { MeshBuilder, Runs } from '../mesh-builder.ts';
import type { MeshPart, ReadContext } from '../reader.ts';
import { clipEars } from '../triangulate.ts';

/** How many lists lie round a surface, in each kind of geometry. Points and lines have none. */
const SURFACE_DEPTH = new Map([
  ['MultiSurface', 1],
  ['CompositeSurface', 1],
  ['Solid', 2],
  ['MultiSolid', 3],
  ['CompositeSolid', 3],
]);

const triple = z.tuple([z.number(), z.number(), z.number()]);
const geometrySchema = z.object({
  type: z.string(),
  lod: z.union([z.string(), z.number()]).optional(),
  boundaries: z.array(z.unknown()),
  template: z.number().optional(),
  transformationMatrix: z.array(z.number()).length(16).optional(),
});
const objectSchema = z.object({
  geometry: z.array(geometrySchema).default([]),
  parents: z.array(z.string()).default([]),
  children: z.array(z.string().nullable()).default([]),
});
const citySchema = z.object({
  CityObjects: z.record(z.string(), objectSchema),
  vertices: z.array(triple),
  transform: z
    .object({ scale: triple, translate: triple })
    .default({ scale: [1, 1, 1], translate: [0, 0, 0] }),
  metadata: z.object({ referenceSystem: z.string().optional() }).optional(),
  'geometry-templates': z
    .object({ templates: z.array(geometrySchema), 'vertices-templates': z.array(triple) })
    .optional(),
});

type Geometry = z.infer<typeof geometrySchema>;
type City = z.infer<typeof citySchema>;

/** The vertex of the mesh for an index in a geometry, or undefined when there is no such vertex. */
type VertexOf = (index: unknown) => number | undefined;

function parseCity(json: unknown, fileName: string): City {
  const result = citySchema.safeParse(json);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(
    `${fileName} is damaged at ${excerpt(path.join('.'))}: ${message}.`,
    'Export it again.',
  );
}

/** False when the boundaries are malformed. */
function addSurfaces(mesh: MeshBuilder, boundaries: unknown, depth: number, vertexOf: VertexOf): boolean {
  if (!Array.isArray(boundaries)) return false;
  if (depth > 0) return boundaries.every((member) => addSurfaces(mesh, member, depth - 1, vertexOf));

  const corners: number[] = [];
  const ringStarts: number[] = [];
  for (const ring of boundaries) {
    if (!Array.isArray(ring)) return false;
    ringStarts.push(corners.length);
    for (const vertex of ring.map(vertexOf)) {
      if (vertex === undefined) return false;
      corners.push(vertex);
    }
  }
  const outline = corners.slice(0, ringStarts[1]);
  if (outline.length < 3) return true;
  const order =
    ringStarts.length > 1 ? clipEars(mesh.positions.values, corners, ringStarts.slice(1)) : undefined;
  if (!order) mesh.addFace(outline);
  for (let at = 0; order && at < order.length; at += 3) {
    mesh.addFace(order.slice(at, at + 3).map((place) => corners[place]));
  }
  return true;
}

function pointAt(points: readonly Vec3[], index: unknown): Vec3 | undefined {
  return typeof index === 'number' ? points[index] : undefined;
}

function addGeometry(mesh: MeshBuilder, city: City & { firstVertex: number }, geometry: Geometry): boolean {
  const { type, boundaries, template = -1, transformationMatrix } = geometry;
  const shared: VertexOf = (index) =>
    pointAt(city.vertices, index) ? city.firstVertex + Number(index) : undefined;
  if (type !== 'GeometryInstance') return addSurfaces(mesh, boundaries, SURFACE_DEPTH.get(type) ?? 0, shared);

  const { templates = [], 'vertices-templates': points = [] } = city['geometry-templates'] ?? {};
  const anchor = pointAt(city.vertices, boundaries[0]);
  const shape: Geometry | undefined = templates[template];
  if (!anchor || !shape || !transformationMatrix) return false;
  const depth = SURFACE_DEPTH.get(shape.type);
  const placed: VertexOf = (index) => {
    const point = pointAt(points, index);
    if (!point) return undefined;
    mesh.addVertex(...add(anchor, transformPoint(transformationMatrix, point)));
    return mesh.vertexCount - 1;
  };
  return depth === undefined || addSurfaces(mesh, shape.boundaries, depth, placed);
}

/** A footprint on an object whose parts have the real shape is left out: it often lies at height 0. */
function mostDetailed({ geometry, children }: City['CityObjects'][string]): Geometry[] {
  const level = ({ lod }: Geometry): number => Number(lod) || 0;
  const surfaces = geometry.filter(({ type }) => SURFACE_DEPTH.has(type));
  const highest = Math.max(children.length > 0 ? 1 : 0, ...surfaces.map(level));
  return geometry.filter(
    (shape) => shape.type === 'GeometryInstance' || (surfaces.includes(shape) && level(shape) === highest),
  );
}

/** `features` are the lines of a sequence after its first. Each has vertices of its own. */
export async function cityMesh(
  json: unknown,
  features: readonly unknown[],
  fileName: string,
  { pause }: ReadContext,
): Promise<MeshPart> {
  const city = parseCity(json, fileName);
  const { scale, translate } = city.transform;
  const mesh = new MeshBuilder();
  const names = new Runs<string>();
  for (const feature of [json, ...features]) {
    const { CityObjects, vertices } = feature === json ? city : parseCity(feature, fileName);
    const placed = vertices.map(
      (vertex) => vertex.map((value, axis) => value * scale[axis] + translate[axis]) as Vec3,
    );
    const piece = { ...city, vertices: placed, firstVertex: mesh.vertexCount };
    for (const vertex of placed) mesh.addVertex(...vertex);
    for (const [id, object] of Object.entries(CityObjects)) {
      await pause();
      names.begin(object.parents[0] ?? id, mesh.triangleCount);
      if (mostDetailed(object).every((geometry) => addGeometry(mesh, piece, geometry))) continue;
      const cause = `${fileName} has an index out of range, or malformed boundaries, in object ${excerpt(id)}.`;
      throw new InputError(cause, 'Export it again.');
    }
  }
  const crs = city.metadata?.referenceSystem;
  return {
    ...mesh.finish(),
    objects: names.named(mesh.triangleCount),
    declared: {
      up: 'z',
      place: crs ? { crs, offset: [0, 0, 0], source: fileName } : undefined,
    },
    warnings: [],
  };
}
