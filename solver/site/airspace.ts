import { DoubleSide, Line3, Ray, Vector3, type Triangle } from 'three';
import type { MeshBVH } from 'three-mesh-bvh';
import { grow, include, within } from '../geometry/bounds.ts';
import { polygonDistance } from '../geometry/polygon.ts';
import { type Bounds, type Vec2, type Vec3 } from '../geometry/vector.ts';
import { footprintDistance, volumeTop } from '../geometry/volume.ts';
import type { Bvh } from '../model/packed-tree.ts';
import type { Mesh } from '../model/types.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import { CoarseHeights } from './coarse-heights.ts';
import { cellAt, cellCentre, gridOver, segmentAbove } from './grid.ts';
import type { Ground } from './ground.ts';
import { heightMapOf, type HeightMap } from './height-map.ts';
import {
  FENCE_MARGIN_M,
  heightErrorAt,
  isAbove,
  openSkyOver,
  type AirspaceLimits,
  type OpenSky,
} from './open-sky.ts';
import type { PadHeights } from './pad-heights.ts';
import { LEAST_ROOM_M, Room } from './room.ts';
import type { Subject } from './subject.ts';

export const AIRSPACE_SETTINGS = [
  'clearance',
  'acceptanceRadius',
  'heightError',
  'floor',
  'ceiling',
  'underOverhangs',
  'keepOuts',
  'geofence',
] as const;

export type AirspaceSettings = Pick<ResolvedSettings, (typeof AIRSPACE_SETTINGS)[number]> & {
  padHeights: PadHeights;
};

const CELLS_PER_CLEARANCE = 8;
const FINEST_CELL_M = 0.25;
const MOST_CELLS = 1_000_000;
const CEILING_ROUNDING_M = 0.005;

/** Room for the pads, beyond the views and round a given launch site. */
const PAD_ROOM_M = 40;

/** The area that a drone may need round a subject. `reachM` is how far from it the viewpoints may be. */
export function areaRound(subject: Subject, reachM: number, clearance: number): Bounds {
  return grow(subject.bounds, Math.max(reachM, clearance + PAD_ROOM_M));
}

/** Where a drone may be. Beyond the area of its height map, it may not. */
export class Airspace {
  /** Its clearance includes the acceptance radius. */
  readonly limits: AirspaceLimits;
  /** No pad is outside these, so the ceiling and the allowance for height error hold for every one. */
  readonly padHeights: PadHeights;
  readonly underOverhangs: boolean;
  readonly heightMap: HeightMap;
  readonly ground: Ground;
  readonly sky: OpenSky;
  private readonly model: { mesh: Mesh; index: MeshBVH; bvh: Bvh };
  private readonly room: Room;
  private readonly coarse: Record<'lowest' | 'lowestByRules', CoarseHeights>;
  private readonly area: Bounds;
  private readonly settings: AirspaceSettings;
  /** The airspace that this one extends. What is clear there stays clear, though the cells here differ. */
  private inner: Airspace | undefined;

  constructor(
    model: { mesh: Mesh; index: MeshBVH; bvh: Bvh },
    ground: Ground,
    area: Bounds,
    settings: AirspaceSettings,
  ) {
    const { floor, ceiling, keepOuts, geofence, padHeights } = settings;
    const clearance = settings.clearance + settings.acceptanceRadius;
    const cellM = Math.max(FINEST_CELL_M, settings.clearance / CELLS_PER_CLEARANCE);
    const grid = gridOver(grow(area, clearance), cellM, MOST_CELLS);

    this.padHeights = padHeights;
    this.limits = {
      clearance,
      floor,
      keepOuts,
      geofence,
      ceiling,
      heightError: settings.heightError / 100,
      padHeights,
    };
    this.underOverhangs = settings.underOverhangs;
    this.model = model;
    this.room = new Room(model.bvh, this.limits);
    this.area = area;
    this.settings = settings;
    this.ground = ground;
    this.heightMap = heightMapOf(model.mesh, grid);
    this.sky = openSkyOver(this.heightMap, this.ground, this.limits);
    this.closeBorder();
    this.coarse = {
      lowest: new CoarseHeights(grid, this.sky.lowest),
      lowestByRules: new CoarseHeights(grid, this.sky.lowestByRules),
    };
  }

  /** This airspace, with room for pads round each launch site. The viewpoints need not be chosen again. */
  reaching(sites: readonly (Vec2 | Vec3)[]): Airspace {
    const area = grow(this.area, 0);
    for (const [x, y] of sites) {
      for (const side of [-PAD_ROOM_M, PAD_ROOM_M]) include(area, x + side, y + side, 0);
    }
    const lacksRoom = ([x, y]: Vec2 | Vec3): boolean =>
      !within({ min: [x, y, 0], max: [x, y, 0] }, this.area, -PAD_ROOM_M / 2);
    if (!sites.some(lacksRoom)) return this;
    const wider = new Airspace(this.model, this.ground, area, this.settings);
    wider.inner = this;
    return wider;
  }

  permits(point: Vec3): boolean {
    const { sky } = this;
    if (isAbove(sky, sky.lowest, point[0], point[1], point[2]) || this.inner?.permits(point)) return true;
    return (
      this.underOverhangs && isAbove(sky, sky.lowestByRules, ...point) && this.room.at(point) >= LEAST_ROOM_M
    );
  }

