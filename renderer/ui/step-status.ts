import type { Failure } from '../../solver/failure.ts';
import type { Stage } from '../../solver/parallel/work.ts';
import type { Step } from '../../solver/settings/field.ts';
import { FIELDS, type Settings } from '../../solver/settings/settings.ts';
import { holdsThrough, planStatus } from '../state/plan-status.ts';
import type { Planning } from '../state/planning.ts';
import { isSettingName, type WorkStep } from '../state/workspace.ts';
import { formatCount, formatMeasure, type UnitSystem } from './quantity.ts';

export interface StepState {
  state: 'to do' | 'done' | 'outdated' | 'needs attention';
  /** A few words on where it stands. */
  summary: string;
}

type Results = Pick<Planning, 'placement' | 'views' | 'planned'>;

function resultState(
  made: { settings: Settings } | undefined,
  settings: Settings,
  stage: Stage,
): StepState['state'] {
  if (!made) return 'to do';
  return holdsThrough(made, settings, stage) ? 'done' : 'outdated';
}

/** Latencies follow from the views and this step's own settings. A change of fleet leaves them as they are. */
function freshnessState({ views, planned }: Results, settings: Settings): StepState['state'] {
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

export function stepStates(
  results: Results,
  settings: Settings,
  failure: Failure | undefined,
  units: UnitSystem,
): Record<WorkStep, StepState> {
  const { placement, views, planned } = results;
  const plan = planned?.result.plan;
  const viewpoints = views?.result.viewpoints ?? plan?.viewpoints;
  const heightM = placement ? placement.bounds.max[2] - placement.bounds.min[2] : 0;
  const status = planStatus(planned, settings);
  const exportStates = {
    none: 'to do',
    outdated: 'outdated',
    failed: 'needs attention',
    ready: 'done',
  } as const;

  const states: Record<WorkStep, StepState> = {
    model: { state: 'done', summary: formatMeasure(heightM, 'm', units) },
    site: placement?.georeference
      ? { state: 'done', summary: 'placed' }
      : { state: 'to do', summary: 'not placed' },
    views: {
      state: resultState(views ?? planned, settings, 'views'),
      summary: viewpoints ? formatCount(viewpoints.length) : '',
    },
    freshness: {
      state: freshnessState(results, settings),
      summary: formatMeasure(settings.minLatency ?? FIELDS.minLatency.default, 's', units),
    },
    fleet: {
      state: resultState(planned, settings, 'verify'),
      summary: plan ? formatCount(plan.drones.length, 'drone') : '',
    },
    export:
      status === 'ready' && !placement?.georeference
        ? { state: 'to do', summary: 'not placed' }
        : { state: exportStates[status], summary: status === 'ready' ? 'ready' : '' },
  };
  const troubled: Step | undefined = isSettingName(failure?.setting)
    ? FIELDS[failure.setting].step
    : undefined;
  if (troubled) states[troubled] = { state: 'needs attention', summary: 'check' };
  return states;
}
