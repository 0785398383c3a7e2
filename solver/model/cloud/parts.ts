// Sorts the columns of a cloud into named objects: the ground, each building, and the rest.
import { GrowingArray } from '../growing-array.ts';
import type { MeshPart } from '../reader.ts';
import type { Material, ModelObject } from '../types.ts';
import { KIND, spread, type Columns } from './columns.ts';

/** Smaller patches of building points are walls of gardens, or mistakes. */
const LEAST_BUILDING_M2 = 4;
const MOST_NAMED_BUILDINGS = 2000;

/** Buildings follow these, from the largest. */
export const PART = { ground: 0, edge: 1, other: 2, vegetation: 3, firstBuilding: 4 } as const;
const NAMES = ['Ground', 'Cut edge', 'Other objects', 'Vegetation'];
const MATERIALS: Material[] = [
  { colour: [0.62, 0.6, 0.53] },
  { colour: [0.45, 0.45, 0.47] },
  { colour: [0.72, 0.72, 0.74] },
  { colour: [0.45, 0.6, 0.4] },
  { colour: [0.88, 0.82, 0.74] },
];

/** The part of each cell. */
export function partsOf({ cells, kinds }: Columns): Uint16Array {
  const parts = Uint16Array.from(kinds, (kind) =>
    kind <= KIND.ground ? PART.ground : kind === KIND.vegetation ? PART.vegetation : PART.other,
  );
  const seen = new Uint8Array(kinds.length);
  const join = (cell: number): boolean => kinds[cell] === KIND.building && seen[cell]++ === 0;
  const buildings: number[][] = [];
  for (let cell = 0; cell < kinds.length; cell++) {
    if (!join(cell)) continue;
    const building = [cell];
    spread(cells, building, join);
    if (building.length * cells.cellM ** 2 >= LEAST_BUILDING_M2) buildings.push(building);
  }
  for (const [rank, building] of buildings.toSorted((a, b) => b.length - a.length).entries()) {
    for (const cell of building) parts[cell] = PART.firstBuilding + Math.min(rank, MOST_NAMED_BUILDINGS - 1);
  }
  return parts;
}

/** Collects four-sided faces in any order, and gives a mesh in which each part is one object. */
export class PartedMesh {
  private readonly positions = new GrowingArray<Float64Array>(Float64Array);
  private readonly byPart: (GrowingArray<Uint32Array> | undefined)[] = [];

  addVertex(x: number, y: number, z: number): number {
    const at = this.positions.extend(3);
    this.positions.values[at] = x;
    this.positions.values[at + 1] = y;
    this.positions.values[at + 2] = z;
    return at / 3;
  }

  /** It is cut from `a` to `c`. */
  addQuad(part: number, [a, b, c, d]: readonly number[]): void {
    const indices = (this.byPart[part] ??= new GrowingArray<Uint32Array>(Uint32Array));
    const at = indices.extend(6);
    indices.values.set([a, b, c, a, c, d], at);
  }

  finish(): Pick<MeshPart, 'positions' | 'indices' | 'objects' | 'appearance'> {
    const indices = new Uint32Array(this.byPart.reduce((sum, own) => sum + (own?.length ?? 0), 0));
    const rest = this.byPart.length > PART.firstBuilding ? 'surroundings' : undefined;
    const roles: ModelObject['role'][] = ['ground', 'edge', rest, rest];
    const objects: ModelObject[] = [];
    const ranges = [];
    let firstTriangle = 0;
    for (const [part, own] of this.byPart.entries()) {
      if (!own) continue;
      indices.set(own.values.subarray(0, own.length), 3 * firstTriangle);
      const range = { firstTriangle, triangleCount: own.length / 3 };
      const name = NAMES[part] ?? `Building ${part - PART.firstBuilding + 1}`;
      objects.push({ name, ...range, ...(roles[part] && { role: roles[part] }) });
      ranges.push({ ...range, material: Math.min(part, PART.firstBuilding) });
      firstTriangle += range.triangleCount;
    }
    return {
      positions: this.positions.finish(),
      indices,
      objects,
      appearance: { materials: MATERIALS, ranges },
    };
  }
}
