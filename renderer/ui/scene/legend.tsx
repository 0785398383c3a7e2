import { Loader } from '@mantine/core';
import type { ReactNode } from 'react';
import type { SkinnedHeatMap } from '../../features/heat-map/use-heat-map.ts';
import { useConeColouring } from '../../features/views/cone-colouring.ts';
import { useUnits } from '../../state/preferences.ts';
import { useViewpoints } from '../../state/selection.ts';
import { useLayer } from '../../state/workspace.ts';
import { CALM_TO_URGENT, MARK_COLOURS, URGENT_TO_CALM, type Ramp } from '../colours.ts';
import { formatMeasure } from '../quantity.ts';

export function Swatch({ colour }: { colour: string }) {
  return <span className="swatch" style={{ background: colour }} />;
}

function Key({ colour, label }: { colour: string; label: string }) {
  return (
    <div className="legend-key" title={label}>
      <Swatch colour={colour} />
      <span>{label}</span>
    </div>
  );
}

function RampBar({ ramp, ends }: { ramp: Ramp; ends: string[] }) {
  return (
    <>
      <div className="legend-ramp" style={{ background: `linear-gradient(to right, ${ramp.join()})` }} />
      <div className="legend-ends">
        <span>{ends[0]}</span>
        <span>{ends[1]}</span>
      </div>
    </>
  );
}

function Legend({
  title,
  isBusy = false,
  children,
}: {
  title: string;
  isBusy?: boolean;
  children: ReactNode;
}) {
  return (
    <figure className="legend floating" aria-label={title} aria-busy={isBusy}>
      <figcaption>
        {title} {isBusy && <Loader size={10} />}
      </figcaption>
      {children}
    </figure>
  );
}

function ConeLegend() {
  const colouring = useConeColouring();
  const viewpoints = useViewpoints();
  const units = useUnits();
  if (viewpoints.length === 0) return null;
  if (colouring.by === 'loss') {
    return (
      <Legend title="Viewpoints without that drone">
        <Key colour={MARK_COLOURS.trouble} label="Goes stale" />
        <Key colour={MARK_COLOURS.neutral} label="Stays fresh" />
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
      {viewpoints.some(({ reason }) => reason) && <Key colour={MARK_COLOURS.trouble} label="Not served" />}
      {viewpoints.some(({ reason, latency }) => !reason && !latency) && (
        <Key colour={MARK_COLOURS.neutral} label="Not planned yet" />
      )}
    </Legend>
  );
}

export function Legends({ heat }: { heat: SkinnedHeatMap | undefined }) {
  const units = useUnits();
  const showsViewpoints = useLayer('viewpoints');
  const scale = heat?.map.scale;
  return (
    <div className="legends">
      {heat && (
        <Legend title={heat.map.title} isBusy={!heat.skin}>
          {scale && (
            <RampBar
              ramp={scale.ramp}
              ends={[
                formatMeasure(scale.low, scale.unit, units),
                `${formatMeasure(scale.high, scale.unit, units)} or more`,
              ]}
            />
          )}
          {heat.map.keys.map((key) => (
            <Key key={key.label} {...key} />
          ))}
        </Legend>
      )}
      {showsViewpoints && <ConeLegend />}
    </div>
  );
}
