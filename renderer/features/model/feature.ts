import { IconBuildingBank } from '@tabler/icons-react';
import type { Feature } from '../../ui/feature.ts';
import { formatMeasure } from '../../ui/quantity.ts';
import { SOLID_LAYER, TEXTURES_LAYER } from './building.tsx';
import { ModelLayer } from './model-layer.tsx';
import { ModelStep } from './model-step.tsx';

export const modelFeature: Feature = {
  step: {
    id: 'model',
    title: 'Model',
    purpose: 'Check that it stands upright at its real size, and say which part to photograph.',
    icon: IconBuildingBank,
    Panel: ModelStep,
    status({ placement }, _settings, units) {
      const heightM = placement ? placement.bounds.max[2] - placement.bounds.min[2] : 0;
      return { state: 'done', summary: formatMeasure(heightM, 'm', units) };
    },
  },
  layers: [SOLID_LAYER, TEXTURES_LAYER],
  SceneLayer: ModelLayer,
};
