import { NativeSelect } from '@mantine/core';
import { shownPreview, useShownPlan } from '../../state/plan-status.ts';
import { usePlanning } from '../../state/planning.ts';
import { SURFACE_MODES, type SurfaceMode } from './heat-maps.ts';
import { useSurfaceMode } from './use-heat-map.ts';

export function SurfaceModeSelect() {
  const { mode } = useSurfaceMode();
  const hasPlan = useShownPlan() !== undefined;
  const hasPreview = usePlanning(shownPreview) !== undefined;
  if (!hasPlan && !hasPreview) return null;
  const modes = Object.entries(SURFACE_MODES).map(([value, label]) => ({
    value,
    label,
    disabled: !hasPlan && value.endsWith('age'),
  }));
  return (
    <NativeSelect
      aria-label="Colour the surface by"
      data={modes}
      value={mode}
      onChange={({ currentTarget }) => useSurfaceMode.setState({ mode: currentTarget.value as SurfaceMode })}
    />
  );
}
