import { useEffect, useMemo, useState } from 'react';
import { describeFailure, isCancellation } from '../../../solver/failure.ts';
import type { SurfaceCoverage } from '../../../solver/views/coverage.ts';
import type { SurfaceSkin } from '../../engine/heat-map-mesh.ts';
import { notifyWarning } from '../../state/notify.ts';
import { shownPreview, useShownPlan } from '../../state/plan-status.ts';
import { usePlanning } from '../../state/planning.ts';
import { usePlayback } from '../../state/playback.ts';
import { useProject } from '../../state/project.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { heatMapOf, type HeatMap } from './heat-maps.ts';

export interface SkinnedHeatMap {
  map: HeatMap;
  /** Undefined while the engine is still cutting it. */
  skin?: SurfaceSkin;
}

/** The heat map that the surface should show, if any. Its skin is cut the first time that a result needs one. */
export function useHeatMap(): SkinnedHeatMap | undefined {
  const planned = useShownPlan();
  const preview = usePlanning(shownPreview);
  const chosen = useWorkspace((workspace) => workspace.surface);
  const isLookingThrough = useWorkspace(({ camera }) => camera !== undefined && camera.kind !== 'follow');
  const isEngaged = usePlayback((playback) => playback.isEngaged);
  const mode = chosen === 'auto' && isEngaged && !isLookingThrough ? 'age' : chosen;
  const map = useMemo(() => heatMapOf(mode, planned, preview), [mode, planned, preview]);

  const [cut, setCut] = useState<{ surface: SurfaceCoverage; skin: SurfaceSkin }>();
  const uncut = map?.surface === cut?.surface ? undefined : map?.surface;
  useEffect(() => {
    if (!uncut) return undefined;
    const { positions, normals, spacingM } = uncut;
    const { placedWith = {} } = usePlanning.getState();
    let isWanted = true;
    useProject
      .getState()
      .project?.engine.call((engine) => engine.skin(placedWith, { positions, normals, spacingM }))
      .then((skin) => isWanted && setCut({ surface: uncut, skin }))
      .catch(
        (error: unknown) =>
          isCancellation(error) ||
          notifyWarning('The heat map cannot be shown', describeFailure(error).message),
      );
    return () => {
      isWanted = false;
    };
  }, [uncut]);

  return map && { map, skin: uncut ? undefined : cut?.skin };
}
