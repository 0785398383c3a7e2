import { useUnits } from '../../state/preferences.ts';
import { useViewpoints } from '../../state/selection.ts';
import { useLayer } from '../../state/workspace.ts';
import { CALM_TO_URGENT, MARK_COLOURS, URGENT_TO_CALM } from '../../ui/colours.ts';
import { formatMeasure } from '../../ui/quantity.ts';
import { Legend, LegendKey, RampBar } from '../../ui/scene/legend.tsx';
import { useConeColouring } from './cone-colouring.ts';
import { VIEWPOINTS_LAYER } from './viewpoint-cones.tsx';

export function ConeLegend() {
  const colouring = useConeColouring();
  const viewpoints = useViewpoints();
  const units = useUnits();
  const isShown = useLayer(VIEWPOINTS_LAYER);
  if (!isShown || viewpoints.length === 0) return null;
  if (colouring.by === 'loss') {
    return (
      <Legend title="Viewpoints without that drone">
        <LegendKey colour={MARK_COLOURS.trouble} label="Goes stale" />
        <LegendKey colour={MARK_COLOURS.neutral} label="Stays fresh" />
      </Legend>
    );
  }
  return (
    <Legend title={colouring.by === 'age' ? 'Viewpoint age' : 'Viewpoint latency'}>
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
