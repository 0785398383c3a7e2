// glTF 2 and GLB, with Draco or meshopt compression. Node transforms are applied in float64.
import { Primitive, type Accessor, type Material as GltfMaterial, type Node } from '@gltf-transform/core';
import type { InstancedMesh } from '@gltf-transform/extensions';
import { Color, Matrix4, Quaternion, SRGBColorSpace, Vector3 } from 'three';
import { InputError } from '../../errors.ts';
import { inOrder, transformPoints, translation } from '../../geometry/affine.ts';
import type { Vec3 } from '../../geometry/vector.ts';
import { EARTH_CENTRED } from '../../georef/declared-place.ts';
import { checkCounts } from '../limits.ts';
import { mergeParts } from '../merge-parts.ts';
import { byLibrary, type MeshPart, type Reader } from '../reader.ts';
import type { Appearance, Material } from '../types.ts';
import { UPRIGHT } from '../upright-axes.ts';
import { openGltf } from './gltf-document.ts';
import { float32Warnings } from './precision.ts';
import { PLAIN_MATERIAL, textureOf } from './texture.ts';

const { TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN } = Primitive.Mode;

/** The first `size` numbers of each element, with quantised ones scaled back. */
function valuesOf(accessor: Accessor, size: number): Float64Array {
  const values = new Float64Array(size * accessor.getCount());
  const element: number[] = [];
  for (let index = 0; size * index < values.length; index++) {
    accessor.getElement(index, element);
    for (let part = 0; part < size; part++) values[size * index + part] = element[part];
  }
  return values;
}

function trianglesOf(primitive: Primitive, vertexCount: number): Uint32Array {
  const order =
    primitive.getIndices()?.getArray() ?? Uint32Array.from({ length: vertexCount }, (_, index) => index);
  const mode = primitive.getMode();
  if (mode === TRIANGLES) return new Uint32Array(order.subarray(0, order.length - (order.length % 3)));
  const indices = new Uint32Array(
    mode === TRIANGLE_STRIP || mode === TRIANGLE_FAN ? 3 * Math.max(0, order.length - 2) : 0,
  );
  for (let last = 2; 3 * (last - 2) < indices.length; last++) {
    indices.set([order[mode === TRIANGLE_FAN ? 0 : last - 2], order[last - 1], order[last]], 3 * (last - 2));
  }
  return indices;
}

/** Row-major, one for each instance. */
function matricesOf(node: Node): number[][] {
  const world = new Matrix4().fromArray(node.getWorldMatrix());
  const batch = node.getExtension<InstancedMesh>('EXT_mesh_gpu_instancing');
  if (!batch) return [world.transpose().toArray()];
  return Array.from({ length: batch.listAttributes()[0]?.getCount() ?? 0 }, (_, index) => {
    const part = (name: string, otherwise: number[]): number[] =>
      batch.getAttribute(name)?.getElement(index, [] as number[]) ?? otherwise;
    const own = new Matrix4().compose(
      new Vector3().fromArray(part('TRANSLATION', [0, 0, 0])),
      new Quaternion().fromArray(part('ROTATION', [0, 0, 0, 1])),
      new Vector3().fromArray(part('SCALE', [1, 1, 1])),
    );
    return own.premultiply(world).transpose().toArray();
  });
}

/** glTF's colours are linear. */
function toSrgb([red, green, blue]: ArrayLike<number> & Iterable<number>): Vec3 {
  const { r, g, b } = new Color(red, green, blue).getRGB(new Color(), SRGBColorSpace);
  return [Math.min(1, r), Math.min(1, g), Math.min(1, b)];
}

function materialOf(source: GltfMaterial | null, known: Map<GltfMaterial, Material>): Material {
  if (!source) return PLAIN_MATERIAL;
  const image = source.getBaseColorTexture()?.getImage();
  const material = known.get(source) ?? {
    colour: toSrgb(source.getBaseColorFactor()),
    texture: image ? textureOf(image.slice()) : undefined,
  };
  known.set(source, material);
  return material;
}

