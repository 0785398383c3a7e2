import { useUnits } from '../../state/preferences.ts';
import { formatMeasure } from '../../ui/quantity.ts';
import { Legend, LegendKey, RampBar } from '../../ui/scene/legend.tsx';
import { useHeatMap } from './use-heat-map.ts';

export function HeatMapLegend() {
  const shown = useHeatMap();
  const units = useUnits();
  if (!shown) return null;
  const { title, scale, keys } = shown.map;
  return (
    <Legend title={title} isBusy={!shown.mesh}>
      {scale && (
        <RampBar
          ramp={scale.ramp}
          ends={[
            formatMeasure(scale.low, scale.unit, units),
            `${formatMeasure(scale.high, scale.unit, units)} or more`,
          ]}
        />
      )}
      {keys.map((key) => (
        <LegendKey key={key.label} {...key} />
      ))}
    </Legend>
  );
}
