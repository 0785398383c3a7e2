import { useEffect, useMemo } from 'react';
import { describeFailure, isCancellation } from '../../../solver/failure.ts';
import type { SurfaceCoverage } from '../../../solver/views/coverage.ts';
import type { HeatMapMesh } from '../../engine/heat-map-mesh.ts';
import { notifyWarning } from '../../state/notify.ts';
import { shownPreview, useShownPlan } from '../../state/plan-status.ts';
import { usePlanning } from '../../state/planning.ts';
import { usePlayback } from '../../state/playback.ts';
import { useProject } from '../../state/project.ts';
import { useShownReview } from '../../state/review.ts';
import { useShowsSurvey } from '../../state/survey.ts';
import { createWorkspaceStore, useIsLookingThrough } from '../../state/workspace.ts';
import { heatMapOf, MODES_OF_A_PLAN, modesFor, type HeatMap, type SurfaceMode } from './heat-maps.ts';

export const useChosenMode = createWorkspaceStore<{ mode: SurfaceMode }>({ mode: 'auto' });

/** The operator's choice, if this kind of plan has it. */
export function useSurfaceMode(): SurfaceMode {
  const { mode } = useChosenMode();
  return modesFor(useShowsSurvey()).includes(mode) ? mode : 'auto';
}

/** The last mesh that the engine cut, with the samples that it was cut for. */
const useCutMesh = createWorkspaceStore<{ surface?: SurfaceCoverage; mesh?: HeatMapMesh }>({});

export interface ShownHeatMap {
  map: HeatMap;
  /** Undefined while the engine is still cutting it. */
  mesh?: HeatMapMesh;
}

/** The heat map that the surface should show, if any. */
export function useHeatMap(): ShownHeatMap | undefined {
  const planned = useShownPlan();
  const preview = usePlanning(shownPreview);
  const chosen = useSurfaceMode();
  const isLookingThrough = useIsLookingThrough();
  const hasStarted = usePlayback((playback) => playback.hasStarted);
  const inPlayback = planned?.plan.once ? 'progress' : 'age';
  const flown = useShownReview()?.result;
  const automatic = flown ? 'covered' : hasStarted && !isLookingThrough ? inPlayback : 'auto';
  const mode = chosen === 'auto' ? automatic : chosen;
  const map = useMemo(() => {
    const isAsFlown = flown && !MODES_OF_A_PLAN.includes(mode);
    return heatMapOf(
      mode,
      planned,
      isAsFlown ? { surface: flown.surface, coverage: flown.review.coverage } : preview,
    );
  }, [mode, planned, preview, flown]);
  const cut = useCutMesh();
  return map && { map, mesh: cut.surface === map.surface ? cut.mesh : undefined };
}

/** Has the engine cut the mesh of a heat map that lacks one. */
export function useMeshCutting(shown: ShownHeatMap | undefined): void {
  const surface = shown?.mesh ? undefined : shown?.map.surface;
  useEffect(() => {
    if (!surface) return undefined;
    const { positions, normals, spacingM } = surface;
    const { placedWith = {} } = usePlanning.getState();
    let isWanted = true;
    useProject
      .getState()
      .project?.engine.call((engine) => engine.heatMapMesh(placedWith, { positions, normals, spacingM }))
      .then((mesh) => isWanted && useCutMesh.setState({ surface, mesh }))
      .catch((error: unknown) => {
        if (!isCancellation(error))
          notifyWarning('The heat map cannot be shown', describeFailure(error).message);
      });
    return () => {
      isWanted = false;
    };
  }, [surface]);
}
