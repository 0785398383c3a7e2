import { IconDrone } from '@tabler/icons-react';
import type { Feature } from '../../ui/feature.ts';
import { formatCount } from '../../ui/quantity.ts';
import { resultState } from '../../ui/step-status.ts';
import { DroneLabels } from './drone-labels.tsx';
import { DRONES_LAYER, DronesLayer, ROUTES_LAYER } from './drones-layer.tsx';
import { FleetStep } from './fleet-step.tsx';
import { LaunchTimetable } from './launch-timetable.tsx';
import { PlanSummary } from './plan-summary.tsx';
import { RouteControls } from './route-controls.tsx';
import { SpeedLegend } from './speed-colours.tsx';

export const fleetFeature: Feature = {
  step: {
    id: 'fleet',
    title: 'Fleet',
    purpose: 'Choose the aircraft. Plan then finds the fewest drones and the least flying.',
    icon: IconDrone,
    Panel: FleetStep,
    status: ({ planned }, settings) => ({
      state: resultState(planned, settings, 'verify'),
      summary: planned ? formatCount(planned.result.plan.drones.length, 'drone') : '',
    }),
  },
  tabs: [{ id: 'timetable', title: 'Timetable', Content: LaunchTimetable }],
  PlanPanel: PlanSummary,
  layers: [ROUTES_LAYER, DRONES_LAYER],
  SceneLayer: DronesLayer,
  SceneLabels: DroneLabels,
  SceneLegend: SpeedLegend,
  SceneControls: RouteControls,
};
