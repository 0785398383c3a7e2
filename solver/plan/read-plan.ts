import { InputError } from '../errors.ts';
import { PLAN_FORMAT, MOVING_PLAN_VERSION, planSchema, type Plan } from './plan.ts';

const PLAN_AGAIN = 'Restore the file, or plan again.';

const FIRST_RELEASE_TIMES =
  'This plan was made by the first release, whose times are too short: sorties take up to two thirds longer. ' +
  'Batteries may run out, latencies are missed, and drones that are kept apart by timing may meet. Plan again.';

/** What a plan's age calls for, beyond the warnings that it carries. */
export function ageWarnings({ limits }: Plan): string[] {
  return limits.jerk === undefined ? [FIRST_RELEASE_TIMES] : [];
}

/** All that the operator should know before flying a plan. */
export function warningsOf(plan: Plan): string[] {
  return [...ageWarnings(plan), ...plan.warnings];
}

/** Checks a plan file's form. Whether its flying is safe is for the verifier to say. */
export function parsePlan(json: unknown): Plan {
  const { format, version } = (json ?? {}) as { format?: unknown; version?: unknown };
  if (format !== PLAN_FORMAT) {
    throw new InputError('This is not a Skyrounds plan.', 'Give the plan.json that "skyrounds plan" wrote.');
  }
  if (typeof version === 'number' && version > MOVING_PLAN_VERSION) {
    const cause = `The plan is in format version ${version}, and this Skyrounds reads up to version ${MOVING_PLAN_VERSION}.`;
    throw new InputError(cause, 'Update Skyrounds.');
  }

  const result = planSchema.safeParse(json);
  if (!result.success) {
    const [{ path, message }] = result.error.issues;
    throw new InputError(`The plan is damaged at ${path.join('.')}: ${message}.`, PLAN_AGAIN);
  }
  const { drones, viewpoints } = result.data;
  for (const [drone, { track }] of drones.entries()) {
    const point = track.findIndex(({ photo }) => photo !== undefined && photo >= viewpoints.length);
    if (point < 0) continue;
    const cause = `there is no viewpoint ${track[point].photo}`;
    throw new InputError(
      `The plan is damaged at drones.${drone}.track.${point}.photo: ${cause}.`,
      PLAN_AGAIN,
    );
  }
  return result.data;
}
