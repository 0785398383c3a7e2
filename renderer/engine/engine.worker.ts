// One worker holds one model. Opening another starts a new worker, so ending the old one frees all its memory.
import { checkSize, MOST_OUTLINE_BYTES } from '../../solver/model/limits.ts';
import { importMarks, type MarksFile } from '../../solver/pipeline/import-marks.ts';
import { terrainFromFile } from '../../solver/pipeline/site-terrain.ts';
import type { TerrainSetting } from '../../solver/settings/terrain.ts';
import type { Ground } from '../../solver/site/ground.ts';
import { faceAt } from '../../solver/site/subject-faces.ts';
import './no-eval.ts';
import { transfer } from 'comlink';
import { InputError } from '../../solver/errors.ts';
import { changeToExport, exportPlan, type ExportOptions } from '../../solver/export/export-plan.ts';
import type { Exported, ExportFormat } from '../../solver/export/formats.ts';
import { shiftSchedule } from '../../solver/export/schedule.ts';
import { SortieTooLongError } from '../../solver/export/too-long.ts';
import { describeFailure, type Failure } from '../../solver/failure.ts';
import type { Vec2, Vec3 } from '../../solver/geometry/vector.ts';
import { placeModel } from '../../solver/model/placement.ts';
import { readModel } from '../../solver/model/read-model.ts';
import { shapeSettingsOf, subjectNames } from '../../solver/model/shape.ts';
import type { Model, Placement, ShapeSettings } from '../../solver/model/types.ts';
import type { Progress, Work } from '../../solver/parallel/work.ts';
import { Planner } from '../../solver/pipeline/planner.ts';
import type { AlgorithmResult, FleetPoint, PlanResult, ViewsResult } from '../../solver/pipeline/results.ts';
import type { Plan } from '../../solver/plan/plan.ts';
import type { Timetable } from '../../solver/plan/timetable.ts';
import { packProject, type ProjectWork } from '../../solver/project/project-file.ts';
import { resolveSettings, type Settings } from '../../solver/settings/settings.ts';
import type { ModelFile, Picked } from '../host/host.ts';
import { serve } from './channel.ts';
import { heatMapMesh, type HeatMapMesh, type SurfaceSamples } from './heat-map-mesh.ts';
import { openPicked } from './picked-source.ts';
import { reviewCalls } from './review-calls.ts';
import { cornersOf, sceneMesh, type SceneMesh } from './scene-mesh.ts';
import { workerPool } from './worker-pool.ts';

const PROGRESS_EVERY_MS = 120;

export interface ModelFacts {
  name: string;
  triangles: number;
  objectNames: string[];
  /** What is photographed when no object is chosen; none for everything. */
  subjectNames: string[];
  warnings: string[];
  /** The settings by which a cloud or footprints became this mesh. */
  shapedBy: ShapeSettings;
  /** The heading that an origin goes with while none is given. */
  ownHeading: number;
}

export interface OpenedModel extends ModelFacts {
  files: ModelFile[];
  /** When a project was opened. */
  work?: ProjectWork;
}

export interface Hit {
  point: Vec3;
  /** The name of the model's object there. */
  object?: string;
}

export type TimedPlan = PlanResult & { timetable: Timetable };

/** A format's refusal of a plan, and the change of settings with which it would take the next. */
export interface ExportRefusal {
  failure: Failure;
  change?: Settings;
}

/** What a running job reports. */
export type Report =
  | { progress: Progress }
  | { firstPlan: TimedPlan; settings: Settings }
  | { fleetPoint: FleetPoint }
  | { algorithmResult: AlgorithmResult };

const pool = workerPool();
let loaded: { model: Model; planner: Planner } | undefined;
let running = new AbortController();
let searching = new AbortController();

function opened(): NonNullable<typeof loaded> {
  if (!loaded) throw new Error('No model is open.');
  return loaded;
}

function report(message: Report): void {
  self.postMessage({ report: message });
}

