import { comparisonsFeature } from '../features/comparisons/feature.ts';
import { editingFeature } from '../features/editing/feature.ts';
import { exportFeature } from '../features/export/feature.ts';
import { fleetFeature } from '../features/fleet/feature.ts';
import { freshnessFeature } from '../features/freshness/feature.ts';
import { groundFeature } from '../features/ground/feature.ts';
import { heatMapFeature } from '../features/heat-map/feature.ts';
import { lostDroneFeature } from '../features/lost-drone/feature.ts';
import { mapFeature } from '../features/map/feature.ts';
import { modelFeature } from '../features/model/feature.ts';
import { planningFeature } from '../features/planning/feature.ts';
import { playbackFeature } from '../features/playback/feature.ts';
import { preferencesFeature } from '../features/preferences/feature.ts';
import { projectFeature } from '../features/project/feature.ts';
import { reviewFeature } from '../features/review/feature.ts';
import { siteFeature } from '../features/site/feature.ts';
import { viewsFeature } from '../features/views/feature.ts';
import { volumesFeature } from '../features/volumes/feature.ts';
import type { Feature } from '../ui/feature.ts';

/** Every feature of the app. Steps, tabs, layers and legends appear in this order. */
export const FEATURES: Feature[] = [
  projectFeature,
  editingFeature,
  preferencesFeature,
  planningFeature,
  playbackFeature,
  groundFeature,
  mapFeature,
  modelFeature,
  heatMapFeature,
  siteFeature,
  viewsFeature,
  volumesFeature,
  freshnessFeature,
  fleetFeature,
  comparisonsFeature,
  lostDroneFeature,
  exportFeature,
  reviewFeature,
];
