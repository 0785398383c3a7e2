import { InputError, VerificationError } from '../errors.ts';
import type { Plan } from '../plan/plan.ts';
import { ageWarnings } from '../plan/read-plan.ts';
import type { Timetable } from '../plan/timetable.ts';
import { resolveSettings, type SettingName, type Settings } from '../settings/settings.ts';
import { excerpt } from '../text/decode.ts';
import type { Verification } from '../verify/check.ts';
import { colmapFiles } from './colmap.ts';
import { csvFiles } from './csv.ts';
import { EXPORT_FORMATS, type Exported, type ExportFormat } from './formats.ts';
import { kmlOf } from './kml.ts';
import { exportMissions } from './mission/missions.ts';
import type { PlacedPlan } from './mission/target.ts';
import type { BriefingMap } from './report/pictures.ts';
import { reportOf } from './report/report.ts';
import { shiftSchedule } from './schedule.ts';
import { djiFly, djiPilot } from './targets/dji.ts';
import { litchi } from './targets/litchi.ts';
import { qgcArduPilot, qgcPx4, wpl } from './targets/mavlink.ts';
import { mapOrTightest } from './too-long.ts';
import { fileStem } from './wording.ts';

const TARGETS = {
  'qgc-px4': qgcPx4,
  'qgc-ardupilot': qgcArduPilot,
  wpl,
  dji: djiPilot,
  'dji-fly': djiFly,
  litchi,
};

export interface ExportOptions {
  /** The title of the mission, from which the files are named. Defaults to the model's name. */
  name?: string;
  verification: Verification;
  /** For the briefing. */
  map?: BriefingMap;
}

interface Job {
  plan: Plan;
  verification: Verification;
  schedule: Timetable;
  name: string;
  stem: string;
  map?: BriefingMap;
}

function noGeoreference(format: ExportFormat): InputError {
  return new InputError(
    `The plan has no georeference, which the ${format} format needs.`,
    "Plan again with an origin (--origin LAT,LON, and --heading), the model's coordinate system (--crs EPSG:N), or two control points.",
    'origin',
  );
}

/** Lets a caller refuse before planning what would be refused after it. */
export function checkGeoreference(
  georeference: Plan['georeference'],
  formats: readonly ExportFormat[],
): void {
  const needy = formats.find((format) => EXPORT_FORMATS[format].needsGeoreference);
  if (needy && !georeference) throw noGeoreference(needy);
}

/** The settings that missions in these formats need, where the operator has left them open. */
export function settingsFor(formats: readonly ExportFormat[], given: Settings): Settings {
  const { capture, minPitch, maxPitch, highestAim, aircraft } = resolveSettings(given);
  const targets = Object.entries(TARGETS).filter(([format]) => formats.some((wanted) => wanted === format));
  const ranges = targets.map(([, target]) => target.pitchRange({ aircraft, camera: { minPitch, maxPitch } }));
  const highest = Math.min(...ranges.map(([, most]) => most));
  return {
    ...given,
    ...(given.maxPitch === undefined && highest < highestAim && { maxPitch: highest }),
    ...(capture === 'moving' && formats.includes('qgc-px4') && { turnsAtWaypoints: true }),
  };
}

/** The one change that answers a refusal which names `setting`, with all else that the formats need. */
export function changeToExport(
  formats: readonly ExportFormat[],
  given: Settings,
  setting: string | undefined,
): Settings | undefined {
  const { minPitch, maxPitch, aircraft } = resolveSettings(given);
  const targets = Object.entries(TARGETS).filter(([format]) => formats.some((wanted) => wanted === format));
  const ranges = targets.map(([, target]) => target.pitchRange({ aircraft, camera: { minPitch, maxPitch } }));
  const [lowest, highest] = [
    Math.max(...ranges.map(([least]) => least)),
    Math.min(...ranges.map(([, most]) => most)),
  ];
  const answers: Partial<Record<string, Settings>> = {
    capture: { capture: 'stop' },
    turnsAtWaypoints: { turnsAtWaypoints: true },
    minPitch: { minPitch: Math.max(minPitch, lowest) },
    // Within its range, a format refuses only a tilt upwards between two photos at one place.
    maxPitch: { maxPitch: highest < maxPitch ? highest : Math.min(maxPitch, 0) },
  };
  const answer = answers[setting ?? ''];
  if (!answer) return undefined;
  const needed = settingsFor(formats, { ...given, ...answer });
  const changed = Object.entries(needed).filter(([name, value]) => value !== given[name as SettingName]);
  return changed.length > 0 ? Object.fromEntries(changed) : undefined;
}

function placed(plan: Plan, format: ExportFormat): PlacedPlan {
  const { georeference } = plan;
  if (!georeference) throw noGeoreference(format);
  return { ...plan, georeference };
}

function exportOne(format: ExportFormat, job: Job): Exported {
  const { plan, verification, schedule, name, stem } = job;
  switch (format) {
    case 'kml':
      return { files: [{ path: `${stem}-map.kml`, content: kmlOf(placed(plan, format), name) }], notes: [] };
    case 'csv':
      return { files: csvFiles(plan, verification, schedule, stem), notes: [] };
    case 'colmap':
      return { files: colmapFiles(plan, stem), notes: [] };
    case 'report':
      return { files: [{ path: `${stem}-report.html`, content: reportOf(job) }], notes: [] };
    default:
      return exportMissions(placed(plan, format), format, TARGETS[format], job);
  }
}

/** Every file of every format, or an error and none. The same plan always gives the same bytes. */
export function exportPlan(plan: Plan, formats: readonly ExportFormat[], options: ExportOptions): Exported {
  const { verification, map } = options;
  const unknown = formats.find((format) => !Object.hasOwn(EXPORT_FORMATS, format));
  if (unknown !== undefined) {
    const remedy = `Give any of ${Object.keys(EXPORT_FORMATS).join(', ')}.`;
    throw new InputError(`There is no export format named "${excerpt(unknown)}".`, remedy);
  }
  if (!verification.passed) {
    const [fault = ''] = verification.checks.flatMap((check) => check.faults);
    const cause = `The plan fails its checks, so it is not exported. ${fault}`.trim();
    throw new VerificationError(cause, 'Plan again, and do not edit the plan file by hand.');
  }

  const title = options.name ?? plan.model?.name ?? 'Skyrounds plan';
  // The missions for the gaps must not be taken for those of the whole plan, or replace them.
  const [name, stem] =
    plan.takenViews === undefined
      ? [title, fileStem(title)]
      : [`${title}: the gaps`, `${fileStem(title)}-gaps`];
  const job: Job = { plan, verification, schedule: shiftSchedule(plan), name, stem, map };
  const results = mapOrTightest([...new Set(formats)], (format) => exportOne(format, job));
  return {
    files: results.flatMap((result) => result.files),
    notes: [...new Set([...ageWarnings(plan), ...results.flatMap((result) => result.notes)])],
  };
}