  /** Whether a drone may fly straight from one point to the other. */
  isClear(from: Vec3, to: Vec3): boolean {
    const { grid, highest, lowestCeiling, maxAltitude } = this.sky;
    const topZ = Math.max(from[2], to[2]);
    if (topZ > lowestCeiling && (topZ > maxAltitude || !segmentAbove(grid, highest, from, to, -1))) {
      return this.inner?.isClear(from, to) ?? false;
    }
    if (this.coarse.lowest.isUnder(from, to) || this.inner?.isClear(from, to)) return true;
    if (!this.underOverhangs || this.room.passesThroughModel(from, to)) return false;
    return this.coarse.lowestByRules.isUnder(from, to) && this.room.isAlong(from, to);
  }

  /** The lowest height with open sky over a place; Infinity where there is none. */
  lowestAt(x: number, y: number): number {
    return this.sky.lowest[cellAt(this.sky.grid, x, y)] ?? Infinity;
  }

  /** The floor over a place, raised over keep-out volumes. */
  floorAt(x: number, y: number): number {
    return this.sky.lowestByRules[cellAt(this.sky.grid, x, y)] ?? Infinity;
  }

  ceilingAt(x: number, y: number): number {
    const { grid, highest, lowestCeiling } = this.sky;
    return Math.max(lowestCeiling, (highest[cellAt(grid, x, y)] ?? -Infinity) - CEILING_ROUNDING_M);
  }

  /** Whether any triangle that `isObstacle` is within `radiusM` of the upright line through a place. */
  hasObstacleNear(
    x: number,
    y: number,
    radiusM: number,
    isObstacle: (triangle: Triangle) => boolean,
  ): boolean {
    const [axis, nearest, shadow] = [new Vector3(x, y, 0), new Vector3(), new Line3()];
    const sideDistance = (start: Vector3, end: Vector3): number => {
      shadow.start.copy(start).setZ(0);
      shadow.end.copy(end).setZ(0);
      return shadow.closestPointToPoint(axis, true, nearest).distanceTo(axis);
    };
    return this.model.index.shapecast({
      intersectsBounds: ({ min, max }) =>
        Math.hypot(Math.max(min.x - x, 0, x - max.x), Math.max(min.y - y, 0, y - max.y)) < radiusM,
      intersectsTriangle: (triangle) => {
        if (!isObstacle(triangle)) return false;
        const { a, b, c } = triangle;
        const isOver =
          polygonDistance(
            [a, b, c].map((corner): Vec2 => [corner.x, corner.y]),
            x,
            y,
          ) < 0;
        return (
          isOver ||
          [sideDistance(a, b), sideDistance(b, c), sideDistance(c, a)].some((metres) => metres < radiusM)
        );
      },
    });
  }

  /** The height of the model's top surface at a place; undefined where it has none. */
  surfaceAt(x: number, y: number): number | undefined {
    const top = this.heightMap.top[cellAt(this.heightMap.grid, x, y)] ?? -Infinity;
    if (top === -Infinity) return undefined;
    const down = new Ray(new Vector3(x, y, top + 1), new Vector3(0, 0, -1));
    return this.model.index.raycastFirst(down, DoubleSide)?.point.z;
  }

  /** The least height that clears the model and the keep-out volumes everywhere over a polygon. */
  clearHeightOver(polygon: readonly Vec2[]): number {
    const { grid, lowest } = this.sky;
    let height = -Infinity;
    for (let cell = 0; cell < lowest.length; cell++) {
      if (lowest[cell] > height && polygonDistance(polygon, ...cellCentre(grid, cell)) < grid.cellM) {
        height = lowest[cell];
      }
    }
    return height;
  }

  /** Why a point is not permitted, to follow "It is". */
  whyForbidden(point: Vec3): string {
    const [x, y, z] = point;
    const { clearance, keepOuts, geofence } = this.limits;
    const slack = 2 * this.sky.grid.cellM;
    if (z > this.ceilingAt(x, y)) return 'above the ceiling';
    if (geofence && polygonDistance(geofence, x, y) > -(FENCE_MARGIN_M + slack)) {
      return 'outside the geofence, or at its edge';
    }
    const volume = keepOuts.find(
      (keepOut) =>
        footprintDistance(keepOut, x, y) < clearance + slack &&
        z < volumeTop(keepOut) + clearance + heightErrorAt(this.limits, z) + slack,
    );
    if (volume)
      return `in, under or near the keep-out volume ${volume.name ? `"${volume.name}"` : keepOuts.indexOf(volume) + 1}`;
    if (this.lowestAt(x, y) === Infinity) return 'too far from the subject';
    if (this.room.at(point) < slack) return 'too near the model for the clearance';
    if (z < this.floorAt(x, y) + slack) return 'below the floor';
    return 'without open sky above it';
  }

  /** The height map knows nothing of what stands just outside it, so its border is closed. */
  private closeBorder(): void {
    const { grid, lowest, lowestByRules } = this.sky;
    const { columns, rows, cellM } = grid;
    const rim = Math.ceil(this.limits.clearance / cellM);
    for (const heights of [lowest, lowestByRules]) {
      heights.fill(Infinity, 0, rim * columns).fill(Infinity, (rows - rim) * columns);
      for (let row = 1; row < rows; row++) heights.fill(Infinity, row * columns - rim, row * columns + rim);
    }
  }
}
