import type { Remote } from 'comlink';
import { describeFailure, isCancellation } from '../../solver/failure.ts';
import type { Engine } from '../engine/engine.ts';
import type { EngineApi } from '../engine/engine.worker.ts';
import { usePlanning, useProgress, type JobKind } from './planning.ts';
import { hasProject, useProject } from './project.ts';
import { showSetting } from './workspace.ts';

let running: { engine: Engine; ended: Promise<unknown> } | undefined;

export async function cancelJob(): Promise<void> {
  while (running) await running.engine.cancel(running.ended);
}

/** Ends the search for better flights, and lets the plan go on with the best so far. */
export function finishSearchEarly(): void {
  // If the engine has gone, the job itself reports it.
  running?.engine.call((engine) => engine.finishEarly()).catch(() => undefined);
}

/** Runs one long job at a time. Resolves to undefined when it failed or was cancelled; earlier results then stay. */
export async function runJob<Result>(
  kind: JobKind,
  work: (engine: Remote<EngineApi>) => Promise<Result>,
): Promise<Result | undefined> {
  do await cancelJob();
  while (running);
  const { project } = useProject.getState();
  if (!project) return undefined;
  const isStillOpen = (): boolean => useProject.getState().project?.id === project?.id;

  useProgress.setState({ stage: 'model', fraction: 0 }, true);
  usePlanning.setState({ job: kind, failure: undefined });
  const ended = project.engine
    .call(work)
    .catch((error: unknown) => {
      if (!isStillOpen() || isCancellation(error)) return undefined;
      const failure = describeFailure(error);
      usePlanning.setState({ failure });
      showSetting(failure.setting);
      return undefined;
    })
    .finally(() => {
      running = undefined;
      usePlanning.setState({ job: undefined, isImproving: false });
    });
  running = { engine: project.engine, ended };
  const result = await ended;
  return isStillOpen() ? result : undefined;
}

export const canStartJob = (): boolean => hasProject() && usePlanning.getState().job === undefined;
