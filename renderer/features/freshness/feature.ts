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
  const limits = ({ once, minLatency, meanLatency, maxLatency }: Settings): Settings => ({
    once,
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
    purpose: 'Say how often the photos are needed.',
    icon: IconClockHour4,
    Panel: FreshnessStep,
    status(planning, settings, units) {
      const shortest = formatMeasure(settings.minLatency ?? FIELDS.minLatency.default, 's', units);
      return { state: freshnessState(planning, settings), summary: settings.once ? 'once' : shortest };
    },
  },
};
