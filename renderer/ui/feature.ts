// What a feature may add to the window. The shell puts each part in its place, in the order of shell/features.ts.
import type { Icon } from '@tabler/icons-react';
import type { ComponentType } from 'react';
import { Ray } from 'three';
import type { Placement } from '../../solver/model/types.ts';
import type { Settings } from '../../solver/settings/settings.ts';
import type { TimedPlan } from '../engine/engine.worker.ts';
import type { Planning } from '../state/planning.ts';
import type { UnitSystem } from '../state/preferences.ts';
import type { OpenProject } from '../state/project.ts';
import type { Layer, Selection } from '../state/workspace.ts';
import type { Command } from './command.ts';

export interface ProjectProps {
  project: OpenProject;
  placement: Placement;
}

export interface PlanProps {
  planned: TimedPlan;
}

export interface StepStatus {
  state: 'to do' | 'done' | 'outdated' | 'needs attention';
  /** A word or two under the step's title. */
  summary: string;
}

/** A button down the left edge, and the panel that it shows. */
export interface WorkStep {
  /** A step whose id is a setting's `step` is shown when that setting is at fault. */
  id: string;
  title: string;
  purpose: string;
  icon: Icon;
  Panel: ComponentType<ProjectProps>;
  status(planning: Planning, settings: Settings, units: UnitSystem): StepStatus;
  /** Until there is a current plan, the step before this one offers Plan in place of Next. */
  needsPlan?: boolean;
  /** The panel ends in a button of its own, so the shell adds no Next. */
  hasOwnButton?: boolean;
}

/** A tab under the scene, which is there while a plan is shown. */
export interface PlanTab {
  id: string;
  title: string;
  Content: ComponentType<PlanProps>;
  /** The tab is about latencies, so a survey does not have it. */
  needsLatencies?: boolean;
}

export interface Feature {
  /** For the menus, the keyboard and the help. */
  commands?: Command[];
  step?: WorkStep;
  tabs?: PlanTab[];
  /** Controls to the left of the tabs. */
  TabBarControls?: ComponentType;
  /** The top of the right panel, for what is selected. */
  Inspector?: ComponentType;
  /** The rest of the right panel, while a plan is shown. */
  PlanPanel?: ComponentType<PlanProps>;
  /** Always there, with or without a project. */
  Dialogs?: ComponentType;

  /** Entries of the Layers menu. */
  layers?: Layer[];
  /** Objects of three.js, in the local frame. */
  SceneLayer?: ComponentType<ProjectProps>;
  /** Page content that an `Anchor` holds over a point of the scene. */
  SceneLabels?: ComponentType<ProjectProps>;
  SceneControls?: ComponentType;
  SceneLegend?: ComponentType;
  /** Whom the scene must credit, in its corner. It stays in every view. */
  SceneCredit?: ComponentType;
  SceneNotices?: ComponentType;
  /** Answers whether it takes the files of a drop, which are otherwise opened as a model or a project. */
  takeDrop?(dropped: DataTransfer): boolean;
  /** What a click along the ray selects. The first feature that finds something wins. */
  pick?(ray: Ray): Promise<Selection | undefined>;
}
