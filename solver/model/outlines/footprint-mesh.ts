// Raises footprints to their heights, as blocks with flat roofs that stand on height 0.
import { InputError } from '../../errors.ts';
import { convexHull } from '../../geometry/polygon.ts';
import { modulo, type Vec2 } from '../../geometry/vector.ts';
import { excerpt } from '../../text/decode.ts';
import { usableSystem } from '../earth-frame.ts';
import { METRES_PER_UNIT } from '../guess/units.ts';
import { STAND_IN_HEIGHT_M } from '../limits.ts';
import { MeshBuilder, Runs } from '../mesh-builder.ts';
import type { MeshPart, OutlinesPart } from '../reader.ts';
import { clipEars } from '../triangulate.ts';
import type { ShapeSettings } from '../types.ts';
import type { Outline } from './outline.ts';

/** Anticlockwise from above when positive. */
function twiceArea(ring: readonly Vec2[]): number {
  const [x, y] = ring[0];
  return ring.reduce((sum, from, at) => {
    const to = ring[(at + 1) % ring.length];
    return sum + (from[0] - x) * (to[1] - y) - (from[1] - y) * (to[0] - x);
  }, 0);
}

/** The roof's triangles, as places among the corners of all the rings. Undefined for a tangled outline. */
function roofOf(rings: readonly Vec2[][]): number[] | undefined {
  const corners = rings.flat();
  const holeStarts: number[] = [];
  for (let ring = 1; ring < rings.length; ring++)
    holeStarts.push((holeStarts.at(-1) ?? 0) + rings[ring - 1].length);
  const positions = Float64Array.from(corners.flatMap(([x, y]) => [x, y, 0]));
  const clipped = clipEars(positions, [...corners.keys()], holeStarts);
  if (clipped || holeStarts.length > 0) return clipped;
  const fan = corners.slice(2).map((_, at) => [0, at + 1, at + 2]);
  return fan.every((face) => twiceArea(face.map((corner) => corners[corner])) >= 0) ? fan.flat() : undefined;
}

/** Returns false when the outline crosses itself, and its convex hull was raised in its place. */
function addBlock(mesh: MeshBuilder, given: readonly Vec2[][], top: number): boolean {
  const wound = given.map((ring, index) =>
    twiceArea(ring) > 0 === (index === 0) ? ring : ring.toReversed(),
  );
  const ownRoof = roofOf(wound);
  const rings = ownRoof ? wound : [convexHull(wound.flat())];
  const first = mesh.vertexCount;
  for (const ring of rings) {
    const start = mesh.vertexCount;
    for (const [at, [x, y]] of ring.entries()) {
      mesh.addVertex(x, y, 0);
      mesh.addVertex(x, y, top);
      const [from, to] = [start + 2 * at, start + 2 * ((at + 1) % ring.length)];
      mesh.addFace([from, to, to + 1]);
      mesh.addFace([from, to + 1, from + 1]);
    }
  }
  const roof = ownRoof ?? rings[0].slice(2).flatMap((_, at) => [0, at + 1, at + 2]);
  for (let at = 0; at < roof.length; at += 3)
    mesh.addFace(roof.slice(at, at + 3).map((corner) => first + 2 * corner + 1));
  return ownRoof !== undefined;
}

function raiseRoofs(
  { positions, indices, objects }: Omit<MeshPart, 'warnings'>,
  rises: readonly number[],
): void {
  for (const [index, { firstTriangle, triangleCount }] of objects.entries()) {
    for (const vertex of new Set(indices.subarray(3 * firstTriangle, 3 * (firstTriangle + triangleCount)))) {
      if (positions[3 * vertex + 2] > 0) positions[3 * vertex + 2] += rises[index] ?? 0;
    }
  }
}

function some(outlines: readonly Outline[], all: readonly Outline[], name: string): string {
  if (all.length === 1) return `the outline in ${name}`;
  if (outlines.length === all.length) return `the ${all.length} outlines in ${name}`;
  return `${outlines.length} of the ${all.length} outlines in ${name}, such as "${excerpt(outlines[0].name)}"`;
}

function heightWarnings(name: string, outlines: readonly Outline[], givenM: number | undefined): string[] {
  const lacking = outlines.filter(({ heightM }) => heightM === undefined);
  const estimated = outlines.filter(({ isEstimated }) => isEstimated);
  if (givenM !== undefined && outlines.length === 1) {
    const { heightM = givenM } = outlines[0];
    return heightM > givenM
      ? [`The height that was given is lower than the ${heightM.toFixed(1)} m that ${name} gives.`]
      : [];
  }
  return [
    givenM !== undefined &&
      lacking.length === 0 &&
      `The height that was given is not used: every outline in ${name} has its own.`,
    estimated.length > 0 &&
      `The height of ${some(estimated, outlines, name)} is reckoned at 3 m a storey. Check it.`,
  ].filter((warning) => warning !== false);
}

/** The height that is given serves the outlines that have none, and replaces that of a lone one. */
export async function footprintMesh(
  name: string,
  part: OutlinesPart,
  settings: ShapeSettings,
): Promise<MeshPart> {
  const { outlines, declared } = part;
  const system = await usableSystem(settings.crs ?? declared?.place?.crs);
  const byUnits = settings.units && !system?.isInDegrees ? METRES_PER_UNIT[settings.units] : undefined;
  const metresPerUnit = byUnits ?? system?.metresPerHeightUnit ?? 1;
  // A site may lie across the antimeridian.
  const [firstX] = outlines[0].rings[0][0];
  const unwrapped = ([x, y]: Vec2): Vec2 =>
    system?.isInDegrees && Math.abs(x - firstX) > 180
      ? [firstX + modulo(x - firstX + 180, 360) - 180, y]
      : [x, y];

  const mesh = new MeshBuilder();
  const names = new Runs<string>();
  const tangled: Outline[] = [];
  for (const outline of outlines) {
    const heightM =
      (outlines.length === 1 ? settings.height : undefined) ?? outline.heightM ?? settings.height;
    names.begin(outline.name, mesh.triangleCount);
    const rings = outline.rings.map((ring) => ring.map(unwrapped));
    if (!addBlock(mesh, rings, (heightM ?? STAND_IN_HEIGHT_M) / metresPerUnit)) tangled.push(outline);
  }
  const warnings = [...part.warnings, ...heightWarnings(name, outlines, settings.height)];
  if (tangled.length > 0)
    warnings.push(
      `The sides cross in ${some(tangled, outlines, name)}, so all within its corners is taken as built.`,
    );
  const lacking =
    settings.height === undefined ? outlines.filter(({ heightM }) => heightM === undefined) : [];
  const remedy =
    'Give the real height (--height), to the highest point, or give each outline a "height" property.';
  const blocks = { ...mesh.finish(), objects: names.named(mesh.triangleCount) };
  raiseRoofs(blocks, settings.groundRises ?? []);
  return {
    ...blocks,
    declared,
    warnings,
    refusal:
      lacking.length > 0
        ? new InputError(`No height is known for ${some(lacking, outlines, name)}.`, remedy, 'height')
        : undefined,
  };
}
