// The gimbal's pitch by the mission that a .BIN lists. It aims photos that are of no viewpoint, such as another plan's.
import { distance, type Vec3 } from '../../geometry/vector.ts';
import { earthCentred } from '../../georef/tangent-plane.ts';
import { leastBy } from '../statistics.ts';
import type { DataflashRecord } from './dataflash-records.ts';

const WAYPOINT = 16;
/** DO_MOUNT_CONTROL and DO_GIMBAL_MANAGER_PITCHYAW both have the pitch first. */
const PITCH_COMMANDS = [205, 1000];
const TRIGGER_COMMANDS = [203, 2000];
const AT_WAYPOINT_M = 1.5;

function placeOf({ Lat = NaN, Lng = NaN }: DataflashRecord, height = NaN): Vec3 {
  return earthCentred({ latitude: Lat, longitude: Lng }, height);
}

/** Gives the pitch for a photo's record, if a trigger of the mission follows a waypoint there. */
export function missionPitches(
  commands: readonly DataflashRecord[],
): (photo: DataflashRecord) => number | undefined {
  // Items are logged again as they start.
  const items = [...new Map(commands.map((item) => [item.CNum ?? 0, item]))].sort(([a], [b]) => a - b);
  const triggers: { place: Vec3; pitch: number }[] = [];
  let place: Vec3 | undefined;
  let pitch: number | undefined;
  for (const [, item] of items) {
    const { CId = 0 } = item;
    if (CId === WAYPOINT) place = placeOf(item, item.Alt);
    if (PITCH_COMMANDS.includes(CId)) pitch = item.Prm1;
    if (!TRIGGER_COMMANDS.includes(CId) || !place || pitch === undefined) continue;
    triggers.push({ place, pitch });
    // A further trigger fires somewhere along the next leg.
    place = undefined;
  }
  return (photo) => {
    const taken = placeOf(photo, photo.RelAlt);
    const nearest = leastBy(triggers, (trigger) => distance(trigger.place, taken));
    return nearest && distance(nearest.place, taken) <= AT_WAYPOINT_M ? nearest.pitch : undefined;
  };
}
