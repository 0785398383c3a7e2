import type { MeshBVH } from 'three-mesh-bvh';
import { chooseOptics } from '../aircraft/optics.ts';
import { InputError } from '../errors.ts';
import { convexHull } from '../geometry/polygon.ts';
import type { Vec2 } from '../geometry/vector.ts';
import { Network } from '../mission/network.ts';
import { buildBvh, indexMesh } from '../model/bvh.ts';
import { localMesh, placeModel } from '../model/placement.ts';
import type { Bvh } from '../model/ray-caster.ts';
import type { Mesh, Model, Placement } from '../model/types.ts';
import type { UnservedViewpoint } from '../plan/plan.ts';
import type { Pose } from '../settings/site.ts';
import { Airspace } from '../site/airspace.ts';
import { findSubject, type Subject } from '../site/subject.ts';
import { applyEdits } from '../views/edits.ts';
import type { ScoredView } from '../views/latencies.ts';
import { paperScores, paperViews } from '../views/paper-views.ts';
import { checkGridSize, usualGridSpacing } from '../views/positions.ts';
import { marginalScores, reconstructionViews } from '../views/reconstruction-views.ts';
import { look, surveySubject, type Survey } from '../views/survey.ts';
import type { PlacedModel } from './results.ts';
import type { Run } from './run.ts';
import { only, StageCache } from './stage-cache.ts';

export interface IndexedMesh {
  index: MeshBVH;
  bvh: Bvh;
}

export interface Views {
  survey: Survey;
  /** From the highest score to the lowest. */
  scored: ScoredView[];
  unserved: UnservedViewpoint[];
  /** Of the subject, from above. */
  outline: Vec2[];
}

function outlineOf({ visible: { count, positions } }: Survey): Vec2[] {
  const toCentimetres = (value: number): number => Math.round(value * 100) / 100 + 0;
  const points = Array.from({ length: count }, (_, sample): Vec2 => [
    positions[3 * sample],
    positions[3 * sample + 1],
  ]);
  return convexHull(points.map(([x, y]) => [toCentimetres(x), toCentimetres(y)]));
}

/** The stages before routing. Each asks for those before it, and runs again only when its own inputs change. */
export class Stages {
  readonly model: Model;
  private readonly cache = {
    placement: new StageCache<Placement>(),
    mesh: new StageCache<Mesh>(),
    indexed: new StageCache<IndexedMesh>(),
    subject: new StageCache<Subject>(),
    airspace: new StageCache<Airspace>(),
    survey: new StageCache<Survey>(),
    generated: new StageCache<Pose[]>(),
    views: new StageCache<Views>(),
    network: new StageCache<Network>(),
  };

  constructor(model: Model) {
    this.model = model;
  }

  async placed(run: Run): Promise<PlacedModel> {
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
    const placement = await this.cache.placement.get([], inputs, () =>
      run.step('model', 0, () => placeModel(this.model, run.settings)),
    );
    return { placement, mesh: await this.mesh(placement.modelToLocal) };
  }

  mesh(modelToLocal: number[]): Promise<Mesh> {
    return this.cache.mesh.get([], modelToLocal, () => localMesh(this.model, { modelToLocal }));
  }

  indexed(mesh: Mesh, run: Run): Promise<IndexedMesh> {
    return this.cache.indexed.get([mesh], null, () =>
      run.step('model', 0.3, () => {
        const index = indexMesh(mesh);
        return { index, bvh: buildBvh(mesh, index) };
      }),
    );
  }

  async survey(run: Run): Promise<Survey> {
    const { settings, work } = run;
    const { mesh } = await this.placed(run);
    const { index, bvh } = await this.indexed(mesh, run);
    const choice = only(settings, 'subjectBox', 'subjectObjects', 'includeGround');
    const subject = await this.cache.subject.get([mesh], choice, () =>
      run.step('site', 0, () => findSubject(mesh, this.model.objects, choice)),
    );

    const optics = chooseOptics(settings, subject.bounds);
    checkGridSize(
      subject.bounds,
      optics.standoffM,
      settings.gridSpacing ?? usualGridSpacing(optics.standoffM, settings.quality),
    );
    const rules = only(
      settings,
      'clearance',
      'floor',
      'ceiling',
      'underOverhangs',
      'keepOuts',
      'geofence',
      'launch',
    );
    const airspace = await this.cache.airspace.get([subject, index], [rules, optics.rangeM], () =>
      run.step('site', 0.5, () => new Airspace(mesh, index, subject, optics.rangeM, rules)),
    );

    const excluded = settings.zones.filter((zone) => zone.latency === null).map((zone) => zone.volume);
    const density = settings.viewpoints === undefined ? 'fine' : 'coarse';
    return this.cache.survey.get([airspace], [optics, excluded, density, settings.seed], () =>
      run.step('views', 0, () =>
        surveySubject({ bvh, subject, airspace, optics, excluded }, density, settings.seed, work),
      ),
    );
  }

  async views(run: Run): Promise<Views> {
    const { work } = run;
    const { paper, seed, quality, viewpointEdits } = run.settings;
    const survey = await this.survey(run);
    const selection = only(run.settings, 'quality', 'viewpoints', 'gridSpacing');
    const generated = await this.cache.generated.get([survey], [selection, paper], () =>
      run.step('views', 0.3, () =>
        paper ? paperViews(survey, selection, seed, work) : reconstructionViews(survey, selection, work),
      ),
    );

    const edits = viewpointEdits.map((edit) => only(edit, 'replaces', 'pose'));
    return this.cache.views.get([generated], edits, () =>
      run.step('views', 1, async () => {
        const { poses, unserved } = applyEdits(generated, edits, survey.airspace, survey.optics);
        if (poses.length === 0)
          throw new InputError('The edits leave no viewpoint.', 'Undo some of them.', 'viewpointEdits');
        const photos = await look(survey, survey.visible, poses, work);
        const scores = paper
          ? await paperScores(survey, poses, work)
          : marginalScores(photos, survey, quality);
        const scored = poses.map((pose, view) => ({
          ...pose,
          score: scores[view],
          samples: photos[view].samples,
        }));
        return {
          survey,
          scored: scored.sort((a, b) => b.score - a.score),
          unserved,
          outline: outlineOf(survey),
        };
      }),
    );
  }

  network(views: Views, run: Run): Promise<Network> {
    const inputs = {
      ...only(run.settings, 'speed', 'climbRate', 'descentRate', 'acceleration', 'yawRate', 'reserve'),
      ...only(run.settings, 'photoTime', 'launch', 'separation', 'endurance'),
    };
    return this.cache.network.get([views], inputs, () =>
      run.step('routes', 0, () =>
        Network.build(views.survey.airspace, views.scored, views.outline, inputs, run.work),
      ),
    );
  }
}
