import { basename } from 'node:path';
import { Option, type Command } from 'commander';
import type { ExportFormat } from '../export/formats.ts';
import { givenSitesOf } from '../mission/flight-area.ts';
import { readModel } from '../model/read-model.ts';
import { threadPool } from '../node/thread-pool.ts';
import type { Progress } from '../parallel/work.ts';
import { importMarks } from '../pipeline/import-marks.ts';
import { planToFit } from '../pipeline/plan-to-fit.ts';
import { Planner } from '../pipeline/planner.ts';
import { terrainFromFile } from '../pipeline/site-terrain.ts';
import { crewFigures } from '../plan/crew-figures.ts';
import { timetable } from '../plan/timetable.ts';
import { resolveSettings } from '../settings/settings.ts';
import {
  openModelOrProject,
  openTerrainFile,
  parseFormats,
  readMarksFiles,
  readPresetFile,
  readSettingsFile,
} from './inputs.ts';
import { describeWritten, planText, writeInto } from './outputs.ts';
import { addSettingFlags } from './setting-flags.ts';
import { planSummary } from './summary.ts';

interface PlanOptions {
  out: string;
  settings?: string;
  terrain?: string;
  keepOutFile?: string[];
  geofenceFile?: string;
  export?: ExportFormat[];
  name?: string;
  json?: boolean;
}

const CLEAR_LINE = '\r\u001b[K';

function showProgress({ stage, fraction, detail }: Progress): void {
  process.stderr.write(`${CLEAR_LINE}${stage} ${Math.round(100 * fraction)}% ${detail ?? ''}`);
}

export function addPlanCommand(program: Command): void {
  const command = program
    .command('plan')
    .description('plan a survey of a model, or the fewest drones that keep every view of it fresh')
    .argument('<model...>', 'a model file, several tiles, a folder of tiles, or a .skyrounds project')
    .requiredOption('--out <folder>', 'where to write plan.json and the exports')
    .option('--settings <file>', 'a JSON file of settings, which flags override')
    .option(
      '--terrain <file>',
      'heights of the ground, as GeoTIFF or .hgt; the floor and the ceiling follow them',
    )
    .option(
      '--keep-out-file <file>',
      'areas that no drone enters, as KML, KMZ or GeoJSON; may be repeated',
      (path: string, earlier: string[] = []) => [...earlier, path],
    )
    .addOption(
      new Option('--geofence-file <file>', 'the fence, as KML, KMZ or GeoJSON').conflicts('geofence'),
    )
    .option('--export <formats>', 'formats to export too, with commas between', parseFormats)
    .option('--name <text>', "the mission's title in exports")
    .option('--json', 'print JSON alone');
  const flagSettings = addSettingFlags(command);

  command.action(async (paths: string[], options: PlanOptions) => {
    const { settings: fromFlags, warnings: flagWarnings, presetFile } = flagSettings();
    const project = await openModelOrProject(paths);
    const fromFile = options.settings === undefined ? {} : await readSettingsFile(options.settings);
    const preset = presetFile === undefined ? {} : await readPresetFile(presetFile);
    const settings = { ...project.settings, ...fromFile, ...preset, ...fromFlags };
    // Bad settings are refused before the long work, not after it.
    resolveSettings(settings);
    const work = { pool: threadPool(), onProgress: process.stderr.isTTY ? showProgress : undefined };

    let doubts = flagWarnings;
    try {
      const started = performance.now();
      const planner = new Planner(await readModel(project.source, work));
      const { placement } = await planner.place(settings);
      doubts = [...flagWarnings, ...placement.warnings];
      if (options.terrain !== undefined) {
        const sites = givenSitesOf(resolveSettings(settings));
        settings.terrain = await terrainFromFile(
          basename(options.terrain),
          await openTerrainFile(options.terrain),
          placement,
          sites,
        );
      }
      for (const file of await readMarksFiles(options.keepOutFile, options.geofenceFile)) {
        const { change, warnings } = await importMarks(planner, settings, file);
        Object.assign(settings, change);
        flagWarnings.push(...warnings);
      }
      const readingSeconds = (performance.now() - started) / 1000;
      const formats = options.export ?? [];

      const { result, exported } = await planToFit(planner, settings, { formats, name: options.name }, work);
      const { timings } = result;
      const plan = { ...result.plan, warnings: [...flagWarnings, ...result.plan.warnings] };
      timings.model += readingSeconds;
      const {
        files: written,
        notes,
        warnings: leftover,
      } = await writeInto(options.out, exported, { text: planText(plan), isNew: true });

      const { fleet, coverage, unserved } = plan;
      const warnings = [...plan.warnings, ...leftover];
      const counts = { viewpoints: plan.viewpoints.length, drones: plan.drones.length };
      const crew = crewFigures(plan, timetable(plan));
      const data = { ...counts, crew, fleet, coverage, unserved, warnings, timings, files: written, notes };
      if (work.onProgress) process.stderr.write(CLEAR_LINE);
      console.log(
        options.json
          ? JSON.stringify(data, null, 2)
          : `${planSummary({ ...result, plan }, placement, settings)}\n${describeWritten({ files: written, notes, warnings: leftover })}`,
      );
    } catch (error) {
      if (work.onProgress) process.stderr.write(CLEAR_LINE);
      // Wrong units or a wrong up axis are behind many failures.
      for (const doubt of doubts) console.error(`Warning: ${doubt}`);
      throw error;
    }
  });
}