function appearanceOf(primitive: Primitive, indices: Uint32Array, material: Material): Appearance {
  const appearance: Appearance = {
    materials: [material],
    ranges: [{ firstTriangle: 0, triangleCount: indices.length / 3, material: 0 }],
  };
  const uvSet = primitive.getMaterial()?.getBaseColorTextureInfo()?.getTexCoord() ?? 0;
  const uvAccessor = primitive.getAttribute(`TEXCOORD_${uvSet}`);
  if (material.texture && uvAccessor) {
    const uvs = valuesOf(uvAccessor, 2);
    // In glTF, v runs downwards.
    const coordinate = (_: unknown, at: number): number =>
      at % 2 ? 1 - uvs[2 * indices[at >> 1] + 1] : uvs[2 * indices[at >> 1]];
    appearance.cornerUvs = Float32Array.from({ length: 2 * indices.length }, coordinate);
  }
  const colours = primitive.getAttribute('COLOR_0');
  if (colours && colours.getCount() === primitive.getAttribute('POSITION')?.getCount()) {
    const linear = valuesOf(colours, 3);
    appearance.vertexColours = new Uint8Array(linear.length);
    for (let at = 0; at < linear.length; at += 3) {
      const shades = toSrgb(linear.subarray(at, at + 3)).map((share) => Math.round(255 * share));
      appearance.vertexColours.set(shades, at);
    }
  }
  return appearance;
}

/** OpenDroneMap keeps its map's axes and writes the offset as a centre at height 0. Any other is Earth-centred. */
function withCentre(
  part: MeshPart,
  extensions: Record<string, unknown> | undefined,
  source: string,
): MeshPart {
  const centre = (extensions?.CESIUM_RTC as { center?: unknown } | undefined)?.center;
  if (!Array.isArray(centre)) return { ...part, declared: { up: 'y', units: 'm' } };
  if (centre.length !== 3 || !centre.every(Number.isFinite)) {
    throw new InputError(`${source} has a centre that is not three numbers.`, 'Export it again.');
  }
  const offset = centre as Vec3;
  if (offset[2] === 0) return { ...part, declared: { up: 'z', place: { offset, source } } };
  transformPoints(inOrder(UPRIGHT.y, translation(offset)), part.positions, part.positions);
  return {
    ...part,
    declared: { up: 'z', units: 'm', place: { crs: EARTH_CENTRED, offset: [0, 0, 0], source } },
  };
}

export const readGltf: Reader = byLibrary(async (file, context) => {
  const { document, json } = await openGltf(file, context);
  const root = document.getRoot();
  const scene = root.getDefaultScene() ?? root.listScenes().at(0);
  const nodes = scene?.listChildren() ?? root.listNodes().filter((node) => !node.getParentNode());

  const parts: MeshPart[] = [];
  const materials = new Map<GltfMaterial, Material>();
  const total = { vertices: 0, triangles: 0 };
  // The list grows as it is walked.
  for (const node of nodes) {
    for (const child of node.listChildren()) nodes.push(child);
    for (const primitive of node.getMesh()?.listPrimitives() ?? []) {
      await context.pause();
      const accessor = primitive.getAttribute('POSITION');
      const indices = trianglesOf(primitive, accessor?.getCount() ?? 0);
      if (!accessor || indices.length === 0) continue;
      const stored = valuesOf(accessor, 3);
      if (indices.some((index) => 3 * index >= stored.length)) {
        throw new InputError(`${file.name} has an index out of range.`, 'Export the model again.');
      }
      const name = node.getName() || node.getMesh()?.getName();
      const objects = name ? [{ name, firstTriangle: 0, triangleCount: indices.length / 3 }] : [];
      const material = context.appearance ? materialOf(primitive.getMaterial(), materials) : undefined;
      const appearance = material && appearanceOf(primitive, indices, material);
      const warnings = float32Warnings(file.name, stored);
      for (const matrix of matricesOf(node)) {
        checkCounts(
          file.name,
          (total.vertices += stored.length / 3),
          (total.triangles += indices.length / 3),
        );
        const positions = new Float64Array(stored.length);
        transformPoints(matrix, stored, positions);
        parts.push({ positions, indices, objects, appearance, warnings });
      }
    }
  }
  return withCentre(mergeParts(file.name, parts), json.extensions, file.name);
});
