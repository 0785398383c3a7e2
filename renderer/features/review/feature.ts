import { IconPhotoCheck } from '@tabler/icons-react';
import { REVIEW_STEP } from '../../state/review.ts';
import type { Feature } from '../../ui/feature.ts';
import { takeDrop } from './actions.ts';
import { FlownLayer, FlownLegend } from './flown-layer.tsx';
import { ReviewFacts } from './review-facts.tsx';
import { ReviewStep } from './review-step.tsx';

export const reviewFeature: Feature = {
  step: {
    id: REVIEW_STEP,
    title: 'Review',
    purpose: 'After the flight: see what was really shot, and plan the gaps before you leave.',
    icon: IconPhotoCheck,
    Panel: ReviewStep,
    status: ({ flown }) => (flown ? { state: 'done', summary: 'flown' } : { state: 'to do', summary: '' }),
  },
  Inspector: ReviewFacts,
  SceneLayer: FlownLayer,
  SceneLegend: FlownLegend,
  takeDrop,
};
