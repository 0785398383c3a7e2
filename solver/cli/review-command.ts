import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError, SkyroundsError } from '../errors.ts';
import type { ExportFormat } from '../export/formats.ts';
import { readModel } from '../model/read-model.ts';
import { writeFilesWhole } from '../node/files.ts';
import { threadPool } from '../node/thread-pool.ts';
import type { Work } from '../parallel/work.ts';
import { planToFit } from '../pipeline/plan-to-fit.ts';
import { Reviewer } from '../pipeline/reviewer.ts';
import type { Plan } from '../plan/plan.ts';
import { reviewFiles } from '../review/report.ts';
import { hasGaps, type ReviewResult } from '../review/review.ts';
import { openModelOrProject, parseFormats, readFlownFiles, readPlanFile } from './inputs.ts';
import { describeWritten, planText, writeInto, type Written } from './outputs.ts';
import { reviewSummary } from './review-summary.ts';

interface ReviewOptions {
  out?: string;
  export?: ExportFormat[];
  name?: string;
  json?: boolean;
}

const REFLY_FOLDER = 'refly';

/** A review stands even where its gaps cannot be planned. */
async function writeRefly(
  reviewer: Reviewer,
  result: ReviewResult,
  folder: string,
  options: ReviewOptions,
  work: Work,
): Promise<Written & { refly?: Plan }> {
  const oldPlan = join(folder, 'plan.json');
  const stale = existsSync(oldPlan) ? [`${oldPlan} is from an earlier review. Do not fly it.`] : [];
  if (!hasGaps(result.review)) return { files: [], notes: [], warnings: stale };
  let planned: Awaited<ReturnType<typeof planToFit>>;
  try {
    const { planner, settings } = await reviewer.gapPlanner(result, work);
    planned = await planToFit(planner, settings, { formats: options.export ?? [], name: options.name }, work);
  } catch (error) {
    if (!(error instanceof SkyroundsError)) throw error;
    return {
      files: [],
      notes: [],
      warnings: [`The gaps were not planned. ${error.message} ${error.remedy}`, ...stale],
    };
  }
  const { plan } = planned.result;
  return {
    ...(await writeInto(folder, planned.exported, { text: planText(plan), isNew: true })),
    refly: plan,
  };
}

async function writeReview(
  reviewer: Reviewer,
  result: ReviewResult,
  folder: string,
  options: ReviewOptions,
  work: Work,
): Promise<Written & { refly?: Plan }> {
  const { files, notes } = reviewFiles(reviewer.plan, result, options.name);
  const inFolder = files.map(({ path, content }) => ({ path: join(folder, path), content }));
  await writeFilesWhole(inFolder);
  const gaps = await writeRefly(reviewer, result, join(folder, REFLY_FOLDER), options, work);
  return {
    ...gaps,
    files: [...gaps.files, ...inFolder.map(({ path }) => path)],
    notes: [...notes, ...gaps.notes],
  };
}

function checkOptions(planPath: string, { out, export: formats }: ReviewOptions): void {
  if (formats && out === undefined)
    throw new InputError('There is no folder for the missions of the gaps.', 'Give --out DIR too.');
  if (out !== undefined && resolve(out, REFLY_FOLDER, 'plan.json') === resolve(planPath))
    throw new InputError(
      'The plan for the gaps would replace the plan that is reviewed.',
      'Give another folder to --out.',
    );
}

export function addReviewCommand(program: Command): void {
  program
    .command('review')
    .description('find what was really shot, from photos or flight logs, and plan the gaps')
    .argument('<plan>', 'the plan.json that was flown, or a project that holds it')
    .argument('<model>', 'the model that it was made for: a file, a folder of tiles, or the project')
    .argument('[flown...]', "photos, logs, or folders of them; they are added to a project's own flights")
    .option('--out <folder>', "where to write a report, the photos' poses, and refly/plan.json for any gaps")
    .option('--export <formats>', 'formats in which to export the plan for the gaps', parseFormats)
    .option('--name <text>', 'the title of the report and the missions')
    .option('--json', 'print JSON alone')
    .action(async (planPath: string, modelPath: string, paths: string[], options: ReviewOptions) => {
      checkOptions(planPath, options);
      const plan = await readPlanFile(planPath);
      const flown = await readFlownFiles(paths, planPath);
      const work = { pool: threadPool() };
      const reviewer = new Reviewer(
        await readModel((await openModelOrProject([modelPath])).source, work),
        plan,
      );
      const result = await reviewer.review(flown, work);
      const { refly, ...written } =
        options.out === undefined
          ? { files: [], notes: [], warnings: [], refly: undefined }
          : await writeReview(reviewer, result, options.out, options, work);

      const { review } = result;
      const data = {
        ...review,
        warnings: [...review.warnings, ...written.warnings],
        notes: [...review.notes, ...written.notes],
        refly: refly
          ? {
              viewpoints: refly.viewpoints.length,
              coveredShare: refly.coverage?.coveredShare,
              warnings: refly.warnings,
            }
          : null,
        files: written.files,
      };
      console.log(
        options.json
          ? JSON.stringify(data, null, 2)
          : `${reviewSummary(plan, review, refly)}\n${describeWritten(written)}`.trimEnd(),
      );
    });
}
