import type { MeshBVH } from 'three-mesh-bvh';
import type { Plan } from '../plan/plan.ts';
import { sealOf } from '../plan/seal.ts';
import { checkFence, checkHeights, checkKeepOuts } from './boundaries.ts';
import type { Check, Pausing, Verification } from './check.ts';
import { checkGround } from './ground.ts';
import { checkMoving } from './moving.ts';
import { checkObstacles } from './obstacles.ts';
import {
  achievedLatencies,
  checkBattery,
  checkLatencies,
  checkPhotos,
  checkSurvey,
  checkTracks,
} from './schedule.ts';
import { checkSeparation } from './separation.ts';
import { checkSpeeds } from './speeds.ts';
import { sweptByLegs, sweptByWaysHome } from './swept.ts';

function checkSeal(plan: Plan): Check {
  const fault =
    plan.seal === undefined
      ? 'The plan has no record of a check against its model.'
      : 'The routes have changed since they were checked against the model.';
  const faults = plan.seal === sealOf(plan) ? [] : [fault];
  return {
    name: 'Clearance and open sky',
    faults,
    detail: 'the routes are the ones that were checked against the model',
  };
}

/**
 * Checks every limit of a plan from its tracks. `model` is the mesh in the plan's local frame. Without it, the
 * plan's seal must show that its routes have not changed since they were checked against it.
 */
export function verifyPlan(plan: Plan, model: MeshBVH | undefined): Verification {
  const steps = verifying(plan, model);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** `verifyPlan`, for a caller that must stay responsive. */
export async function verifyPaced(
  plan: Plan,
  model: MeshBVH,
  pace: () => Promise<void> | undefined,
): Promise<Verification> {
  const steps = verifying(plan, model);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    await pace();
  }
}

function* verifying(plan: Plan, model: MeshBVH | undefined): Pausing<Verification> {
  const achievedLatency = achievedLatencies(plan);
  const swept = [...sweptByLegs(plan), ...sweptByWaysHome(plan)];
  const checks = [
    checkTracks(plan),
    checkLatencies(plan, achievedLatency),
    ...(plan.once ? [checkSurvey(plan)] : []),
    checkPhotos(plan),
    checkSpeeds(plan),
    ...checkMoving(plan),
    checkHeights(plan),
    ...(plan.ground ? [checkGround(plan, plan.ground)] : []),
    ...(model ? yield* checkObstacles(plan, swept, model) : [checkSeal(plan)]),
    checkKeepOuts(plan, swept),
    checkFence(plan, swept),
    checkBattery(plan),
    checkSeparation(plan),
  ];
  return { passed: checks.every((check) => check.faults.length === 0), checks, achievedLatency };
}
