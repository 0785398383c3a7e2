import { MAP_LAYER } from '../../state/map.ts';
import type { Feature } from '../../ui/feature.ts';
import { MapLayer, SceneMapCredit, SceneMapNotice } from './map-layer.tsx';

export const mapFeature: Feature = {
  layers: [MAP_LAYER],
  SceneLayer: MapLayer,
  SceneCredit: SceneMapCredit,
  SceneNotices: SceneMapNotice,
};
