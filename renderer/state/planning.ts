import { create } from 'zustand';
import type { Failure } from '../../solver/failure.ts';
import type { Placement } from '../../solver/model/types.ts';
import type { Progress } from '../../solver/parallel/work.ts';
import type { AlgorithmResult, FleetPoint, ViewsResult } from '../../solver/pipeline/results.ts';
import type { ProjectWork } from '../../solver/project/project-file.ts';
import type { Settings } from '../../solver/settings/settings.ts';
import type { TimedPlan } from '../engine/engine.worker.ts';

/** A result, with the settings that made it. */
export interface MadeWith<Result> {
  result: Result;
  settings: Settings;
}

export type JobKind =
  'reshape' | 'views' | 'plan' | 'restore' | 'fleet-curve' | 'comparison' | 'review' | 'gaps';

export interface Planning {
  placement?: Placement;
  /** The settings that gave `placement`. */
  placedWith?: Settings;
  /** A preview of the viewpoints, made since the last plan. */
  views?: MadeWith<ViewsResult> & { frame: number[] };
  planned?: MadeWith<TimedPlan>;
  /** What a save writes. It is there before a stored plan has been checked again, and if that is cancelled. */
  storedPlan?: ProjectWork['planned'];
  /** The flights that were reviewed, which a save writes too. */
  flown?: ProjectWork['flown'];
  fleetCurve?: MadeWith<FleetPoint[]>;
  comparison?: MadeWith<AlgorithmResult[]>;
  job?: JobKind;
  /** Set while the plan that is shown is a first one, which the running job will replace. */
  isImproving?: boolean;
  /** Why the last job or placement failed. A change of settings clears it. */
  failure?: Failure;
}

export const usePlanning = create<Planning>(() => ({}));

/** Apart from the rest, because it changes several times a second. */
export const useProgress = create<Progress>(() => ({ stage: 'model', fraction: 0 }));
