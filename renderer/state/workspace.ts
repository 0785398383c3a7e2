// What the operator is looking at and doing. None of it is saved or undone.
import { create } from 'zustand';
import type { Vec2, Vec3 } from '../../solver/geometry/vector.ts';
import type { Step } from '../../solver/settings/field.ts';
import { FIELDS, type SettingName, type Settings } from '../../solver/settings/settings.ts';
import type { Pose } from '../../solver/settings/site.ts';

export type WorkStep = Step | 'export';

export type Tool =
  | 'subject-box'
  | 'subject-object'
  | 'launch'
  | 'control-point'
  | 'keep-out-box'
  | 'keep-out-cylinder'
  | 'geofence'
  | 'add-viewpoint'
  | 'aim-viewpoint'
  | 'priority-zone'
  | 'excluded-zone';

export interface VolumeId {
  kind: 'subject' | 'keep-out' | 'zone';
  index: number;
}

export type Selection = VolumeId | { kind: 'viewpoint'; id: string };

export type CameraMode = { kind: 'viewpoint' } | { kind: 'follow' | 'onboard'; drone: number };

export type Layer = 'viewpoints' | 'routes' | 'drones' | 'marks' | 'textures' | 'grid';

/** `auto` is the model itself, and its staleness during playback. */
export type SurfaceMode =
  'auto' | 'model' | 'age' | 'views' | 'resolution' | 'reconstructability' | 'worst-age' | 'unseen';

export type DockTab = 'timeline' | 'viewpoints' | 'timetable' | 'fleet' | 'algorithms' | 'lost';

interface Workspace {
  step: WorkStep;
  /** Whether the step's folded settings are shown. */
  isUnfolded: boolean;
  tool?: Tool;
  selection?: Selection;
  /** Settings as a drag has them. They become one step of history when it ends. */
  dragged?: Settings;
  /** The selected viewpoint, as a drag has it. */
  draggedPose?: Pose;
  /** The corners of a geofence that is being drawn. */
  fenceCorners: Vec2[];
  /** A control point, in file coordinates, that has no latitude and longitude yet. */
  newControlPoint?: Vec3;
  /** Undefined when the operator moves the camera. */
  camera?: CameraMode;
  hiddenLayers: Layer[];
  surface: SurfaceMode;
  dockTab: DockTab;
  isDockOpen: boolean;
  lostDrone?: number;
  isHelpOpen: boolean;
}

export const useWorkspace = create<Workspace>(() => ({
  step: 'model',
  isUnfolded: false,
  fenceCorners: [],
  hiddenLayers: [],
  surface: 'auto',
  dockTab: 'timeline',
  isDockOpen: true,
  isHelpOpen: false,
}));

export function resetWorkspace(): void {
  useWorkspace.setState(useWorkspace.getInitialState(), true);
}

export function showStep(step: WorkStep): void {
  useWorkspace.setState({ step, isUnfolded: false, tool: undefined, fenceCorners: [] });
}

export function isSettingName(name: string | undefined): name is SettingName {
  return name !== undefined && Object.hasOwn(FIELDS, name);
}

/** Brings a setting's field into view. */
export function showSetting(name: string | undefined): void {
  if (!isSettingName(name)) return;
  const { step, main, input } = FIELDS[name];
  useWorkspace.setState({ step, isUnfolded: !main && input.kind !== 'structure' });
}

export function select(selection: Selection | undefined): void {
  useWorkspace.setState(({ camera, tool }) => ({
    selection,
    dragged: undefined,
    draggedPose: undefined,
    camera: camera?.kind === 'viewpoint' && selection?.kind !== 'viewpoint' ? undefined : camera,
    tool: tool === 'aim-viewpoint' ? undefined : tool,
  }));
}

export const useLayer = (layer: Layer): boolean =>
  useWorkspace(({ hiddenLayers }) => !hiddenLayers.includes(layer));
