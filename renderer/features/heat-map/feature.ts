import type { Feature } from '../../ui/feature.ts';
import { HeatMapLayer } from './heat-map-layer.tsx';
import { HeatMapLegend } from './heat-map-legend.tsx';
import { SurfaceModeSelect } from './surface-mode-select.tsx';

export const heatMapFeature: Feature = {
  SceneLayer: HeatMapLayer,
  SceneControls: SurfaceModeSelect,
  SceneLegend: HeatMapLegend,
};
