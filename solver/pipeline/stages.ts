import type { MeshBVH } from 'three-mesh-bvh';
import { dynamicsOf } from '../aircraft/dynamics.ts';
import { chooseOptics } from '../aircraft/optics.ts';
import { isMoving } from '../aircraft/passing.ts';
import { InputError } from '../errors.ts';
import { convexHull } from '../geometry/polygon.ts';
import type { Vec2 } from '../geometry/vector.ts';
import { flightAreaOf, givenSitesOf, type FlightArea } from '../mission/flight-area.ts';
import { buildBvh, indexMesh } from '../model/bvh.ts';
import type { Bvh } from '../model/packed-tree.ts';
import { localMesh, placeModel } from '../model/placement.ts';
import { shapeModel, shapeSettingsOf, subjectNames } from '../model/shape.ts';
import type { Mesh, Model, Placement, ShapeSettings } from '../model/types.ts';
import type { Work } from '../parallel/work.ts';
import type { UnservedViewpoint } from '../plan/plan.ts';
import type { Pose } from '../settings/site.ts';
import { Airspace, AIRSPACE_SETTINGS, areaRound } from '../site/airspace.ts';
import { padHeightsOf } from '../site/pad-heights.ts';
import { buildRoadmap, type Roadmap } from '../site/roadmap.ts';
import { findSubject, type Subject } from '../site/subject.ts';
import { applyEdits } from '../views/edits.ts';
import type { ScoredView } from '../views/latencies.ts';
import { paperScores, paperViews } from '../views/paper-views.ts';
import { DEFAULT_VIEW_PARAMETERS, type ViewParameters } from '../views/parameters.ts';
import { checkGridSize } from '../views/positions.ts';
import { marginalScores, nearDistanceOf, reconstructionViews } from '../views/reconstruction-views.ts';
import { sampleSubject, visibilityFrom, type SampledSubject } from '../views/sampled-subject.ts';
import type { PlacedModel } from './results.ts';
import type { Run } from './run.ts';
import { footprintsOnTerrain, localTerrain } from './site-terrain.ts';
import { only, StageCache } from './stage-cache.ts';

export interface IndexedMesh {
  index: MeshBVH;
  bvh: Bvh;
}

export interface Views {
  sampled: SampledSubject;
  /** From the highest score to the lowest. */
  scored: ScoredView[];
  /** For photos on the move: indices of `scored`, in the order of the path that they were chosen for. */
  path: number[];
  unserved: UnservedViewpoint[];
  /** Of the subject, from above. */
  outline: Vec2[];
}

function outlineOf({ visible: { count, positions } }: SampledSubject): Vec2[] {
  const toCentimetres = (value: number): number => Math.round(value * 100) / 100 + 0;
  const points = Array.from({ length: count }, (_, sample): Vec2 => [
    positions[3 * sample],
    positions[3 * sample + 1],
  ]);
  return convexHull(points.map(([x, y]) => [toCentimetres(x), toCentimetres(y)]));
}

/** The stages before routing. Each asks for those before it, and runs again only when its own inputs change. */
export class Stages {
  /** Viewpoints to use in place of choosing any, in the order of a path. */
  protected givenPoses: Pose[] | undefined;
  private readonly model: Model;
  private readonly viewParameters: ViewParameters;
  private readonly cache = {
    shaped: new StageCache<Model>(),
    onTerrain: new StageCache<Model>(),
    placement: new StageCache<Placement>(),
    mesh: new StageCache<Mesh>(),
    indexed: new StageCache<IndexedMesh>(),
    subject: new StageCache<Subject>(),
    airspace: new StageCache<Airspace>(),
    sampled: new StageCache<SampledSubject>(),
    generated: new StageCache<Pose[]>(),
    views: new StageCache<Views>(),
    roadmap: new StageCache<Roadmap>(),
    flightArea: new StageCache<FlightArea>(),
  };

  constructor(model: Model, viewParameters = DEFAULT_VIEW_PARAMETERS) {
    this.model = model;
    this.viewParameters = viewParameters;
  }

  /** The mesh of a cloud or of footprints depends on a few settings. */
  shaped(settings: ShapeSettings, work?: Work): Promise<Model> {
    return this.cache.shaped.get([], shapeSettingsOf(this.model, settings), () =>
      shapeModel(this.model, settings, work),
    );
  }

  async placed(run: Run): Promise<PlacedModel> {
    const level = await this.shaped(run.settings, run.work);
    const inputs = only(
      run.settings,
      'up',
      'units',
      'height',
      'ground',
      'origin',
      'heading',
      'crs',
      'controlPoints',
      'clearance',
    );
    const placement = await this.cache.placement.get([level], inputs, () =>
      run.step('model', 0, () => placeModel(level, run.settings)),
    );
    const { terrain } = run.settings;
    const groundRises =
      terrain && placement.georeference
        ? footprintsOnTerrain(terrain, level, placement)?.groundRises
        : undefined;
    const model = groundRises
      ? await this.cache.onTerrain.get([level], groundRises, () =>
          shapeModel(level, { ...run.settings, groundRises }),
        )
      : level;
    return { model, placement, mesh: await this.mesh(model, placement.modelToLocal) };
  }

  mesh(model: Model, modelToLocal: number[]): Promise<Mesh> {
    return this.cache.mesh.get([model], modelToLocal, () => localMesh(model, { modelToLocal }));
  }

  indexed(mesh: Mesh, run: Run): Promise<IndexedMesh> {
    return this.cache.indexed.get([mesh], null, () =>
      run.step('model', 0.3, () => {
        const index = indexMesh(mesh);
        return { index, bvh: buildBvh(mesh, index) };
      }),
    );
  }

