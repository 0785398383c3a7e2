import { NativeSelect } from '@mantine/core';
import { shownPreview, useShownPlan } from '../../state/plan-status.ts';
import { usePlanning } from '../../state/planning.ts';
import { useShownReview } from '../../state/review.ts';
import { useShowsSurvey } from '../../state/survey.ts';
import { MODES_OF_A_PLAN, modesFor, SURFACE_MODES, type SurfaceMode } from './heat-maps.ts';
import { useChosenMode, useSurfaceMode } from './use-heat-map.ts';

export function SurfaceModeSelect() {
  const mode = useSurfaceMode();
  const isSurvey = useShowsSurvey();
  const hasPlan = useShownPlan() !== undefined;
  const hasPreview = usePlanning(shownPreview) !== undefined;
  const isReviewed = useShownReview() !== undefined;
  if (!hasPlan && !hasPreview) return null;
  const modes = modesFor(isSurvey).map((value) => ({
    value,
    label: isReviewed && value === 'auto' ? 'Coverage as flown' : SURFACE_MODES[value],
    disabled: !hasPlan && MODES_OF_A_PLAN.includes(value),
  }));
  return (
    <NativeSelect
      aria-label="Colour the surface by"
      data={modes}
      value={mode}
      onChange={({ currentTarget }) => useChosenMode.setState({ mode: currentTarget.value as SurfaceMode })}
    />
  );
}
