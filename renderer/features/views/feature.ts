import { IconCamera } from '@tabler/icons-react';
import type { Feature } from '../../ui/feature.ts';
import { formatCount } from '../../ui/quantity.ts';
import { resultState } from '../../ui/step-status.ts';
import { nextViewpointCommand, previewViewsCommand, previousViewpointCommand } from './commands.ts';
import { ConeLegend } from './cone-legend.tsx';
import { viewpointAt } from './pick-viewpoint.ts';
import { ViewpointCones, VIEWPOINTS_LAYER } from './viewpoint-cones.tsx';
import { ViewpointHandles } from './viewpoint-handles.tsx';
import { ViewpointInspector } from './viewpoint-inspector.tsx';
import { ViewpointTable } from './viewpoint-table.tsx';
import { ViewsStep } from './views-step.tsx';

export const viewsFeature: Feature = {
  commands: [previewViewsCommand, nextViewpointCommand, previousViewpointCommand],
  step: {
    id: 'views',
    title: 'Views',
    purpose: 'Say how good the photos must be. The viewpoints follow from it.',
    icon: IconCamera,
    Panel: ViewsStep,
    status({ views, planned }, settings) {
      const viewpoints = views?.result.viewpoints ?? planned?.result.plan.viewpoints;
      return {
        state: resultState(views ?? planned, settings, 'views'),
        summary: viewpoints ? formatCount(viewpoints.length) : '',
      };
    },
  },
  tabs: [{ id: 'viewpoints', title: 'Viewpoints', Content: ViewpointTable }],
  Inspector: ViewpointInspector,
  layers: [VIEWPOINTS_LAYER],
  SceneLayer: ViewpointCones,
  SceneLabels: ViewpointHandles,
  SceneLegend: ConeLegend,
  pick: viewpointAt,
};
