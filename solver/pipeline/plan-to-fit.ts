import { checkGeoreference, exportPlan, settingsFor } from '../export/export-plan.ts';
import type { Exported, ExportFormat } from '../export/formats.ts';
import { SortieTooLongError } from '../export/too-long.ts';
import type { Work } from '../parallel/work.ts';
import { formatDuration } from '../settings/duration.ts';
import { resolveSettings, type Settings } from '../settings/settings.ts';
import type { Planner } from './planner.ts';
import type { PlanResult } from './results.ts';

const MOST_REPLANS = 3;

export interface ExportRequest {
  formats: readonly ExportFormat[];
  name: string | undefined;
}

/**
 * Plans and exports. Where a sortie holds more than a format does, it plans again with shorter sorties, which keeps
 * every limit, and says so. No ray is cast again.
 */
export async function planToFit(
  planner: Planner,
  given: Settings,
  { formats, name }: ExportRequest,
  work: Work,
): Promise<{ result: PlanResult; exported: Exported }> {
  const settings = settingsFor(formats, given);
  checkGeoreference((await planner.place(settings)).placement.georeference, formats);
  const first = await planner.plan(settings, work);
  const { endurance } = resolveSettings(settings);
  let result = first;
  for (let replans = 0; ; replans++) {
    try {
      return {
        result,
        exported: exportPlan(result.plan, formats, { name, verification: result.verification }),
      };
    } catch (error) {
      if (!(error instanceof SortieTooLongError) || replans === MOST_REPLANS) throw error;
      const shorter = await planner.plan({ ...settings, endurance: error.enduranceSeconds }, work);
      const [before, after] = [first, shorter].map(({ plan }) => plan.drones.length);
      const cost = after > before ? ` That takes ${after} drones in place of ${before}.` : '';
      const warning = `Sorties are cut to ${formatDuration(error.enduranceSeconds)}, so that each fits in one mission file.${cost}`;
      const plan = {
        ...shorter.plan,
        limits: { ...shorter.plan.limits, endurance },
        warnings: [...shorter.plan.warnings, warning],
      };
      result = { ...shorter, plan, verification: await planner.verify(plan), timings: first.timings };
    }
  }
}
