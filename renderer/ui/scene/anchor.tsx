import { useEffect, useRef, type ReactNode } from 'react';
import type { Vec3 } from '../../../solver/geometry/vector.ts';
import { followCamera, toPixels } from './viewport.ts';
import './anchor.css';

interface AnchorProps {
  /** A function for a point that moves with the playback. */
  at: Vec3 | (() => Vec3);
  children: ReactNode;
}

/** Holds page content over a point of the scene, without a React render when either moves. */
export function Anchor({ at, children }: AnchorProps) {
  const element = useRef<HTMLDivElement>(null);
  useEffect(
    () =>
      followCamera((size) => {
        if (!element.current) return;
        const pixels = toPixels(typeof at === 'function' ? at() : at, size);
        element.current.style.visibility = pixels ? 'visible' : 'hidden';
        if (pixels) element.current.style.translate = `${Math.round(pixels[0])}px ${Math.round(pixels[1])}px`;
      }),
    [at],
  );
  return (
    <div ref={element} className="anchor">
      {children}
    </div>
  );
}
