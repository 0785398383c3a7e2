import { checkCounts } from './limits.ts';
import type { MeshPart } from './reader.ts';
import type { Appearance, TriangleRange } from './types.ts';

const UNCOLOURED = 255;

function shifted<Range extends TriangleRange>(range: Range, triangles: number): Range {
  return { ...range, firstTriangle: range.firstTriangle + triangles };
}

function emptyAppearance(parts: readonly MeshPart[], coordinates: number, corners: number): Appearance {
  const hasUvs = parts.some((part) => part.appearance?.cornerUvs);
  const hasColours = parts.some((part) => part.appearance?.vertexColours);
  return {
    materials: [],
    ranges: [],
    cornerUvs: hasUvs ? new Float32Array(2 * corners) : undefined,
    vertexColours: hasColours ? new Uint8Array(coordinates).fill(UNCOLOURED) : undefined,
  };
}

/** Joins parts that share one frame, in order. What the first declares stands for all. */
export function mergeParts(name: string, parts: readonly MeshPart[]): MeshPart {
  if (parts.length === 1) return parts[0];
  const coordinates = parts.reduce((sum, part) => sum + part.positions.length, 0);
  const corners = parts.reduce((sum, part) => sum + part.indices.length, 0);
  checkCounts(name, coordinates / 3, corners / 3);
  const hasAppearance = parts.some((part) => part.appearance);
  const appearance = hasAppearance ? emptyAppearance(parts, coordinates, corners) : undefined;
  const whole: MeshPart = {
    positions: new Float64Array(coordinates),
    indices: new Uint32Array(corners),
    objects: [],
    appearance,
    declared: parts[0]?.declared,
    warnings: [...new Set(parts.flatMap((part) => part.warnings))],
  };

  const materialIndex = new Map<object, number>();
  let vertices = 0;
  let triangles = 0;
  for (const part of parts) {
    whole.positions.set(part.positions, 3 * vertices);
    for (let at = 0; at < part.indices.length; at++) {
      whole.indices[3 * triangles + at] = part.indices[at] + vertices;
    }
    for (const object of part.objects) whole.objects.push(shifted(object, triangles));
    if (appearance && part.appearance) {
      const { materials, ranges, cornerUvs = [], vertexColours = [] } = part.appearance;
      for (const range of ranges) {
        const material = materials[range.material];
        const index = materialIndex.get(material) ?? appearance.materials.push(material) - 1;
        materialIndex.set(material, index);
        appearance.ranges.push({ ...shifted(range, triangles), material: index });
      }
      appearance.cornerUvs?.set(cornerUvs, 6 * triangles);
      appearance.vertexColours?.set(vertexColours, 3 * vertices);
    }
    vertices += part.positions.length / 3;
    triangles += part.indices.length / 3;
  }
  return whole;
}
