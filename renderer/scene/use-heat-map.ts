import { useEffect, useMemo, useState } from 'react';
import type { SurfaceCoverage } from '../../solver/views/coverage.ts';
import { describeFailure, isCancellation } from '../engine/failure.ts';
import type { SurfaceSkin } from '../engine/surface-skin.ts';
import { shownPreview, useShownPlan } from '../planning/status.ts';
import { usePlanning } from '../planning/store.ts';
import { usePlayback } from '../playback/clock.ts';
import { useProject } from '../project/store.ts';
import { notifyWarning } from '../shell/notify.ts';
import { useWorkspace } from '../shell/workspace.ts';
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
