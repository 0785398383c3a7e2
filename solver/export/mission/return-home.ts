// A mission ends by landing on its own checked route. Only a failsafe or the pilot sends an aircraft straight home.
import type { Plan } from '../../plan/plan.ts';
import { padOf } from '../footprints.ts';
import { rounded } from '../wording.ts';

/** Whole metres above the drone's pad, or undefined when no straight way home was checked. */
export function returnHeight(plan: Plan, drone: number): number | undefined {
  const { returnAltitude } = plan.drones[drone];
  const pad = padOf(plan.drones[drone]);
  if (returnAltitude === undefined || !pad || plan.limits.underOverhangs) return undefined;
  return Math.ceil(returnAltitude - pad[2] - 1e-6);
}

export function returnCautions(plan: Plan): string[] {
  const { maxAltitude, underOverhangs } = plan.limits;
  const instead = 'Set every failsafe to continue the mission or to hover, and be ready to fly back by hand.';
  if (underOverhangs) {
    return [`Return-to-home is NOT SAFE: the routes pass under overhangs, and it climbs first. ${instead}`];
  }
  return plan.drones.flatMap(({ returnAltitude }, drone) => {
    if (returnAltitude === undefined) {
      return `Return-to-home is NOT SAFE for drone ${drone + 1}: no height is known to clear the site. ${instead}`;
    }
    if (maxAltitude === null || returnAltitude <= maxAltitude) return [];
    const excessM = rounded(returnAltitude - maxAltitude, 1);
    return (
      `Drone ${drone + 1} must climb ${excessM} m above the ceiling to return home in a straight line, ` +
      `and an aircraft that is held to the ceiling will not clear the site. Without leave for that ` +
      `height: ${instead}`
    );
  });
}
