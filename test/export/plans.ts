// Seeded plans of every valid shape, built without the planner.
import { dynamicsOfLimits, legKind, legSeconds, turnSeconds } from '../../solver/aircraft/flight-time.ts';
import { exportPlan } from '../../solver/export/export-plan.ts';
import type { Exported, ExportFormat } from '../../solver/export/formats.ts';
import type { Vec3 } from '../../solver/geometry/vector.ts';
import { planSchema, type Drone, type Limits, type Plan, type TrackPoint } from '../../solver/plan/plan.ts';
import { seededRandom, type Random } from '../../solver/random.ts';

export interface Recipe {
  seed: number;
  drones: number;
  /** With none, the drones never land. */
  sorties: number;
  photos: number;
  /** The shares of photos that have a corner before them, a long wait after them, and the place of the last. */
  corners: number;
  waits: number;
  repeats: number;
  /** Seconds from arrival to the photo. */
  settle: number;
  limits: Partial<Limits>;
  site: { latitude: number; longitude: number; altitude?: number };
}

const USUAL: Recipe = {
  seed: 1,
  drones: 2,
  sorties: 2,
  photos: 8,
  corners: 0.4,
  waits: 0,
  repeats: 0,
  settle: 1,
  limits: {},
  site: { latitude: 52.0116, longitude: 4.3571 },
};

const LIMITS = {
  speed: 5,
  climbRate: 2.5,
  descentRate: 1.5,
  acceleration: 2,
  jerk: 1,
  yawRate: 45,
  reserve: 0.1,
};

function aloft(random: Random): Vec3 {
  return [120 * random() - 60, 120 * random() - 60, 8 + 50 * random()];
}

function buildDrone(plan: Plan, recipe: Recipe, index: number): Drone {
  const random = seededRandom(recipe.seed, index);
  const { limits, viewpoints } = plan;
  const pad: Vec3 = [80 + 8 * index, -70, 3 * random()];
  const abovePad: Vec3 = [pad[0], pad[1], pad[2] + 4 + 30 * random()];
  const start = recipe.sorties > 0 ? pad : aloft(random);
  const track: TrackPoint[] = [{ t: 0, position: start, ...(recipe.sorties > 0 && { pad: true }) }];
  const last = (): TrackPoint => track[track.length - 1];
  const wait = (seconds: number): void =>
    void track.push({ ...last(), photo: undefined, t: last().t + seconds });
  const dynamics = dynamicsOfLimits(limits);
  const fly = (position: Vec3, leastSeconds = 0): void => {
    const kind = legKind(last().pad, position === pad);
    track.push({
      t: last().t + Math.max(leastSeconds, legSeconds(last().position, position, dynamics, kind)),
      position,
    });
  };

  let heading = 0;
  for (let sortie = 0; sortie < Math.max(1, recipe.sorties); sortie++) {
    if (recipe.sorties > 0) fly(abovePad);
    for (let photo = 0; photo < recipe.photos; photo++) {
      const staysPut = photo > 0 && random() < recipe.repeats;
      if (!staysPut && random() < recipe.corners) fly(aloft(random));
      const position = staysPut ? last().position : aloft(random);
      const view = { position, heading: 360 * random(), pitch: -90 * random(), score: 1, latency: 1e5 };
      fly(position, turnSeconds(heading, view.heading, dynamics) * (1 + limits.reserve));
      heading = view.heading;
      if (recipe.settle > 0) wait(recipe.settle * (1 + limits.reserve));
      last().photo = viewpoints.push(view) - 1;
      wait((2 - recipe.settle) * (1 + limits.reserve) + (random() < recipe.waits ? 80 + 100 * random() : 0));
    }
    if (recipe.sorties === 0) continue;
    fly(abovePad);
    fly(pad);
    last().pad = true;
    wait(limits.turnaround + 60 * random());
  }
  if (recipe.sorties === 0) fly(start, 5);
  const period = last().t;
  const ways = recipe.sorties === 0 && { approach: [pad, abovePad, start], retreat: [start, abovePad, pad] };
  return { period, offset: period * random(), track, returnAltitude: 70, ...ways };
}

export function buildPlan(given: Partial<Recipe> = {}): Plan {
  const recipe = { ...USUAL, ...given };
  const endurance = recipe.sorties > 0 ? 3600 : null;
  const site = {
    clearance: 5,
    minAltitude: 5,
    maxAltitude: 120,
    turnaround: 180,
    separation: 5,
    timingMargin: 15,
  };
  const outline = [-10, 10, 10, -10].map((x, corner) => [x, corner < 2 ? -6 : 6]);
  const plan = planSchema.parse({
    format: 'skyrounds-plan',
    version: 1,
    modelToLocal: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1],
    model: { name: 'hall.obj', triangles: 12, outline, top: 7 },
    georeference: recipe.site,
    aircraft: 'mavic-3e',
    camera: { horizontalFov: 70.3, verticalFov: 55.7, imageWidth: 5280, imageHeight: 3956 },
    limits: { ...LIMITS, ...site, endurance, ...recipe.limits },
    viewpoints: [],
    drones: [],
  });
  for (let index = 0; index < recipe.drones; index++) plan.drones.push(buildDrone(plan, recipe, index));
  plan.shift = { length: 3 * Math.max(...plan.drones.map(({ period }) => period)), chargeTime: 3600 };
  return plan;
}

/** Exports a plan as though it had passed the verifier, which has tests of its own. */
export function exported(plan: Plan, formats: ExportFormat[], name?: string): Exported {
  const checks = [{ name: 'Clearance', faults: [], detail: 'nearest approach 5.4 m, limit 5 m' }];
  const achievedLatency = plan.viewpoints.map(() => 600);
  return exportPlan(plan, formats, { name, verification: { passed: true, checks, achievedLatency } });
}

export function textOf({ files }: Exported, ending: string): string {
  const content = files.find(({ path }) => path.endsWith(ending))?.content;
  if (typeof content !== 'string') throw new Error(`No text file ends in ${ending}.`);
  return content;
}

/** What a call throws, so that a test can look at its fields. */
export function thrownBy(call: () => unknown): unknown {
  try {
    call();
  } catch (error) {
    return error;
  }
  return undefined;
}
