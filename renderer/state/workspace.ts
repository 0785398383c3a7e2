// What the operator is looking at and doing. None of it is saved or undone.
import { Ray } from 'three';
import { create } from 'zustand';
import type { Vec2, Vec3 } from '../../solver/geometry/vector.ts';
import { FIELDS, type SettingName, type Settings } from '../../solver/settings/settings.ts';
import type { Pose } from '../../solver/settings/site.ts';
import type { Hit } from '../engine/engine.worker.ts';

export interface Click extends Hit {
  ray: Ray;
}

/** What a click or a drag on the scene does while a tool is active. */
export interface Tool {
  hint: string;
  /** Whether a click may land on the ground as well as on the model. */
  takesGround?: boolean;
  /** A click goes through the model to the map under it. */
  takesMapOnly?: boolean;
  /** Whether it stays active after a click. */
  repeats?: boolean;
  /** Such a tool keeps the camera where it is, and ends when the selection changes. */
  actsOnSelection?: boolean;
  /** For a tool that gathers `clickedPoints`: the button that turns them into an edit. */
  finish?: { label: string; leastPoints: number; run(points: Vec2[]): void };
  click?(click: Click): void;
  /** The volume that a drag across the ground makes, and where it goes. */
  draw?(from: Vec3, to: Vec3): { id: VolumeId; change: Settings };
}

/** Something in the scene that the Layers menu can hide. */
export interface Layer {
  label: string;
}

export const MARKS_LAYER: Layer = { label: 'Zones and site marks' };

export interface VolumeId {
  kind: 'subject' | 'keep-out' | 'zone';
  index: number;
}

export type Selection = VolumeId | { kind: 'viewpoint'; id: string };

export type CameraMode = { kind: 'viewpoint' } | { kind: 'follow' | 'onboard'; drone: number };

export interface DroneOrSortie {
  drone: number;
  /** Undefined for all of the drone's sorties. */
  sortie?: number;
}

/** The flights that the scene shows clearly. `current` is the sortie that each drone is flying or flies next. */
export type Highlight = 'current' | 'all' | DroneOrSortie;

interface Workspace {
  /** The id of the step on show. */
  step: string;
  /** Whether the step's folded settings are shown. */
  isUnfolded: boolean;
  tool?: Tool;
  selection?: Selection;
  /** Settings as a drag has them. They become one step of history when it ends. */
  dragged?: Settings;
  /** The selected viewpoint, as a drag has it. */
  draggedPose?: Pose;
  /** How far a drag over the map has moved the model, and turned it clockwise. */
  draggedModel?: { shift: Vec2; turn: number };
  /** The points gathered so far by the active tool, such as the corners of a geofence. */
  clickedPoints: Vec2[];
  /** Undefined when the operator moves the camera. */
  camera?: CameraMode;
  hiddenLayers: Layer[];
  highlight: Highlight;
  /** Whether a heat map is on show, and if so whether the model must be hidden for it. */
  heatMap?: 'over-model' | 'replaces-model';
  /** The id of the chosen tab under the scene. The first is shown until one is chosen. */
  planTab?: string;
  isPlanTabOpen: boolean;
  lostDrone?: number;
}

export const workspaceStores: { subscribe(listener: () => void): () => void; reset(): void }[] = [];

/** A store that starts afresh with each project. A feature keeps in one what no other feature needs to know. */
export function createWorkspaceStore<State>(initial: State) {
  const store = create<State>(() => initial);
  workspaceStores.push({ subscribe: store.subscribe, reset: () => store.setState(initial, true) });
  return store;
}

export const useWorkspace = createWorkspaceStore<Workspace>({
  step: 'model',
  isUnfolded: false,
  clickedPoints: [],
  hiddenLayers: [],
  highlight: 'current',
  isPlanTabOpen: true,
});

export function resetWorkspace(): void {
  for (const store of workspaceStores) store.reset();
}

export function showStep(step: string): void {
  useWorkspace.setState({ step, isUnfolded: false, tool: undefined, clickedPoints: [] });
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
    tool: tool?.actsOnSelection ? undefined : tool,
  }));
}

export function useLayer(layer: Layer): boolean {
  return useWorkspace(({ hiddenLayers }) => !hiddenLayers.includes(layer));
}

export function useHasTool(): boolean {
  return useWorkspace(({ tool }) => tool !== undefined);
}

/** Whether the scene is seen through the camera of a viewpoint or a drone. */
export function useIsLookingThrough(): boolean {
  return useWorkspace(({ camera }) => camera !== undefined && camera.kind !== 'follow');
}
