import { useEffect, useRef } from 'react';
import { halfExtent } from '../../../solver/geometry/camera.ts';
import { useUnits } from '../../state/preferences.ts';
import { roundStep, shownUnit } from '../../ui/quantity.ts';
import { controls, followCamera, orbit, ORBIT_FOV } from '../../ui/scene/viewport.ts';

const LONGEST_BAR_PX = 110;

/** The north arrow, and a scale bar that is true at the point round which the view turns. */
export function NorthAndScale({ isTrueNorth }: { isTrueNorth: boolean }) {
  const needle = useRef<SVGSVGElement>(null);
  const bar = useRef<HTMLDivElement>(null);
  const { symbol, size: unitM } = shownUnit('m', useUnits());

  useEffect(
    () =>
      followCamera(({ height }) => {
        if (!needle.current || !bar.current) return;
        needle.current.style.rotate = `${controls.getAzimuthalAngle()}rad`;
        const unitsPerPixel =
          (2 * orbit.position.distanceTo(controls.target) * halfExtent(ORBIT_FOV)) / height / unitM;
        if (!(unitsPerPixel > 0)) return;
        const span = roundStep(LONGEST_BAR_PX * unitsPerPixel);
        bar.current.style.width = `${Math.round(span / unitsPerPixel)}px`;
        bar.current.textContent = `${Number(span.toPrecision(1))} ${symbol}`;
      }),
    [symbol, unitM],
  );

  return (
    <div className="north-and-scale">
      <div ref={bar} className="scale-bar" title="Scale at the middle of the view" />
      <svg ref={needle} className="north-arrow" viewBox="-22 -22 44 44" role="img">
        <title>{isTrueNorth ? 'True north' : "The model's own north"}</title>
        <circle r="21" />
        <path d="M0-7 6 13 0 9-6 13Z" />
        <text y="-9">N</text>
      </svg>
    </div>
  );
}
