// A survey: each viewpoint once, finished as soon as the fleet can.
import { solveSurvey } from '../routing/survey/solve-survey.ts';
import type { RoutingProblem } from '../routing/types.ts';
import { counted } from '../text/counted.ts';
import { LAUNCH_COST_SECONDS, type FleetLoops, type FleetTask } from './fleet-task.ts';
import type { Pad } from './launch-site.ts';
import { loopFromWalk, loopOf, type Loop } from './loop.ts';
import type { Network } from './network.ts';
import { checkEndurance, isWithinEndurance, routingProblem } from './routing-problem.ts';
import { endOfSearch } from './search-budget.ts';
import { balanceSectors, clustersFor } from './sectors/balance.ts';
import { secondsPerVisit } from './workload.ts';

/** Drones that finish within this factor of their mean time are not shared out again. */
const EVEN = 1.015;

function surveyProblem(
  { latency, settings }: FleetTask,
  network: Network,
  pads: readonly Pad[],
): RoutingProblem {
  // A survey lands at its end even with no battery limit.
  return routingProblem(network, latency, { ...settings, endurance: settings.endurance ?? Infinity }, pads);
}

async function surveyLoops(
  { settings, work, budget }: FleetTask,
  { network, pads, problem }: { network: Network; pads: readonly Pad[]; problem: RoutingProblem },
  timeShare: number,
  onProgress?: (fraction: number) => void,
): Promise<Loop[]> {
  const sortiesByDrone = await solveSurvey(problem, {
    robots: pads.length,
    seed: settings.seed,
    launchCost: LAUNCH_COST_SECONDS,
    timeLimitSeconds: budget.secondsFor(timeShare),
    signal: endOfSearch(work),
    onProgress,
  });
  const depot = problem.size - 1;
  return sortiesByDrone
    .filter((sorties) => sorties.length > 0)
    .map((sorties, drone) => {
      const stops = sorties.flatMap((sortie) => [depot, ...sortie]);
      const holds = stops.map((stop) => (stop === depot ? settings.turnaround : 0));
      const { pad, visits } = loopFromWalk({ stops, holds, offset: 0 }, problem, network, pads[drone]);
      // No sortie of a survey waits for its time.
      return loopOf(
        pad,
        visits.map((visit) => ({ ...visit, wait: 0 })),
        0,
      );
    });
}

function fromMainSite(task: FleetTask, drones: number): Promise<Loop[]> {
  const { network, mainSite } = task.area;
  const pads = mainSite?.pads(drones) ?? [];
  const problem = surveyProblem(task, network, pads);
  checkEndurance(problem);
  return surveyLoops(task, { network, pads, problem }, 1, (fraction) =>
    task.work.onProgress?.({ stage: 'routing', fraction }),
  );
}

async function inSectors(task: FleetTask, mostDrones: number): Promise<Loop[] | undefined> {
  const clusters = clustersFor(task);
  for (let drones = Math.min(mostDrones, clusters.length); drones > 1; drones--) {
    const found = await balanceSectors(task, clusters, drones, {
      weights: secondsPerVisit(task.area.network),
      async route({ network, pad }, timeShare) {
        const pads = pad ? [pad] : [];
        const problem = surveyProblem(task, network, pads);
        if (!isWithinEndurance(problem)) return undefined;
        const [loop] = await surveyLoops(task, { network, pads, problem }, timeShare);
        return { loop, load: loop.period - task.settings.turnaround };
      },
      isSettled: ({ worstLoad, meanLoad }) => worstLoad < EVEN * meanLoad,
    });
    if (found) return found.routed.map(({ loop }) => loop);
  }
  return undefined;
}

/** Several drones are always kept apart by distance: a job that is flown once has no step to keep. */
export async function planSurvey(task: FleetTask): Promise<FleetLoops> {
  const { drones = 1, separation } = task.settings;
  const apart = separation === null ? undefined : await inSectors(task, drones);
  const loops = apart ?? (await fromMainSite(task, separation === null ? drones : 1));
  const cause =
    separation === null
      ? 'no more would finish sooner'
      : `no way was found to keep more ${separation} m apart`;
  const warnings =
    loops.length < drones
      ? [`The survey uses ${counted(loops.length, 'drone')} of the ${drones}: ${cause}.`]
      : [];
  return { loops, separatedBy: apart ? 'distance' : null, addedForSeparation: 0, warnings };
}
