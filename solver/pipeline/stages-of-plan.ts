// The stages round a model that is placed as a plan says, on the ground that the plan keeps.
import { boundsOf } from '../model/measure.ts';
import type { Model, Placement } from '../model/types.ts';
import type { Plan, PlanGround } from '../plan/plan.ts';
import type { Pose } from '../settings/site.ts';
import { cellCentre } from '../site/grid.ts';
import {
  groundOf,
  GUESSED,
  isGroundShownAt,
  groundHeightAt,
  KNOWN,
  SHOWN,
  type Ground,
} from '../site/ground.ts';
import type { Subject } from '../site/subject.ts';
import type { PlacedModel } from './results.ts';
import type { Run } from './run.ts';
import { StageCache } from './stage-cache.ts';
import { Stages } from './stages.ts';

/** A plan keeps the terrain under its own routes alone. These cells round it are guesses, so a route there is warned of. */
const GUESSED_RIM_CELLS = 20;

function terrainOf(kept: PlanGround, modelGround: Ground): Ground {
  const { cellSize: cellM, heights, guessed, terrain } = kept;
  const rim = GUESSED_RIM_CELLS;
  const [columns, rows] = [kept.columns + 2 * rim, heights.length / kept.columns + 2 * rim];
  const grid = { west: kept.west - rim * cellM, south: kept.south - rim * cellM, cellM, columns, rows };
  const known = new Uint8Array(heights.length).fill(KNOWN);
  for (let run = 0; run + 1 < guessed.length; run += 2)
    known.fill(GUESSED, guessed[run], guessed[run] + guessed[run + 1]);

  const height = new Float32Array(columns * rows).fill(NaN);
  const knowledge = new Uint8Array(columns * rows).fill(GUESSED);
  for (const [own, z] of heights.entries()) {
    const cell = (rim + Math.floor(own / kept.columns)) * columns + rim + (own % kept.columns);
    [height[cell], knowledge[cell]] = [z, known[own]];
  }
  for (let cell = 0; cell < height.length; cell++) {
    const [x, y] = cellCentre(grid, cell);
    if (!isGroundShownAt(modelGround, x, y)) continue;
    knowledge[cell] = SHOWN;
    if (Number.isNaN(height[cell])) height[cell] = groundHeightAt(modelGround, x, y);
  }
  return {
    ...groundOf(grid, height, knowledge),
    isLevel: false,
    terrain: terrain && { name: terrain.name, shiftM: terrain.shift },
  };
}

export class StagesOfPlan extends Stages {
  private readonly plan: Plan;
  private readonly placedCache = new StageCache<PlacedModel>();
  private readonly terrainCache = new StageCache<Subject>();

  constructor(model: Model, plan: Plan) {
    super(model);
    this.plan = plan;
  }

  useViewpoints(poses: Pose[]): void {
    this.givenPoses = poses;
  }

  override placed({ work }: Run): Promise<PlacedModel> {
    return this.placedCache.get([], null, async () => {
      const { modelToLocal, georeference, limits } = this.plan;
      const model = await this.shaped(
        { ...this.plan.model?.shapedBy, underOverhangs: limits.underOverhangs },
        work,
      );
      if (model.refusal) throw model.refusal;
      // The matrix has the up axis, the units and the ground level in it, so no stage reads those.
      const asPlaced = { up: 'z', units: 'm' } as const;
      const bounds = boundsOf(model, modelToLocal);
      const placement: Placement = {
        ...asPlaced,
        guessed: asPlaced,
        groundM: 0,
        modelToLocal,
        georeference,
        bounds,
        warnings: [],
      };
      return { model, placement, mesh: await this.mesh(model, modelToLocal) };
    });
  }

  override async subject(run: Run): Promise<Subject> {
    const subject = await super.subject(run);
    const { ground } = this.plan;
    if (!ground?.terrain) return subject;
    return this.terrainCache.get([subject], null, () => ({
      ...subject,
      ground: terrainOf(ground, subject.ground),
    }));
  }
}
