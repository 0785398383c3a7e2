// What a click or a drag on the scene does while a tool is in hand.
import type { Ray } from 'three';
import { aimAlong } from '../../solver/geometry/camera.ts';
import {
  add,
  clamp,
  horizontalDistance,
  lerp,
  scale,
  subtract,
  type Bounds,
  type Vec2,
  type Vec3,
} from '../../solver/geometry/vector.ts';
import type { Volume } from '../../solver/geometry/volume.ts';
import { toModel } from '../../solver/project/move-marks.ts';
import { resolveSettings, type Settings } from '../../solver/settings/settings.ts';
import type { Pose } from '../../solver/settings/site.ts';
import type { Hit } from '../engine/engine.worker.ts';
import { radiusOf } from '../ui/scene/viewport.ts';
import { changeSettings, currentSettings } from './edits.ts';
import { usePlanning } from './planning.ts';
import { changeViewpoint, selectedViewpoint } from './selection.ts';
import { idOfEdit } from './viewpoint-edits.ts';
import { withVolume } from './volumes.ts';
import { select, useWorkspace, type Tool, type VolumeId } from './workspace.ts';

export const ZONE_LATENCY_S = 300;

export interface Click extends Hit {
  ray: Ray;
}

interface ToolBehaviour {
  hint: string;
  /** Whether a click may land on the ground as well as on the model. */
  takesGround?: boolean;
  /** Whether it stays in hand after a click. */
  repeats?: boolean;
  click?(click: Click): void;
  /** The volume that a drag across the ground makes, and where it goes. */
  draw?(from: Vec3, to: Vec3): { id: VolumeId; change: Settings };
}

function modelBounds(): Bounds {
  return usePlanning.getState().placement?.bounds ?? { min: [0, 0, 0], max: [1, 1, 1] };
}

/** A size at which a new mark is easy to see and to get hold of. */
export const usualSizeM = (): number => clamp(Math.round(radiusOf(modelBounds()) / 5), 2, 30);

export const toCentimetres = (metres: number): number => Math.round(metres * 100) / 100;
const tidy = (point: Vec3): Vec3 => point.map(toCentimetres) as Vec3;
const flat = ([x, y]: Vec3): Vec2 => [toCentimetres(x), toCentimetres(y)];

function boxBetween(from: Vec3, to: Vec3, bottom: number, top: number): Volume {
  const side = (axis: number): number => Math.max(Math.abs(to[axis] - from[axis]), 0.5);
  const size = tidy([side(0), side(1), top - bottom]);
  return { shape: 'box', name: '', base: tidy([...flat(lerp(from, to, 0.5)), bottom]), size, heading: 0 };
}

function drawn(id: VolumeId, volume: Volume): { id: VolumeId; change: Settings } {
  return { id, change: withVolume(currentSettings(), id, volume) };
}

const nextKeepOut = (): VolumeId => ({ kind: 'keep-out', index: currentSettings().keepOuts?.length ?? 0 });
const keepOutHeightM = (): number => Math.max(Math.round(0.6 * modelBounds().max[2]), 10);

function addZone({ point }: Click, latency: number | null): void {
  const half = usualSizeM() / 2;
  const [from, to] = [subtract(point, [half, half, 0]), add(point, [half, half, 0])];
  const { zones = [] } = currentSettings();
  changeSettings({
    zones: [...zones, { volume: boxBetween(from, to, point[2] - half, point[2] + half), latency }],
  });
  select({ kind: 'zone', index: zones.length });
}

/** Aims along `direction`, as nearly as the gimbal can. */
function aimedPose(position: Vec3, direction: Vec3): Pose {
  const { aircraft, minPitch: lowest, maxPitch: highest } = currentSettings();
  const { minPitch, maxPitch } = resolveSettings({ aircraft });
  const { heading, pitch } = aimAlong(direction);
  const reachable = clamp(Math.round(pitch), lowest ?? minPitch, highest ?? maxPitch);
  return { position: tidy(position), heading: Math.round(heading) % 360, pitch: reachable };
}

