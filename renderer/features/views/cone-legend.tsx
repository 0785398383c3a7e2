import { useShownPlan } from '../../state/plan-status.ts';
import { useUnits } from '../../state/preferences.ts';
import { useShownReview } from '../../state/review.ts';
import { useViewpoints } from '../../state/selection.ts';
import { useLayer } from '../../state/workspace.ts';
import { CALM_TO_URGENT, droneColour, MARK_COLOURS, URGENT_TO_CALM } from '../../ui/colours.ts';
import { formatMeasure } from '../../ui/quantity.ts';
import { Legend, LegendKey, RampBar } from '../../ui/scene/legend.tsx';
import { useConeColouring } from './cone-colouring.ts';
import { VIEWPOINTS_LAYER } from './viewpoint-cones.tsx';

const TITLES = {
  age: 'Viewpoint age',
  latency: 'Viewpoint latency',
  drone: 'Viewpoints',
  progress: 'Viewpoints',
};
/** A larger fleet's colours are listed in the plan's summary alone. */
const MOST_DRONE_KEYS = 6;

function SurveyKeys({ by }: { by: 'drone' | 'progress' }) {
  const drones = useShownPlan()?.plan.drones;
  if (!drones) return <LegendKey colour={MARK_COLOURS.subject} label="To be shot" />;
  return (
    <>
      {drones.slice(0, MOST_DRONE_KEYS).map((_, drone) => (
        <LegendKey key={drone} colour={droneColour(drone)} label={`Shot by drone ${drone + 1}`} />
      ))}
      {by === 'progress' && <LegendKey colour={MARK_COLOURS.neutral} label="Not shot yet" />}
    </>
  );
}

export function ConeLegend() {
  const colouring = useConeColouring();
  const viewpoints = useViewpoints();
  const units = useUnits();
  const isShown = useLayer(VIEWPOINTS_LAYER);
  const isReviewed = useShownReview() !== undefined;
  if (!isShown || isReviewed || viewpoints.length === 0) return null;
  if (colouring.by === 'loss') {
    return (
      <Legend title="Viewpoints without that drone">
        <LegendKey colour={MARK_COLOURS.trouble} label="Goes stale" />
        <LegendKey colour={MARK_COLOURS.neutral} label="Stays fresh" />
      </Legend>
    );
  }
  return (
    <Legend title={TITLES[colouring.by]}>
      {(colouring.by === 'drone' || colouring.by === 'progress') && <SurveyKeys by={colouring.by} />}
      {colouring.by === 'age' && <RampBar ramp={CALM_TO_URGENT} ends={['just shot', 'at its limit']} />}
      {colouring.by === 'latency' && Number.isFinite(colouring.low) && (
        <RampBar
          ramp={URGENT_TO_CALM}
          ends={[colouring.low, colouring.high].map((end) => formatMeasure(end, 's', units))}
        />
      )}
      {viewpoints.some(({ reason }) => reason) && (
        <LegendKey colour={MARK_COLOURS.trouble} label="Not served" />
      )}
      {viewpoints.some(({ reason, latency }) => !reason && !latency) && (
        <LegendKey colour={MARK_COLOURS.neutral} label="Not planned yet" />
      )}
    </Legend>
  );
}
