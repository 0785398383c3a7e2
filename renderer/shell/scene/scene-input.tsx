// Turns the pointer and the keyboard into selections, marks and camera moves.
import { useRef, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { Ray, Vector3 } from 'three';
import { add, distance, horizontalDistance, type Vec3 } from '../../../solver/geometry/vector.ts';
import { volumeContains, volumeReach, volumeTop, type Volume } from '../../../solver/geometry/volume.ts';
import { changeSettings, currentSettings } from '../../state/edits.ts';
import { currentViewpoints } from '../../state/selection.ts';
import { takeTool, TOOLS, usualSizeM } from '../../state/tools.ts';
import { markedVolumes } from '../../state/volumes.ts';
import { select, useWorkspace, type Selection, type Tool } from '../../state/workspace.ts';
import {
  camera,
  controls,
  middleRay,
  onLevel,
  onModel,
  rayAt,
  toPixels,
  viewportBox,
} from '../../ui/scene/viewport.ts';

/** A pointer that moves less than this has clicked. */
const CLICK_SLOP_PX = 5;
const PICK_RADIUS_PX = 14;
const KEY_TURN_RADIANS = Math.PI / 24;
const KEY_PAN_PX = 24;
const KEY_ZOOM = 0.85;
const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

async function isInSight(point: Vec3): Promise<boolean> {
  const eye = camera.position.clone();
  const hit = await onModel(new Ray(eye, new Vector3(...point).sub(eye).normalize()));
  return !hit || distance(hit.point, eye.toArray()) > distance(point, eye.toArray());
}

async function viewpointAt(ray: Ray): Promise<Selection | undefined> {
  const box = viewportBox();
  const pointer = toPixels(ray.at(10 * camera.near, new Vector3()).toArray(), box);
  const offsets = currentViewpoints().map(({ id, pose }) => {
    const pixels = toPixels(pose.position, box);
    return { id, pose, offPx: pixels && pointer ? horizontalDistance(pixels, pointer) : Infinity };
  });
  for (const { id, pose } of offsets
    .filter(({ offPx }) => offPx < PICK_RADIUS_PX)
    .sort((a, b) => a.offPx - b.offPx)) {
    if (await isInSight(pose.position)) return { kind: 'viewpoint', id };
  }
  return undefined;
}

/** Steps along the part of the ray that passes near the volume. */
function crosses(ray: Ray, volume: Volume, untilM: number): boolean {
  const halfHeight = (volumeTop(volume) - volume.base[2]) / 2;
  const reach = Math.hypot(volumeReach(volume), halfHeight);
  const middleM = new Vector3(...add(volume.base, [0, 0, halfHeight])).sub(ray.origin).dot(ray.direction);
  for (
    let alongM = Math.max(0, middleM - reach);
    alongM < Math.min(middleM + reach, untilM);
    alongM += reach / 200
  ) {
    if (volumeContains(volume, ray.at(alongM, new Vector3()).toArray())) return true;
  }
  return false;
}

async function volumeAt(ray: Ray): Promise<Selection | undefined> {
  const hit = await onModel(ray);
  const untilM = hit ? distance(hit.point, ray.origin.toArray()) : Infinity;
  const smallestFirst = markedVolumes(currentSettings()).sort(
    (a, b) => volumeReach(a.volume) - volumeReach(b.volume),
  );
  return smallestFirst.find(({ volume }) => crosses(ray, volume, untilM))?.id;
}

function finishDrawing(tool: Tool, from: Vec3, to: Vec3): void {
  const drawn = TOOLS[tool].draw?.(from, to);
  takeTool(undefined);
  if (!drawn) return;
  changeSettings(drawn.change);
  select(drawn.id);
}

async function click(ray: Ray): Promise<void> {
  const { tool, hiddenLayers, camera: mode } = useWorkspace.getState();
  if (!tool) {
    if (mode && mode.kind !== 'follow') return;
    const viewpoint = hiddenLayers.includes('viewpoints') ? undefined : await viewpointAt(ray);
    return select(viewpoint ?? (hiddenLayers.includes('marks') ? undefined : await volumeAt(ray)));
  }
  const behaviour = TOOLS[tool];
  const ground = behaviour.takesGround || behaviour.draw ? onLevel(ray, 0) : undefined;
  const hit = (await onModel(ray)) ?? (ground && { point: ground });
  if (!hit || useWorkspace.getState().tool !== tool) return;
  if (behaviour.draw) return finishDrawing(tool, hit.point, add(hit.point, [usualSizeM(), usualSizeM(), 0]));
  behaviour.click?.({ ...hit, ray });
  if (!behaviour.repeats) takeTool(undefined);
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
  const hasTool = useWorkspace(({ tool }) => tool !== undefined);
  const press = useRef<{ x: number; y: number; from?: Vec3; to?: Vec3 }>(undefined);
  const hasMoved = ({ clientX, clientY }: PointerEvent): boolean =>
    press.current !== undefined &&
    Math.hypot(clientX - press.current.x, clientY - press.current.y) > CLICK_SLOP_PX;

  function onPointerDown(event: PointerEvent): void {
    const from = onLevel(rayAt(event), 0);
    press.current = event.button === 0 ? { x: event.clientX, y: event.clientY, from } : undefined;
  }

  function onPointerMove(event: PointerEvent): void {
    const { tool } = useWorkspace.getState();
    const pressed = press.current;
    if (!tool || !TOOLS[tool].draw || !pressed?.from || !hasMoved(event)) return;
    pressed.to = onLevel(rayAt(event), 0) ?? pressed.to;
    if (pressed.to) useWorkspace.setState({ dragged: TOOLS[tool].draw(pressed.from, pressed.to).change });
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
