import type { Feature } from '../../ui/feature.ts';
import { GRID_LAYER, GroundLayer } from './ground.tsx';

export const groundFeature: Feature = {
  layers: [GRID_LAYER],
  SceneLayer: GroundLayer,
};