function startWork(): Work {
  running = new AbortController();
  searching = new AbortController();
  let last = { stage: '', at: 0 };
  return {
    pool,
    signal: running.signal,
    finishEarly: searching.signal,
    onProgress(progress) {
      if (progress.stage === last.stage && performance.now() - last.at < PROGRESS_EVERY_MS) return;
      last = { stage: progress.stage, at: performance.now() };
      report({ progress });
    },
  };
}

const withTimetable = (result: PlanResult): TimedPlan => ({
  ...result,
  timetable: shiftSchedule(result.plan),
});

/** A sidecar may name a coordinate system that cannot be used. The model must still open, so that one can be given. */
async function placeable(model: Model): Promise<Model> {
  const { declared, warnings } = model;
  if (declared?.place?.crs === undefined) return model;
  try {
    await placeModel(model, resolveSettings({}));
    return model;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (error.setting !== 'crs') return model;
    return {
      ...model,
      declared: { ...declared, place: { ...declared.place, crs: undefined } },
      warnings: [...warnings, `${error.message} The model's own files cannot place it: do that under Site.`],
    };
  }
}

function factsOf({ name, indices, objects, warnings, shapedBy = {}, declared }: Model): ModelFacts {
  return {
    name,
    triangles: indices.length / 3,
    objectNames: [...new Set(objects.map((object) => object.name))],
    subjectNames: subjectNames(objects, { subjectObjects: [], includeGround: false }),
    warnings,
    shapedBy,
    ownHeading: declared?.heading ?? 0,
  };
}

