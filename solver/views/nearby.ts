import type { Vec3 } from '../geometry/vector.ts';

const CUBES_PER_AXIS = 2 ** 16;

function keyOf(east: number, north: number, up: number): number {
  return (east * CUBES_PER_AXIS + north) * CUBES_PER_AXIS + up;
}

/** A number for the cube of a lattice that holds a point. */
export function cubeAt(position: Vec3, cubeM: number): number {
  return keyOf(
    Math.floor(position[0] / cubeM),
    Math.floor(position[1] / cubeM),
    Math.floor(position[2] / cubeM),
  );
}

/** The first item of each cube of a lattice. */
export function thin<Item>(items: readonly Item[], positionOf: (item: Item) => Vec3, cubeM: number): Item[] {
  const taken = new Set<number>();
  return items.filter((item) => {
    const cube = cubeAt(positionOf(item), cubeM);
    return !taken.has(cube) && taken.add(cube);
  });
}

/** Items in the cubes of a lattice, so that a search near a place need not try them all. */
export class Nearby<Item extends { position: Vec3 }> {
  private readonly cubeM: number;
  private readonly cubes = new Map<number, Item[]>();

  /** Searches are quickest when their radius is about half of `cubeM`. */
  constructor(cubeM: number, items: readonly Item[] = []) {
    this.cubeM = cubeM;
    for (const item of items) this.add(item);
  }

  add(item: Item): void {
    const cube = cubeAt(item.position, this.cubeM);
    if (!this.cubes.get(cube)?.push(item)) this.cubes.set(cube, [item]);
  }

  delete(item: Item): void {
    const items = this.cubes.get(cubeAt(item.position, this.cubeM)) ?? [];
    if (items.includes(item)) items.splice(items.indexOf(item), 1);
  }

  within(position: Vec3, radiusM: number): Item[] {
    const found: Item[] = [];
    this.hasWithin(position, radiusM, (item) => {
      found.push(item);
      return false;
    });
    return found;
  }

  hasWithin(position: Vec3, radiusM: number, accepts?: (item: Item) => boolean): boolean {
    const { cubeM } = this;
    const [x, y, z] = position;
    const isWithin = (item: Item): boolean => {
      const { position: other } = item;
      const isNear = (other[0] - x) ** 2 + (other[1] - y) ** 2 + (other[2] - z) ** 2 < radiusM ** 2;
      return isNear && (accepts?.(item) ?? true);
    };
    for (let east = Math.floor((x - radiusM) / cubeM); east * cubeM <= x + radiusM; east++) {
      for (let north = Math.floor((y - radiusM) / cubeM); north * cubeM <= y + radiusM; north++) {
        for (let up = Math.floor((z - radiusM) / cubeM); up * cubeM <= z + radiusM; up++)
          if (this.cubes.get(keyOf(east, north, up))?.some(isWithin)) return true;
      }
    }
    return false;
  }
}
