import type { Command } from 'commander';
import { exportPlan } from '../export/export-plan.ts';
import { EXPORT_FORMATS, type ExportFormat } from '../export/formats.ts';
import { verifyPlan } from '../verify/verify-plan.ts';
import { parseFormats, readPlanFile } from './inputs.ts';
import { describeWritten, planText, writeInto } from './outputs.ts';
import { verifyAgainst } from './verify-command.ts';

interface ExportOptions {
  format: ExportFormat[];
  out: string;
  model?: string[];
  name?: string;
  json?: boolean;
}

export function addExportCommand(program: Command): void {
  program
    .command('export')
    .description('check a plan again, and write its missions')
    .argument('<plan>', 'a plan.json, or a project that holds a plan')
    .requiredOption(
      '--format <formats>',
      `any of ${Object.keys(EXPORT_FORMATS).join(', ')}, with commas between`,
      parseFormats,
    )
    .requiredOption('--out <folder>', 'where to write the files')
    .option(
      '--model <model...>',
      'check the routes against the model again, which a plan with edited routes needs',
    )
    .option('--name <text>', "the mission's title")
    .option('--json', 'print JSON alone')
    .action(async (path: string, options: ExportOptions) => {
      const plan = await readPlanFile(path);
      const verification = options.model
        ? await verifyAgainst(plan, options.model)
        : verifyPlan(plan, undefined);
      const exported = exportPlan(plan, options.format, { name: options.name, verification });
      const written = await writeInto(options.out, exported, { text: planText(plan), isNew: false });
      console.log(options.json ? JSON.stringify(written, null, 2) : describeWritten(written));
    });
}
