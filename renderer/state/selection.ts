import { useMemo } from 'react';
import { atan, toDegrees } from '../../solver/geometry/angle.ts';
import { modulo } from '../../solver/geometry/vector.ts';
import type { Camera } from '../../solver/plan/plan.ts';
import { resolveSettings } from '../../solver/settings/settings.ts';
import type { ViewpointEdit } from '../../solver/settings/site.ts';
import { changeSettings, currentSettings, useEdits } from './edits.ts';
import { shownPlan, shownPreview } from './plan-status.ts';
import { usePlanning, type Planning } from './planning.ts';
import {
  deleteViewpoint,
  editViewpoint,
  shownViewpoints,
  type ComputedViews,
  type ShownViewpoint,
} from './viewpoint-edits.ts';
import { isSelected, markedVolumes, withoutVolume } from './volumes.ts';
import { select, useWorkspace, type Selection } from './workspace.ts';

const NO_EDITS: ViewpointEdit[] = [];

function computedViews(planning: Planning): (ComputedViews & { camera: Camera }) | undefined {
  return shownPreview(planning) ?? shownPlan(planning)?.plan;
}

let latest: { computed?: ComputedViews; edits: ViewpointEdit[]; shown: ShownViewpoint[] } | undefined;

/** The same array for the same inputs, since many components draw from it. */
function viewpointsOf(computed: ComputedViews | undefined, edits = NO_EDITS): ShownViewpoint[] {
  if (!latest || latest.computed !== computed || latest.edits !== edits) {
    latest = { computed, edits, shown: shownViewpoints(computed, edits) };
  }
  return latest.shown;
}

export function currentViewpoints(): ShownViewpoint[] {
  return viewpointsOf(computedViews(usePlanning.getState()), currentSettings().viewpointEdits);
}

export function useViewpoints(): ShownViewpoint[] {
  return viewpointsOf(
    usePlanning(computedViews),
    useEdits(({ settings }) => settings.viewpointEdits),
  );
}

/** The camera of the views on show, or the aircraft's before there are any. */
export function useCamera(): Camera {
  const computed = usePlanning(computedViews)?.camera;
  const aircraft = useEdits(({ settings }) => settings.aircraft);
  return useMemo(() => {
    if (computed) return computed;
    const { sensorWidth, sensorHeight, focalLength, minPitch, maxPitch } = resolveSettings({ aircraft });
    const fov = (sideMm: number): number => 2 * toDegrees(atan(sideMm / (2 * focalLength)));
    return { horizontalFov: fov(sensorWidth), verticalFov: fov(sensorHeight), minPitch, maxPitch };
  }, [computed, aircraft]);
}

function findSelected(
  viewpoints: ShownViewpoint[],
  selection: Selection | undefined,
): ShownViewpoint | undefined {
  return selection?.kind === 'viewpoint' ? viewpoints.find(({ id }) => id === selection.id) : undefined;
}

export function selectedViewpoint(): ShownViewpoint | undefined {
  return findSelected(currentViewpoints(), useWorkspace.getState().selection);
}

export function useSelectedViewpoint(): ShownViewpoint | undefined {
  return findSelected(
    useViewpoints(),
    useWorkspace((workspace) => workspace.selection),
  );
}

export function changeViewpoint(
  viewpoint: ShownViewpoint,
  change: Pick<ViewpointEdit, 'pose' | 'latency'>,
): void {
  const { edits, id } = editViewpoint(currentSettings().viewpointEdits ?? [], viewpoint, change);
  changeSettings({ viewpointEdits: edits });
  select({ kind: 'viewpoint', id });
}

export function selectNeighbour(step: 1 | -1): void {
  const viewpoints = currentViewpoints();
  const selected = selectedViewpoint();
  const index = selected ? modulo(viewpoints.indexOf(selected) + step, viewpoints.length) : 0;
  select({ kind: 'viewpoint', id: viewpoints[index].id });
}

export function deleteSelection(): void {
  const settings = currentSettings();
  const viewpoint = selectedViewpoint();
  const marked = markedVolumes(settings).find(({ id }) => isSelected(id, useWorkspace.getState().selection));
  select(undefined);
  if (viewpoint)
    changeSettings({ viewpointEdits: deleteViewpoint(settings.viewpointEdits ?? [], viewpoint) });
  if (marked) changeSettings(withoutVolume(settings, marked.id));
}