function addViewpoint({ point, ray }: Click): void {
  const { viewpointEdits = [], standoff, clearance = 5 } = currentSettings();
  const { views, planned } = usePlanning.getState();
  const awayM =
    standoff ?? (views ?? planned)?.result.standoffM ?? Math.max(1.5 * usualSizeM(), 3 * clearance);
  const direction = ray.direction.toArray();
  changeSettings({
    viewpointEdits: [
      ...viewpointEdits,
      { pose: aimedPose(subtract(point, scale(direction, awayM)), direction) },
    ],
  });
  select({ kind: 'viewpoint', id: idOfEdit(viewpointEdits.length) });
}

export function finishFence(): void {
  const { fenceCorners } = useWorkspace.getState();
  if (fenceCorners.length >= 3) changeSettings({ geofence: fenceCorners });
  takeTool(undefined);
}

export const TOOLS: Record<Tool, ToolBehaviour> = {
  'subject-box': {
    hint: 'Drag across the ground round the subject.',
    draw(from, to) {
      const { min, max } = modelBounds();
      return drawn({ kind: 'subject', index: 0 }, boxBetween(from, to, min[2] - 1, max[2] + 1));
    },
  },
  'subject-object': {
    hint: 'Click objects to add them to the subject, or to take them out.',
    repeats: true,
    click({ object }) {
      const { subjectObjects: names = [] } = currentSettings();
      if (object === undefined) return;
      changeSettings({
        subjectObjects: names.includes(object) ? names.filter((name) => name !== object) : [...names, object],
      });
    },
  },
  launch: {
    hint: 'Click open ground where the pads should be.',
    takesGround: true,
    click: ({ point }) => changeSettings({ launch: flat(point) }),
  },
  'control-point': {
    hint: 'Click a point of the model whose latitude and longitude you know.',
    click({ point }) {
      const { placement } = usePlanning.getState();
      if (placement) useWorkspace.setState({ newControlPoint: toModel(placement.modelToLocal, point) });
    },
  },
  'keep-out-box': {
    hint: 'Drag across the ground from corner to corner.',
    draw: (from, to) => drawn(nextKeepOut(), boxBetween(from, to, 0, keepOutHeightM())),
  },
  'keep-out-cylinder': {
    hint: 'Drag across the ground from the middle outwards.',
    draw(from, to) {
      const radius = Math.max(toCentimetres(horizontalDistance(from, to)), 0.5);
      return drawn(nextKeepOut(), {
        shape: 'cylinder',
        name: '',
        base: [...flat(from), 0],
        radius,
        height: keepOutHeightM(),
      });
    },
  },
  geofence: {
    hint: 'Click the ground at each corner of the fence.',
    takesGround: true,
    repeats: true,
    click: ({ point }) =>
      useWorkspace.setState(({ fenceCorners }) => ({ fenceCorners: [...fenceCorners, flat(point)] })),
  },
  'add-viewpoint': {
    hint: 'Click the surface to photograph. The viewpoint will see it from your side.',
    click: addViewpoint,
  },
  'aim-viewpoint': {
    hint: 'Click the surface that this viewpoint should look at.',
    click({ point }) {
      const viewpoint = selectedViewpoint();
      if (!viewpoint) return;
      const { position } = viewpoint.pose;
      changeViewpoint(viewpoint, { pose: { ...aimedPose(position, subtract(point, position)), position } });
    },
  },
  'priority-zone': {
    hint: 'Click the part of the model that needs a latency of its own.',
    click: (click) => addZone(click, ZONE_LATENCY_S),
  },
  'excluded-zone': {
    hint: 'Click the part of the model that needs no photos.',
    click: (click) => addZone(click, null),
  },
};

export function takeTool(tool: Tool | undefined): void {
  useWorkspace.setState(({ hiddenLayers, camera }) => ({
    tool,
    fenceCorners: [],
    dragged: undefined,
    camera: tool && tool !== 'aim-viewpoint' ? undefined : camera,
    hiddenLayers: tool ? hiddenLayers.filter((layer) => layer !== 'marks') : hiddenLayers,
  }));
  // With the scene in focus, the keyboard can use the tool too.
  if (tool) document.querySelector<HTMLElement>('.scene-input')?.focus();
}
