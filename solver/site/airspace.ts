import { Vector3 } from 'three';
import type { MeshBVH } from 'three-mesh-bvh';
import { grow, include } from '../geometry/bounds.ts';
import { polygonDistance } from '../geometry/polygon.ts';
import { distance, lerp, type Vec2, type Vec3 } from '../geometry/vector.ts';
import { footprintDistance, volumeTop } from '../geometry/volume.ts';
import type { Mesh } from '../model/types.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import { cellAt, cellCentre, gridOver, segmentAbove } from './grid.ts';
import { groundHeightAt, isGroundShownAt, type Ground } from './ground.ts';
import { heightMapOf, type HeightMap } from './height-map.ts';
import { FENCE_MARGIN_M, isAbove, openSkyOver, type AirspaceLimits, type OpenSky } from './open-sky.ts';
import type { Subject } from './subject.ts';

export type AirspaceSettings = Pick<
  ResolvedSettings,
  'clearance' | 'floor' | 'ceiling' | 'underOverhangs' | 'keepOuts' | 'geofence' | 'launch'
>;

const CELLS_PER_CLEARANCE = 8;
const FINEST_CELL_M = 0.25;
const MOST_CELLS = 1_000_000;

/** Room for the pads, beyond the views and round a given launch site. */
const PAD_ROOM_M = 40;

/** Under overhangs, a leg is walked in steps no shorter than this, and must have this much room to spare. */
const SHORTEST_STEP_M = 0.25;

/** The ground round a raised launch site may fall away by this much. */
const PAD_FALL_M = 1;

function lowestPadHeight(ground: Ground, launch: AirspaceSettings['launch']): number {
  if (!launch) return 0;
  const isShown = isGroundShownAt(ground, launch[0], launch[1]);
  const z = launch[2] ?? (isShown ? groundHeightAt(ground, launch[0], launch[1]) : 0);
  return z > PAD_FALL_M ? Math.floor(z - PAD_FALL_M) : Math.min(z, 0);
}

/** Where a drone may be. Beyond the area of its height map, it may not. */
export class Airspace {
  readonly limits: AirspaceLimits;
  /** No pad is lower, so the ceiling holds above every one of them. */
  readonly lowestPadZ: number;
  readonly underOverhangs: boolean;
  readonly heightMap: HeightMap;
  readonly ground: Ground;
  readonly sky: OpenSky;
  private readonly index: MeshBVH;

  /** `reachM` is how far from the subject a drone may need to go. */
  constructor(mesh: Mesh, index: MeshBVH, subject: Subject, reachM: number, settings: AirspaceSettings) {
    const { clearance, floor, ceiling, keepOuts, geofence, launch } = settings;
    const area = grow(subject.bounds, Math.max(reachM, clearance + PAD_ROOM_M));
    if (launch) {
      include(area, launch[0] - PAD_ROOM_M, launch[1] - PAD_ROOM_M, 0);
      include(area, launch[0] + PAD_ROOM_M, launch[1] + PAD_ROOM_M, 0);
    }
    const cellM = Math.max(FINEST_CELL_M, clearance / CELLS_PER_CLEARANCE);
    const grid = gridOver(grow(area, clearance), cellM, MOST_CELLS);

    this.lowestPadZ = lowestPadHeight(subject.ground, launch);
    this.limits = { clearance, floor, keepOuts, geofence, maxAltitude: this.lowestPadZ + ceiling };
    this.underOverhangs = settings.underOverhangs;
    this.index = index;
    this.ground = subject.ground;
    this.heightMap = heightMapOf(mesh, grid);
    this.sky = openSkyOver(this.heightMap, this.ground, this.limits);
    this.closeBorder();
  }

  permits(point: Vec3): boolean {
    const { sky } = this;
    if (isAbove(sky, sky.lowest, point[0], point[1], point[2])) return true;
    return (
      this.underOverhangs &&
      isAbove(sky, sky.lowestByRules, ...point) &&
      this.roomAt(point) >= SHORTEST_STEP_M
    );
  }

  /** Whether a drone may fly straight from one point to the other. */
  isClear(from: Vec3, to: Vec3): boolean {
    const { grid, lowest, lowestByRules, maxAltitude } = this.sky;
    if (from[2] > maxAltitude || to[2] > maxAltitude) return false;
    if (segmentAbove(grid, lowest, from, to)) return true;
    return this.underOverhangs && segmentAbove(grid, lowestByRules, from, to) && this.hasRoomAlong(from, to);
  }

  /** The lowest height with open sky over a place; Infinity where there is none. */
  lowestAt(x: number, y: number): number {
    return this.sky.lowest[cellAt(this.sky.grid, x, y)] ?? Infinity;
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
    const { clearance, floor, maxAltitude, keepOuts, geofence } = this.limits;
    const slack = 2 * this.sky.grid.cellM;
    if (z > maxAltitude) return 'above the ceiling';
    if (geofence && polygonDistance(geofence, x, y) > -(FENCE_MARGIN_M + slack)) {
      return 'outside the geofence, or at its edge';
    }
    const volume = keepOuts.find(
      (keepOut) =>
        footprintDistance(keepOut, x, y) < clearance + slack && z < volumeTop(keepOut) + clearance + slack,
    );
    if (volume)
      return `in, under or near the keep-out volume ${volume.name ? `"${volume.name}"` : keepOuts.indexOf(volume) + 1}`;
    if (this.lowestAt(x, y) === Infinity) return 'too far from the subject';
    if (this.roomAt(point) < slack) return 'too near the model for the clearance';
    if (z < Math.max(0, groundHeightAt(this.ground, x, y)) + floor + slack) return 'below the floor';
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

  /** How much nearer the model a point could be and still keep the clearance, up to one clearance. */
  private roomAt(point: Vec3): number {
    const { clearance } = this.limits;
    const nearest = this.index.closestPointToPoint(new Vector3(...point), undefined, 0, 2 * clearance + 1);
    return Math.min(nearest?.distance ?? Infinity, 2 * clearance + 1) - clearance;
  }

  private hasRoomAlong(from: Vec3, to: Vec3): boolean {
    const lengthM = distance(from, to);
    for (let flown = 0; flown < lengthM;) {
      const room = this.roomAt(lerp(from, to, flown / lengthM));
      if (room < SHORTEST_STEP_M) return false;
      flown += room;
    }
    return this.roomAt(to) >= SHORTEST_STEP_M;
  }
}
