import { LOST_DRONE_TAB } from '../../state/lost-drone.ts';
import type { Feature } from '../../ui/feature.ts';
import { LostDrone } from './lost-drone.tsx';

export const lostDroneFeature: Feature = {
  tabs: [{ id: LOST_DRONE_TAB, title: 'Lost drone', Content: LostDrone, needsLatencies: true }],
};
