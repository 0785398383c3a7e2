import { importFence, importKeepOuts } from '../map/imported-marks.ts';
import { resolveSettings, type Settings } from '../settings/settings.ts';
import type { Planner } from './planner.ts';

export interface MarksFile {
  setting: 'keepOuts' | 'geofence';
  name: string;
  bytes: Uint8Array;
}

/** The change of settings that adds a file's keep-outs to those that there are, or takes its fence. */
export async function importMarks(
  planner: Planner,
  settings: Settings,
  { setting, name, bytes }: MarksFile,
): Promise<{ change: Settings; warnings: string[] }> {
  const { ceiling, keepOuts: earlier } = resolveSettings(settings);
  const site = {
    placement: (await planner.place(settings)).placement,
    ground: await planner.ground(settings),
    ceiling,
  };
  const { keepOuts, geofence, warnings } = await (setting === 'geofence' ? importFence : importKeepOuts)(
    name,
    bytes,
    site,
  );
  const change = {
    ...(geofence && { geofence }),
    ...(keepOuts.length > 0 && { keepOuts: [...earlier, ...keepOuts] }),
  };
  return { change, warnings };
}