const engine = {
  async open(picked: Picked): Promise<OpenedModel> {
    const { source, usedFiles, work } = await openPicked(picked);
    const model = await placeable(await readModel(source, startWork(), { appearance: true }));
    loaded = { model, planner: new Planner(model) };
    return { ...factsOf(model), files: await usedFiles(), work };
  },

  async facts(settings: Settings): Promise<ModelFacts> {
    return factsOf((await opened().planner.place(settings)).model);
  },

  /** Whether these settings make another mesh of a cloud or of footprints than `shapedBy` did. */
  changesShape(settings: Settings, shapedBy: ShapeSettings): boolean {
    return JSON.stringify(shapeSettingsOf(opened().model, settings)) !== JSON.stringify(shapedBy);
  },

  async reshape(settings: Settings): Promise<Placement> {
    return (await opened().planner.place(settings, startWork())).placement;
  },

  async place(settings: Settings): Promise<Placement> {
    return (await opened().planner.place(settings)).placement;
  },

  async sceneMesh(settings: Settings): Promise<SceneMesh> {
    const { model, mesh } = await opened().planner.place(settings);
    const drawn = await sceneMesh(mesh, model.appearance);
    const images = drawn.parts.flatMap(({ texture }) => texture ?? []);
    const ownArrays = [drawn.positions, drawn.colours, drawn.uvs].filter((array) => array !== mesh.positions);
    return transfer(drawn, [
      ...images,
      ...ownArrays.flatMap((array) => (array?.buffer as ArrayBuffer) ?? []),
    ]);
  },

  async heatMapMesh(settings: Settings, surface: SurfaceSamples): Promise<HeatMapMesh> {
    const cut = heatMapMesh((await opened().planner.place(settings)).mesh, surface);
    return transfer(cut, [cut.positions.buffer, cut.samples.buffer] as ArrayBuffer[]);
  },

  /** The triangles of the named objects and of the faces at some points, three corners each. */
  async subjectCorners(settings: Settings, names: string[], points: Vec3[]): Promise<Float32Array> {
    const { model, mesh } = await opened().planner.place(settings);
    const wanted = new Set(names);
    const ofFaces = new Set(points.flatMap((point) => faceAt(mesh, point)));
    const corners = cornersOf(mesh, [
      ...model.objects.filter(({ name }) => wanted.has(name)),
      ...Array.from(ofFaces, (firstTriangle) => ({ firstTriangle, triangleCount: 1 })),
    ]);
    return transfer(corners, [corners.buffer as ArrayBuffer]);
  },

  /** The points, but for those whose faces hold `clicked`; or if there are none such, with `clicked` added. */
  async toggleFace(settings: Settings, points: Vec3[], clicked: Vec3): Promise<Vec3[]> {
    const { mesh } = await opened().planner.place(settings);
    const [triangle] = faceAt(mesh, clicked);
    const others = points.filter((point) => !faceAt(mesh, point).includes(triangle));
    return others.length < points.length ? others : [...points, clicked];
  },

  ground(settings: Settings): Promise<Ground> {
    return opened().planner.ground(settings);
  },

  terrainFromFile(file: File, placement: Placement, sites: (Vec2 | Vec3)[]): Promise<TerrainSetting> {
    return terrainFromFile(file.name, file, placement, sites);
  },

  async importMarks(settings: Settings, setting: MarksFile['setting'], file: File) {
    checkSize(file.name, file.size, MOST_OUTLINE_BYTES);
    const bytes = new Uint8Array(await file.arrayBuffer());
    return importMarks(opened().planner, settings, { setting, name: file.name, bytes });
  },

  async pick(settings: Settings, origin: Vec3, direction: Vec3): Promise<Hit | undefined> {
    const { planner } = opened();
    const { model } = await planner.place(settings);
    const hit = await planner.pick(settings, origin, direction);
    if (!hit) return undefined;
    const object = model.objects.find(
      ({ firstTriangle, triangleCount }) =>
        hit.triangle >= firstTriangle && hit.triangle < firstTriangle + triangleCount,
    );
    return { point: hit.point, object: object?.name };
  },

  views(settings: Settings): Promise<ViewsResult> {
    return opened().planner.views(settings, startWork());
  },

  async plan(settings: Settings, wantsFirst: boolean): Promise<TimedPlan> {
    const { planner } = opened();
    const work = startWork();
    const first = wantsFirst ? await planner.firstPlan(settings, work) : undefined;
    if (first) report({ firstPlan: withTimetable(first), settings });
    return withTimetable(await planner.plan(settings, work));
  },

  async restore(plan: Plan, settings: Settings): Promise<TimedPlan> {
    return withTimetable(await opened().planner.restore(plan, settings, startWork()));
  },

  fleetCurve(settings: Settings): Promise<FleetPoint[]> {
    return opened().planner.fleetCurve(settings, startWork(), (fleetPoint) => report({ fleetPoint }));
  },

  compareAlgorithms(settings: Settings): Promise<AlgorithmResult[]> {
    return opened().planner.compareAlgorithms(settings, startWork(), (algorithmResult) =>
      report({ algorithmResult }),
    );
  },

  ...reviewCalls(() => opened().model, startWork, withTimetable),

  cancel(): void {
    running.abort();
  },

  finishEarly(): void {
    searching.abort();
  },

  exportPlan(
    plan: Plan,
    settings: Settings,
    formats: ExportFormat[],
    options: ExportOptions,
  ): Exported | ExportRefusal {
    try {
      return exportPlan(plan, formats, options);
    } catch (error) {
      const failure = describeFailure(error);
      const endurance = error instanceof SortieTooLongError ? error.enduranceSeconds : undefined;
      return {
        failure,
        change: endurance ? { endurance } : changeToExport(formats, settings, failure.setting),
      };
    }
  },

  async pack(files: ModelFile[], work: ProjectWork): Promise<Uint8Array> {
    const read = files.map(async ({ path, data }) => ({
      path,
      data: new Uint8Array(await data.arrayBuffer()),
    }));
    const bytes = packProject({ ...work, files: await Promise.all(read) });
    return transfer(bytes, [bytes.buffer as ArrayBuffer]);
  },
};

export type EngineApi = typeof engine;

serve(engine);
