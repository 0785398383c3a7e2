import type { Command } from 'commander';
import { dynamicsOfLimits } from '../aircraft/flight-time.ts';
import { fitToStopwatch } from '../aircraft/stopwatch.ts';
import { InputError } from '../errors.ts';
import { sortiesOf } from '../plan/track.ts';
import { formatDuration, parseDuration } from '../settings/duration.ts';
import { excerpt } from '../text/decode.ts';
import { readPlanFile } from './inputs.ts';

interface CalibrateOptions {
  flown: string;
  drone: string;
  sortie: string;
  json?: boolean;
}

function chosen<Item>(items: readonly Item[], text: string, what: string): Item {
  const item = /^\d+$/.test(text) ? items[Number(text) - 1] : undefined;
  if (item !== undefined) return item;
  const remedy = items.length > 0 ? `Give --${what} 1 to ${items.length}.` : 'Plan again with an endurance.';
  throw new InputError(`The plan has no ${what} ${excerpt(text)}.`, remedy);
}

export function addCalibrateCommand(program: Command): void {
  program
    .command('calibrate')
    .description('find the settings that fit the time that a sortie really took')
    .argument('<plan>', 'a plan.json, or a project that holds a plan')
    .requiredOption('--flown <duration>', 'from the start of the mission to the landing, in calm air')
    .option('--drone <N>', 'whose sortie it was', '1')
    .option('--sortie <N>', 'which of its sorties', '1')
    .option('--json', 'print JSON alone')
    .action(async (path: string, options: CalibrateOptions) => {
      const seconds = parseDuration(options.flown);
      if (seconds === undefined) {
        throw new InputError(
          `Cannot read "${excerpt(options.flown)}".`,
          'Give --flown a time such as 754s or 12:34.',
        );
      }
      const { drones, limits } = await readPlanFile(path);
      const sortie = chosen(sortiesOf(chosen(drones, options.drone, 'drone')), options.sortie, 'sortie');
      const fit = fitToStopwatch(sortie, dynamicsOfLimits(limits), seconds);
      const { acceleration, jerk } = fit.settings;
      const lines = [
        `The sortie was expected to take ${formatDuration(fit.expectedSeconds)} in still air, and took ${formatDuration(seconds)}.`,
        `Plan again with --acceleration ${acceleration} --jerk ${jerk}`,
      ];
      console.log(options.json ? JSON.stringify(fit, null, 2) : lines.join('\n'));
    });
}
