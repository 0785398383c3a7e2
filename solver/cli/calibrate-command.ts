import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { dynamicsOfLimits } from '../aircraft/flight-time.ts';
import type { LogFit } from '../aircraft/log-fit.ts';
import { fitToStopwatch, type StopwatchFit } from '../aircraft/stopwatch.ts';
import { InputError } from '../errors.ts';
import { writeFilesWhole } from '../node/files.ts';
import { aircraftOfPlan } from '../pipeline/plan-settings.ts';
import type { Plan } from '../plan/plan.ts';
import { sortiesOf } from '../plan/track.ts';
import { isProjectName } from '../project/project-file.ts';
import { flightsOf, skippedLines } from '../review/flights.ts';
import { fitToFlights } from '../review/flown-moves.ts';
import { formatDuration, parseDuration } from '../settings/duration.ts';
import { ownAircraftText } from '../settings/own-aircraft.ts';
import { flagOf, type SettingName } from '../settings/settings.ts';
import { counted } from '../text/counted.ts';
import { excerpt } from '../text/decode.ts';
import { isPresetFile, readFlownFiles, readPlanFile, readPresetFile } from './inputs.ts';

interface CalibrateOptions {
  flown?: string;
  drone: string;
  sortie: string;
  save?: string;
  json?: boolean;
}

function chosen<Item>(items: readonly Item[], text: string, what: string): Item {
  const item = /^\d+$/.test(text) ? items[Number(text) - 1] : undefined;
  if (item !== undefined) return item;
  const remedy = items.length > 0 ? `Give --${what} 1 to ${items.length}.` : 'Plan again with an endurance.';
  throw new InputError(`The plan has no ${what} ${excerpt(text)}.`, remedy);
}

function byStopwatch(
  { drones, limits }: Plan,
  flown: string,
  options: CalibrateOptions,
): { fit: StopwatchFit; found: string } {
  const seconds = parseDuration(flown);
  if (seconds === undefined)
    throw new InputError(`Cannot read "${excerpt(flown)}".`, 'Give --flown a time such as 754s or 12:34.');
  const sortie = chosen(sortiesOf(chosen(drones, options.drone, 'drone')), options.sortie, 'sortie');
  const fit = fitToStopwatch(sortie, dynamicsOfLimits(limits), seconds);
  return {
    fit,
    found: `The sortie was expected to take ${formatDuration(fit.expectedSeconds)} in still air, and took ${formatDuration(seconds)}.`,
  };
}

async function byLogs(
  plan: Plan,
  planPath: string,
  paths: string[],
): Promise<{ fit: LogFit; found: string }> {
  const { flights, skipped } = flightsOf(plan, await readFlownFiles(paths, planPath));
  for (const line of skippedLines(skipped)) console.error(`Skipped: ${line}`);
  const fit = fitToFlights(plan, flights);
  const [flown, expected, fitted] = [fit.flownSeconds, fit.expectedSeconds, fit.fittedSeconds].map(
    (seconds) => `${seconds.toFixed(0)} s`,
  );
  return {
    fit,
    found: `${counted(fit.moves, 'move')} took ${flown}. The plan's settings give ${expected}, and the fitted ones ${fitted}.`,
  };
}

/** It may replace an earlier preset, but never a plan or a log that is named by mistake. */
async function checkPresetPath(path: string): Promise<void> {
  if (!isPresetFile(path))
    throw new InputError(
      `A preset cannot be named ${excerpt(path)}.`,
      'Give --save a name that ends in .json.',
    );
  if (existsSync(path)) await readPresetFile(path);
}

export function addCalibrateCommand(program: Command): void {
  program
    .command('calibrate')
    .description("fit the aircraft's timing to its flight logs, or to the time that a sortie really took")
    .argument('<plan>', 'a plan.json, or a project that holds a plan')
    .argument('[logs...]', 'logs of its flights, or folders of them')
    .option('--flown <duration>', 'with no log: from the start of the mission to the landing, in calm air')
    .option('--drone <N>', 'whose sortie was timed', '1')
    .option('--sortie <N>', 'which of its sorties', '1')
    .option('--save <file>', 'write the aircraft as a preset of your own, for plan --aircraft FILE.json')
    .option('--json', 'print JSON alone')
    .action(async (path: string, logs: string[], options: CalibrateOptions) => {
      const { flown, save } = options;
      if (flown !== undefined && logs.length > 0)
        throw new InputError('Both logs and a stopwatch time are given.', 'Give only one.');
      if (flown === undefined && logs.length === 0 && !isProjectName(path))
        throw new InputError('There is nothing to fit to.', 'Give a flight log, or a time with --flown.');
      if (save !== undefined) await checkPresetPath(save);
      const plan = await readPlanFile(path);
      const { fit, found } =
        flown === undefined ? await byLogs(plan, path, logs) : byStopwatch(plan, flown, options);
      if (save !== undefined)
        await writeFilesWhole([
          { path: save, content: ownAircraftText({ ...aircraftOfPlan(plan), ...fit.settings }) },
        ]);

      const flags = Object.entries(fit.settings).map(
        ([name, value]) => `${flagOf(name as SettingName)} ${value}`,
      );
      const lines = [
        found,
        `Plan again with ${flags.join(' ')}`,
        ...(save === undefined ? [] : [`or with --aircraft ${save}, which now holds them.`]),
      ];
      console.log(options.json ? JSON.stringify(fit, null, 2) : lines.join('\n'));
    });
}
