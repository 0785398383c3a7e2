import { useRef, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { add, subtract, type Vec3 } from '../../../solver/geometry/vector.ts';
import type { Settings } from '../../../solver/settings/settings.ts';
import { changeSettings } from '../../state/edits.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { Anchor } from './anchor.tsx';
import { toCentimetres } from './new-marks.ts';
import { onGround, onLevel, onUpright, rayAt } from './viewport.ts';

const LEVEL_KEYS: Record<string, Vec3 | undefined> = {
  ArrowLeft: [-1, 0, 0],
  ArrowRight: [1, 0, 0],
  ArrowUp: [0, 1, 0],
  ArrowDown: [0, -1, 0],
};
const UPRIGHT_KEYS: Record<string, Vec3 | undefined> = { ArrowUp: [0, 0, 1], ArrowDown: [0, 0, -1] };

interface HandleProps {
  label: string;
  at: Vec3;
  moves: 'level' | 'ground' | 'upright';
  /** Pixels to stand above its point, where two handles share one. */
  liftPx?: number;
  /** Gets where the point has gone. A drag goes on calling the function that was given when it began. */
  onMove(to: Vec3, isFinal: boolean): void;
  /** Called when Delete is pressed with the handle in focus. */
  onRemove?(): void;
  children?: ReactNode;
}

/** A handle on a point of the scene. It is a button, so arrow keys move it too: a metre a press. */
export function Handle({ label, at, moves, liftPx = 0, onMove, onRemove, children }: HandleProps) {
  const drag = useRef<{ from: Vec3; pressedAt: Vec3; to?: Vec3; onMove: HandleProps['onMove'] }>(undefined);
  const under = (event: PointerEvent, from: Vec3): Vec3 | undefined =>
    moves === 'ground'
      ? onGround(rayAt(event))
      : moves === 'level'
        ? onLevel(rayAt(event), from[2])
        : onUpright(rayAt(event), from);

  function onPointerDown(event: PointerEvent): void {
    const pressedAt = under(event, at);
    if (!pressedAt || event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    drag.current = { from: at, pressedAt, onMove };
  }

  function onPointerMove(event: PointerEvent): void {
    const held = drag.current;
    const pointer = held && under(event, held.from);
    if (!held || !pointer) return;
    const [east, north, up] = subtract(pointer, held.pressedAt).map(toCentimetres);
    held.to = add(held.from, moves === 'upright' ? [0, 0, up] : [east, north, 0]);
    held.onMove(held.to, false);
  }

  function onRelease(): void {
    if (drag.current?.to) drag.current.onMove(drag.current.to, true);
    drag.current = undefined;
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (onRemove && ['Delete', 'Backspace'].includes(event.key)) {
      event.preventDefault();
      return onRemove();
    }
    const step = (moves === 'upright' ? UPRIGHT_KEYS : LEVEL_KEYS)[event.key];
    if (!step) return;
    event.preventDefault();
    onMove(add(at, step), true);
  }

  return (
    <Anchor at={at}>
      <button
        type="button"
        className="handle"
        aria-label={label}
        title={label}
        style={{ marginTop: -liftPx }}
        onPointerDown={onPointerDown}
        onPointerMove={onPointerMove}
        onLostPointerCapture={onRelease}
        onKeyDown={onKeyDown}
      >
        {children}
      </button>
    </Anchor>
  );
}

/** Shows a change while it is dragged, and makes it when the drag ends. */
export function dragging(changeTo: (to: Vec3) => Settings): (to: Vec3, isFinal: boolean) => void {
  return (to, isFinal) => {
    if (isFinal) changeSettings(changeTo(to));
    useWorkspace.setState({ dragged: isFinal ? undefined : changeTo(to) });
  };
}
