import { GrowingArray } from './growing-array.ts';
import { clipEars } from './triangulate.ts';
import type { ModelObject, TriangleRange } from './types.ts';

/** Labels consecutive triangles, as with an object's name or a material. */
export class Runs<Label> {
  private readonly starts: { label: Label; firstTriangle: number }[] = [];

  begin(label: Label, firstTriangle: number): void {
    if (this.starts.at(-1)?.firstTriangle === firstTriangle) this.starts.pop();
    if (this.starts.at(-1)?.label !== label) this.starts.push({ label, firstTriangle });
  }

  finish(triangles: number): (TriangleRange & { label: Label })[] {
    return this.starts
      .map(({ label, firstTriangle }, index) => {
        const end = this.starts[index + 1]?.firstTriangle ?? triangles;
        return { label, firstTriangle, triangleCount: end - firstTriangle };
      })
      .filter((run) => run.triangleCount > 0);
  }

  named(this: Runs<string>, triangles: number): ModelObject[] {
    return this.finish(triangles).flatMap(({ label, ...range }) => (label ? { name: label, ...range } : []));
  }
}

/** Writes `order`, places in the polygon, over its fan. What is left over becomes triangles of no area. */
function reorder(values: Uint32Array, start: number, cornerCount: number, order: number[]): void {
  const corners = fanCorners(values, start, cornerCount);
  for (let at = 0; at < 3 * (cornerCount - 2); at++) values[start + at] = corners[order[at] ?? 0];
}

function fanCorners(values: Uint32Array, start: number, cornerCount: number): number[] {
  const corners = [values[start], values[start + 1]];
  for (let corner = 2; corner < cornerCount; corner++) corners.push(values[start + 3 * corner - 4]);
  return corners;
}

/** Appends the fan of the first `cornerCount` of `corners`. */
export function appendFan(
  to: GrowingArray<Uint32Array>,
  corners: ArrayLike<number>,
  cornerCount: number,
): void {
  let at = to.extend(3 * (cornerCount - 2));
  const { values } = to;
  for (let corner = 2; corner < cornerCount; corner++) {
    values[at++] = corners[0];
    values[at++] = corners[corner - 1];
    values[at++] = corners[corner];
  }
}

/** Collects vertices and faces in any order. A face of n corners always becomes n - 2 triangles. */
export class MeshBuilder {
  readonly positions = new GrowingArray<Float64Array>(Float64Array);
  readonly indices = new GrowingArray<Uint32Array>(Uint32Array);
  /** Where each face of over three corners starts in `indices`, and its corners. */
  private readonly polygons = new GrowingArray<Uint32Array>(Uint32Array);
  vertexCount = 0;
  triangleCount = 0;

  addVertex(x: number, y: number, z: number): void {
    const at = this.positions.extend(3);
    const { values } = this.positions;
    values[at] = x;
    values[at + 1] = y;
    values[at + 2] = z;
    this.vertexCount++;
  }

  addFace(corners: ArrayLike<number>, cornerCount = corners.length): void {
    if (cornerCount > 3) {
      this.polygons.push(this.indices.length);
      this.polygons.push(cornerCount);
    }
    appendFan(this.indices, corners, cornerCount);
    this.triangleCount += cornerCount - 2;
  }

  /** Cuts concave faces properly, now that every vertex is known. `perCorner` is kept in step with the indices. */
  finish(perCorner?: Uint32Array): { positions: Float64Array; indices: Uint32Array } {
    const positions = this.positions.finish();
    const indices = this.indices.finish();
    for (let at = 0; at < this.polygons.length; at += 2) {
      const start = this.polygons.values[at];
      const cornerCount = this.polygons.values[at + 1];
      const order = clipEars(positions, fanCorners(indices, start, cornerCount));
      if (!order) continue;
      reorder(indices, start, cornerCount, order);
      if (perCorner) reorder(perCorner, start, cornerCount, order);
    }
    return { positions, indices };
  }
}
