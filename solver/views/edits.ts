import type { Optics } from '../aircraft/optics.ts';
import { distance, modulo } from '../geometry/vector.ts';
import type { UnservedViewpoint } from '../plan/plan.ts';
import type { Pose, ViewpointEdit } from '../settings/site.ts';
import type { Airspace } from '../site/airspace.ts';

export interface EditedPose extends Pose {
  /** The index of the edit that placed it. */
  edit?: number;
}

/** After replanning with other settings, an edit still replaces the nearest viewpoint within this many stand-offs. */
const MATCH_IN_STANDOFFS = 0.15;

function objectionTo({ position, pitch }: Pose, airspace: Airspace, { camera }: Optics): string | undefined {
  if (!airspace.permits(position)) return `It is ${airspace.whyForbidden(position)}.`;
  if (pitch >= camera.minPitch && pitch <= camera.maxPitch) return undefined;
  return `Its pitch of ${pitch}° is outside the gimbal's range, ${camera.minPitch}° to ${camera.maxPitch}°.`;
}

export function applyEdits(
  generated: readonly Pose[],
  edits: readonly ViewpointEdit[],
  airspace: Airspace,
  optics: Optics,
): { poses: EditedPose[]; unserved: UnservedViewpoint[] } {
  const kept = new Set(generated);
  const added: EditedPose[] = [];
  const unserved: UnservedViewpoint[] = [];
  for (const [edit, { replaces, pose }] of edits.entries()) {
    if (replaces) {
      const away = ({ position }: Pose): number => distance(position, replaces);
      const near = [...kept].filter((other) => away(other) <= MATCH_IN_STANDOFFS * optics.standoffM);
      kept.delete(near.sort((a, b) => away(a) - away(b))[0]);
    }
    if (!pose) continue;
    const placed = { ...pose, heading: modulo(pose.heading, 360), edit };
    const reason = objectionTo(pose, airspace, optics);
    if (reason) unserved.push({ ...placed, reason });
    else added.push(placed);
  }
  return { poses: [...kept, ...added], unserved };
}
