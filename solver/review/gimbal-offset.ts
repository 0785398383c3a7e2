// A gimbal's yaw may read wrong by one angle for a whole flight, while the camera looks along the nose.
import { turnDegrees } from '../aircraft/flight-time.ts';
import type { RecordedPhoto } from './recording.ts';
import { usualTurn } from './statistics.ts';

/** A smaller offset does no harm, and a larger or a changing one is a gimbal that really pans. */
const OFFSET_DEGREES = { least: 3, most: 45, spread: 5 };
const FEWEST_PHOTOS = 3;

type Headings = Pick<RecordedPhoto, 'heading' | 'aircraftHeading'> & { planned?: number };

/** What to take off the gimbal's headings. `planned` is that of the viewpoint at the photo's place, if there is one. */
export function gimbalOffset(photos: readonly Headings[]): number {
  const turnsFrom = (reference: 'aircraftHeading' | 'planned'): number[] =>
    photos.map((photo) => turnDegrees(photo[reference] ?? NaN, photo.heading ?? NaN)).filter(Number.isFinite);
  const [fromNose, fromPlan] = [turnsFrom('aircraftHeading'), turnsFrom('planned')];
  const turns = fromNose.length > 0 ? fromNose : fromPlan;
  if (turns.length < FEWEST_PHOTOS) return 0;

  const { degrees, spread } = usualTurn(turns);
  const isSteady =
    spread <= OFFSET_DEGREES.spread &&
    Math.abs(degrees) >= OFFSET_DEGREES.least &&
    Math.abs(degrees) <= OFFSET_DEGREES.most;
  // A gimbal that agrees with the plan was turned there, and it is the nose that points elsewhere.
  const planned = usualTurn(fromPlan).degrees;
  return isSteady && !(Math.abs(planned) < Math.abs(planned - degrees)) ? degrees : 0;
}
