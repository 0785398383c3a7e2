import { IconMap2 } from '@tabler/icons-react';
import { MARKS_LAYER } from '../../state/workspace.ts';
import type { Feature } from '../../ui/feature.ts';
import { FenceLayer } from './fence-layer.tsx';
import { SiteLabels } from './site-labels.tsx';
import { SiteStep } from './site-step.tsx';

export const siteFeature: Feature = {
  step: {
    id: 'site',
    title: 'Site',
    purpose: 'Say where the building is, and where drones may fly.',
    icon: IconMap2,
    Panel: SiteStep,
    status: ({ placement }) =>
      placement?.georeference
        ? { state: 'done', summary: 'placed' }
        : { state: 'to do', summary: 'not placed' },
  },
  layers: [MARKS_LAYER],
  SceneLayer: FenceLayer,
  SceneLabels: SiteLabels,
};
