// Turns the pointer and the keyboard into selections, marks and camera moves.
import { useRef, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { Ray } from 'three';
import { add, distance, type Vec3 } from '../../../solver/geometry/vector.ts';
import type { Hit } from '../../engine/engine.worker.ts';
import { changeSettings } from '../../state/edits.ts';
import { chooseTool } from '../../state/tools.ts';
import { select, useHasTool, useWorkspace, type Selection, type Tool } from '../../state/workspace.ts';
import { usualSizeM } from '../../ui/scene/new-marks.ts';
import { controls, middleRay, onGround, onModel, rayAt } from '../../ui/scene/viewport.ts';
import { FEATURES } from '../features.ts';

/** A pointer that moves less than this has clicked. */
const CLICK_SLOP_PX = 5;
const HIDING_DEPTH_M = 3;
const KEY_TURN_RADIANS = Math.PI / 24;
const KEY_PAN_PX = 24;
const KEY_ZOOM = 0.85;
const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

async function pickedBy(ray: Ray): Promise<Selection | undefined> {
  for (const feature of FEATURES) {
    const picked = await feature.pick?.(ray);
    if (picked) return picked;
  }
  return undefined;
}

function finishDrawing(tool: Tool, from: Vec3, to: Vec3): void {
  const drawn = tool.draw?.(from, to);
  chooseTool(undefined);
  if (!drawn) return;
  changeSettings(drawn.change);
  select(drawn.id);
}

async function hitBy(ray: Ray, tool: Tool): Promise<Hit | undefined> {
  const point = tool.takesGround || tool.takesMapOnly || tool.draw ? onGround(ray) : undefined;
  const onSurface = tool.takesMapOnly ? undefined : await onModel(ray);
  const reach = (to: Vec3): number => distance(ray.origin.toArray(), to);
  // A hill may hide the model. Ground that the model shows itself is within a step of the planner's.
  const isHidden = point && onSurface && reach(point) < reach(onSurface.point) - HIDING_DEPTH_M;
  return onSurface && !isHidden ? onSurface : point && { point };
}

async function click(ray: Ray): Promise<void> {
  const { tool, camera: mode } = useWorkspace.getState();
  if (!tool) {
    if (mode && mode.kind !== 'follow') return;
    return select(await pickedBy(ray));
  }
  const hit = await hitBy(ray, tool);
  if (!hit || useWorkspace.getState().tool !== tool) return;
  if (tool.draw) return finishDrawing(tool, hit.point, add(hit.point, [usualSizeM(), usualSizeM(), 0]));
  tool.click?.({ ...hit, ray });
  if (!tool.repeats) chooseTool(undefined);
}

function pressKey(event: KeyboardEvent): void {
  if (event.ctrlKey || event.metaKey) return;
  const arrow = controls.enabled ? ARROWS[event.key] : undefined;
  if (arrow && event.shiftKey) {
    controls.pan(arrow[0] * KEY_PAN_PX, arrow[1] * KEY_PAN_PX);
  } else if (arrow) {
    controls.rotateLeft(arrow[0] * KEY_TURN_RADIANS);
    controls.rotateUp(arrow[1] * KEY_TURN_RADIANS);
  } else if (event.key === '+' || event.key === '=') {
    controls.dollyIn(KEY_ZOOM);
  } else if (event.key === '-') {
    controls.dollyOut(KEY_ZOOM);
  } else if (event.key === 'Enter') {
    void click(middleRay());
  } else {
    return;
  }
  event.preventDefault();
}

export function SceneInput({ children }: { children: ReactNode }) {
  const hasTool = useHasTool();
  const press = useRef<{ x: number; y: number; from?: Vec3; to?: Vec3 }>(undefined);
  const hasMoved = ({ clientX, clientY }: PointerEvent): boolean =>
    press.current !== undefined &&
    Math.hypot(clientX - press.current.x, clientY - press.current.y) > CLICK_SLOP_PX;

  function onPointerDown(event: PointerEvent): void {
    const from = onGround(rayAt(event));
    press.current = event.button === 0 ? { x: event.clientX, y: event.clientY, from } : undefined;
  }

  function onPointerMove(event: PointerEvent): void {
    const { tool } = useWorkspace.getState();
    const pressed = press.current;
    if (!tool?.draw || !pressed?.from || !hasMoved(event)) return;
    pressed.to = onGround(rayAt(event)) ?? pressed.to;
    if (pressed.to) useWorkspace.setState({ dragged: tool.draw(pressed.from, pressed.to).change });
  }

  function onPointerUp(event: PointerEvent): void {
    const { tool } = useWorkspace.getState();
    const pressed = press.current;
    if (tool && pressed?.from && pressed.to) finishDrawing(tool, pressed.from, pressed.to);
    else if (pressed && !hasMoved(event)) void click(rayAt(event));
    press.current = undefined;
  }

  return (
    <div
      className="scene-input"
      role="application"
      aria-label="Scene. Arrow keys turn it, with Shift they move it, plus and minus zoom, and Enter clicks its middle."
      tabIndex={0}
      data-has-tool={hasTool || undefined}
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      onPointerUp={onPointerUp}
      onKeyDown={pressKey}
    >
      {children}
    </div>
  );
}
