import { Loader } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Ramp } from '../colours.ts';
import { Swatch } from '../parts.tsx';
import './legend.css';

export function LegendKey({ colour, label }: { colour: string; label: string }) {
  return (
    <div className="legend-key" title={label}>
      <Swatch colour={colour} />
      <span>{label}</span>
    </div>
  );
}

export function RampBar({ ramp, ends }: { ramp: Ramp; ends: string[] }) {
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

export function Legend({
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