  /** What is to be photographed, and the ground that it stands on. */
  async subject(run: Run): Promise<Subject> {
    const { settings } = run;
    const { model, mesh, placement } = await this.placed(run);
    const { terrain } = settings;
    const choice = only(settings, 'subjectBox', 'subjectObjects', 'subjectFaces', 'includeGround');
    // Faces take the place of the objects that would be photographed by default.
    const subjectObjects =
      choice.subjectFaces.length > 0 ? choice.subjectObjects : subjectNames(model.objects, choice);
    const place = terrain && [terrain, placement.georeference];
    return this.cache.subject.get([mesh], [choice, place], () =>
      run.step('site', 0, async () =>
        findSubject(
          mesh,
          model.objects,
          { ...choice, subjectObjects },
          terrain && (await localTerrain(terrain, model, placement, settings)),
        ),
      ),
    );
  }

  async sampled(run: Run): Promise<SampledSubject> {
    const { settings, work } = run;
    work.pool?.start?.();
    const { model, mesh } = await this.placed(run);
    const { index, bvh } = await this.indexed(mesh, run);
    const subject = await this.subject(run);

    const stepM = model.declared?.stepM;
    const optics = chooseOptics(settings, subject.bounds, stepM);
    checkGridSize(subject.bounds, optics.standoffM, settings, this.viewParameters.candidates);
    const area = areaRound(subject, optics.rangeM, settings.clearance);
    // The launch sites count only by their heights, so moving one on level ground casts no ray again.
    const padHeights = padHeightsOf(subject.ground, givenSitesOf(settings), area);
    const rules = { ...only(settings, ...AIRSPACE_SETTINGS), padHeights };
    const airspace = await this.cache.airspace.get([subject, index], [rules, optics.rangeM], () =>
      run.step('site', 0.5, () => new Airspace({ mesh, index, bvh }, subject.ground, area, rules)),
    );

    const excluded = settings.zones.filter((zone) => zone.latency === null).map((zone) => zone.volume);
    const density = settings.viewpoints === undefined ? 'fine' : 'coarse';
    const inputs = { bvh, subject, airspace, optics, excluded, stepM, parameters: this.viewParameters };
    return this.cache.sampled.get([airspace], [optics, excluded, density, settings.seed], () =>
      run.step('views', 0, () => sampleSubject(inputs, density, settings.seed, work)),
    );
  }

  async views(run: Run): Promise<Views> {
    const { work } = run;
    const { paper, seed, quality, viewpointEdits } = run.settings;
    const sampled = await this.sampled(run);
    const selection = only(run.settings, 'quality', 'viewpoints', 'gridSpacing');
    const dynamics = { ...dynamicsOf(run.settings, sampled.optics), reserve: 0 };
    // A given number of viewpoints are the most informative ones, whatever the path.
    const hasPath = isMoving(dynamics) && selection.viewpoints === undefined;
    const path = hasPath ? { flying: { dynamics, stopSeconds: run.settings.photoTime }, seed } : undefined;
    const generated =
      this.givenPoses ??
      (await this.cache.generated.get([sampled], [selection, paper, path], () =>
        run.step('views', 0.3, () =>
          paper
            ? paperViews(sampled, selection, seed, work)
            : reconstructionViews(sampled, selection, work, path),
        ),
      ));

    const edits = viewpointEdits.map((edit) => only(edit, 'replaces', 'pose'));
    return this.cache.views.get([generated], [edits, isMoving(dynamics)], () =>
      run.step('views', 1, async () => {
        const { poses, unserved } = applyEdits(generated, edits, sampled.airspace, sampled.optics);
        if (poses.length === 0)
          throw new InputError('The edits leave no viewpoint.', 'Undo some of them.', 'viewpointEdits');
        const photos = await visibilityFrom(sampled, sampled.visible, poses, work);
        const scores = paper
          ? await paperScores(sampled, poses, work)
          : await marginalScores(photos, sampled, quality, work);
        const scored = poses.map((pose, view) => ({
          ...pose,
          score: scores[view],
          samples: photos[view].samples,
          ...(isMoving(dynamics) && { distance: nearDistanceOf(photos[view], sampled) }),
        }));
        const ranked = scored.toSorted((a, b) => b.score - a.score);
        const rankOf = new Map(ranked.map((view, rank) => [view, rank]));
        return {
          sampled,
          scored: ranked,
          path: path
            ? scored.flatMap((view) => (view.edit === undefined ? (rankOf.get(view) ?? []) : []))
            : [],
          unserved,
          outline: outlineOf(sampled),
        };
      }),
    );
  }

  async flightArea(views: Views, run: Run): Promise<FlightArea> {
    const { settings, work } = run;
    const { scored: poses, path, outline, sampled } = views;
    const dynamics = dynamicsOf(settings, sampled.optics);
    const places = poses.map((pose) => pose.position);
    const roadmap = await this.cache.roadmap.get([views], dynamics, () =>
      run.step('routes', 0, () => buildRoadmap(sampled.airspace, places, dynamics, work)),
    );
    const inputs = {
      ...only(settings, 'photoTime', 'separation', 'acceptanceRadius'),
      sites: givenSitesOf(settings),
      needsPads: settings.once || settings.endurance !== null,
    };
    return this.cache.flightArea.get([roadmap], inputs, () =>
      run.step('routes', 1, () =>
        flightAreaOf(
          sampled.airspace.reaching(inputs.sites),
          roadmap,
          { poses, path, outline, dynamics },
          inputs,
        ),
      ),
    );
  }
}
