import { IconClockHour4 } from '@tabler/icons-react';
import { FIELDS, type Settings } from '../../../solver/settings/settings.ts';
import type { Planning } from '../../state/planning.ts';
import type { Feature, StepStatus } from '../../ui/feature.ts';
import { formatMeasure } from '../../ui/quantity.ts';
import { resultState } from '../../ui/step-status.ts';
import { FreshnessStep } from './freshness-step.tsx';

/** Latencies follow from the views and this step's own settings. A change of fleet leaves them as they are. */
function freshnessState({ views, planned }: Planning, settings: Settings): StepStatus['state'] {
  const made = views ?? planned;
  const limits = ({ minLatency, meanLatency, maxLatency }: Settings): Settings => ({
    minLatency,
    meanLatency,
    maxLatency,
  });
  const state = resultState(made, settings, 'views');
  return made && state === 'done'
    ? resultState({ settings: limits(made.settings) }, limits(settings), 'verify')
    : state;
}

export const freshnessFeature: Feature = {
  step: {
    id: 'freshness',
    title: 'Freshness',
    purpose:
      'Say how old a photo may get. That limit is its latency: the more a view shows, the shorter it is.',
    icon: IconClockHour4,
    Panel: FreshnessStep,
    status: (planning, settings, units) => ({
      state: freshnessState(planning, settings),
      summary: formatMeasure(settings.minLatency ?? FIELDS.minLatency.default, 's', units),
    }),
  },
};
