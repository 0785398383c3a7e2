// Prepares a model for drawing. It runs in the engine's worker, so that a large model never stalls the window.
import { BufferAttribute, BufferGeometry, Color, EdgesGeometry, SRGBColorSpace } from 'three';
import type { Appearance, Material, Mesh, TriangleRange } from '../../solver/model/types.ts';

/** On a denser mesh, which is usually a scan, crease lines are noise. */
const MOST_TRIANGLES_WITH_EDGES = 60_000;
const CREASE_DEGREES = 35;
/** All of a model's textures are scaled to fit in this many pixels: about 500 MB of graphics memory. */
const MOST_TEXTURE_PIXELS = 96e6;
const LONGEST_TEXTURE_SIDE = 8192;

/** Triangles that are drawn in one call. */
export interface MeshPart extends TriangleRange {
  texture?: ImageBitmap;
}

export interface SceneMesh {
  positions: Float32Array;
  /** Without them, each triangle has three vertices of its own. */
  indices?: Uint32Array;
  /** Linear red, green and blue for each vertex. */
  colours?: Uint8Array;
  uvs?: Float32Array;
  parts: MeshPart[];
  /** Pairs of points along the creases. */
  edges?: Float32Array;
}

function creases({ positions, indices }: Mesh): Float32Array | undefined {
  if (indices.length / 3 > MOST_TRIANGLES_WITH_EDGES) return undefined;
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3));
  geometry.setIndex(new BufferAttribute(indices, 1));
  return new EdgesGeometry(geometry, CREASE_DEGREES).getAttribute('position').array as Float32Array;
}

/** Undefined for an image that the browser cannot read: its triangles keep their material's colour. */
async function decode(
  texture: NonNullable<Material['texture']>,
  mostPixels: number,
): Promise<ImageBitmap | undefined> {
  const blob = new Blob([texture.bytes as BlobPart], { type: texture.mimeType });
  const whole = await createImageBitmap(blob, { imageOrientation: 'flipY' }).catch(() => undefined);
  if (!whole) return undefined;
  const { width, height } = whole;
  const factor = Math.min(
    Math.sqrt(mostPixels / (width * height)),
    LONGEST_TEXTURE_SIDE / Math.max(width, height),
  );
  if (factor >= 1) return whole;
  const size = { resizeWidth: Math.ceil(width * factor), resizeHeight: Math.ceil(height * factor) };
  return createImageBitmap(whole, size).finally(() => whole.close());
}

/** The image of each material. Materials that share a texture share the image. */
async function decodeTextures({ materials, cornerUvs }: Appearance): Promise<(ImageBitmap | undefined)[]> {
  const textures = new Map(
    materials.flatMap(({ texture }) => (texture && cornerUvs ? [[texture.bytes, texture]] : [])),
  );
  const images = new Map<Uint8Array | undefined, ImageBitmap | undefined>();
  for (const [bytes, texture] of textures)
    images.set(bytes, await decode(texture, MOST_TEXTURE_PIXELS / textures.size));
  return materials.map(({ texture }) => images.get(texture?.bytes));
}

const LINEAR_BYTE = Uint8Array.from({ length: 256 }, (_, byte) =>
  Math.round(255 * new Color().setRGB(byte / 255, 0, 0, SRGBColorSpace).r),
);
const PLAIN_BYTES = [215, 215, 215];

/** Colours go into the vertices and triangles are sorted by texture, so the number of materials costs no draw calls. */
async function painted({ positions, indices }: Mesh, appearance: Appearance): Promise<SceneMesh> {
  const { materials, ranges, cornerUvs, vertexColours } = appearance;
  const images = await decodeTextures(appearance);
  const materialOf = new Int32Array(indices.length / 3).fill(-1);
  for (const { material, firstTriangle, triangleCount } of ranges) {
    materialOf.fill(material, firstTriangle, firstTriangle + triangleCount);
  }

  const parts = new Map<ImageBitmap | undefined, MeshPart>();
  for (const material of materialOf) {
    const texture = images[material];
    const part = parts.get(texture) ?? { firstTriangle: 0, triangleCount: 0, texture };
    parts.set(texture, part);
    part.triangleCount++;
  }
  const nextSlot = new Map<ImageBitmap | undefined, number>();
  let filled = 0;
  for (const part of parts.values()) {
    part.firstTriangle = filled;
    nextSlot.set(part.texture, filled);
    filled += part.triangleCount;
  }

  // Exporters often pair a texture with a grey or black colour that is not meant to tint it.
  const tints = materials.map(({ colour }, index) =>
    colour.map((share) => (images[index] ? 255 : Math.round(255 * share))),
  );
  const corners = new Float32Array(3 * indices.length);
  const colours = new Uint8Array(3 * indices.length);
  const uvs = images.some(Boolean) ? new Float32Array(2 * indices.length) : undefined;
  for (const [triangle, material] of materialOf.entries()) {
    const image = images[material];
    const slot = nextSlot.get(image) ?? 0;
    nextSlot.set(image, slot + 1);
    const tint = tints[material] ?? PLAIN_BYTES;
    for (let corner = 0; corner < 3; corner++) {
      const vertex = indices[3 * triangle + corner];
      for (let axis = 0; axis < 3; axis++) {
        const byte = vertexColours && !image ? vertexColours[3 * vertex + axis] : tint[axis];
        corners[9 * slot + 3 * corner + axis] = positions[3 * vertex + axis];
        colours[9 * slot + 3 * corner + axis] = LINEAR_BYTE[byte];
      }
    }
    if (uvs && cornerUvs) uvs.set(cornerUvs.subarray(6 * triangle, 6 * triangle + 6), 6 * slot);
  }
  return { positions: corners, colours, uvs, parts: [...parts.values()] };
}

export async function sceneMesh(mesh: Mesh, appearance: Appearance | undefined): Promise<SceneMesh> {
  const plain = { ...mesh, parts: [{ firstTriangle: 0, triangleCount: mesh.indices.length / 3 }] };
  if (!appearance?.materials.length) {
    const colours = appearance?.vertexColours?.map((byte) => LINEAR_BYTE[byte]);
    return { ...plain, colours, edges: colours ? undefined : creases(mesh) };
  }
  const coloured = await painted(mesh, appearance);
  return coloured.uvs ? coloured : { ...coloured, edges: creases(mesh) };
}

/** Some of a mesh's triangles, each with three vertices of its own. */
export function cornersOf({ positions, indices }: Mesh, ranges: TriangleRange[]): Float32Array {
  const corners = new Float32Array(9 * ranges.reduce((sum, { triangleCount }) => sum + triangleCount, 0));
  let filled = 0;
  for (const { firstTriangle, triangleCount } of ranges) {
    for (const vertex of indices.subarray(3 * firstTriangle, 3 * (firstTriangle + triangleCount))) {
      for (let axis = 0; axis < 3; axis++) corners[filled++] = positions[3 * vertex + axis];
    }
  }
  return corners;
}
