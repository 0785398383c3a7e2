import { Quaternion, Vector3 } from 'three';
import { beforeAll, describe, expect, it } from 'vitest';
import { dynamicsOfLimits } from '../../solver/aircraft/flight-time.ts';
import { fitToStopwatch } from '../../solver/aircraft/stopwatch.ts';
import { cameraAxes } from '../../solver/geometry/camera.ts';
import { add, distance } from '../../solver/geometry/vector.ts';
import { exportPlan, Planner, review, type Model, type Plan, type Settings } from '../../solver/index.ts';
import { Reviewer } from '../../solver/pipeline/reviewer.ts';
import { sortiesOf } from '../../solver/plan/track.ts';
import { packProject, parseProject } from '../../solver/project/project-file.ts';
import { readFlown } from '../../solver/review/read/read-flown.ts';
import { reviewFiles } from '../../solver/review/report.ts';
import { AS_DRAWN, modelOf, TOWER } from '../scenes.ts';
import { cardOf, fileOf, firstReleasePlan, fly } from './flying.ts';
import { dataflashOf, tlogOf } from './writers.ts';

const PLACED: Settings = {
  ...AS_DRAWN,
  origin: { latitude: 52, longitude: 4.36, altitude: 10 },
  viewpoints: 20,
};
let model: Model;

beforeAll(async () => {
  model = await modelOf([TOWER]);
});

describe('a survey', () => {
  let plan: Plan;
  beforeAll(async () => {
    const keepOuts: Settings['keepOuts'] = [
      { shape: 'cylinder', name: 'Crane', base: [30, 0, 0], radius: 2, height: 40 },
    ];
    ({ plan } = await new Planner(model).plan({ ...PLACED, once: true, standoff: 15, seed: 4, keepOuts }));
  });

  it("that is flown whole has the plan's own coverage, and no gaps", async () => {
    const found = await review(plan, model, [fileOf('a.tlog', tlogOf(fly(plan)))], { planGaps: true });
    expect(found).toMatchObject({
      photos: 20,
      missed: [],
      latency: null,
      warnings: [],
      plannedCoveredShare: plan.coverage?.coveredShare,
    });
    expect(found.coveredShare).toBeCloseTo(found.plannedCoveredShare, 2);
    expect(found.nearestToModel?.metres).toBeGreaterThan(plan.limits.clearance);
    expect(found.refly).toBeUndefined();
  });

  it('that is cut short is finished by a plan with the same limits', async () => {
    const { photos, viewpoints } = fly(plan);
    const taken = cardOf(photos.slice(0, 12));
    const { missed, coveredShare, plannedCoveredShare, refly } = await review(plan, model, taken, {
      planGaps: true,
    });
    expect(missed).toEqual(viewpoints.slice(12).sort((a, b) => a - b));
    expect(coveredShare).toBeLessThan(plannedCoveredShare - 0.1);
    if (!refly) throw new Error('The gaps were not planned.');
    expect(refly).toMatchObject({
      limits: plan.limits,
      modelToLocal: plan.modelToLocal,
      georeference: plan.georeference,
    });
    expect(refly.drones[0].track[0].position).toEqual(plan.drones[0].track[0].position);
    expect(refly.viewpoints.length).toBeLessThanOrEqual(missed.length);
    expect((await new Planner(model).verify(refly)).passed).toBe(true);
    expect(exportPlan(refly, ['wpl']).files[0].path).toContain('-gaps-');

    const after = await review(plan, model, [
      ...taken,
      fileOf('b.BIN', dataflashOf(fly(refly, { start: 1.8e9 }))),
    ]);
    expect(after.coveredShare).toBeGreaterThan(plannedCoveredShare - 0.01);
  });

  it('counts unplanned photos, but not the same view again', async () => {
    const { photos, viewpoints } = fly(plan);
    const reviewer = new Reviewer(model, plan);
    const reviewOf = async (taken: typeof photos) =>
      (await reviewer.review(await readFlown(cardOf(taken)))).review;
    const few = photos.slice(0, 8);
    const { coveredShare } = await reviewOf(few);
    const later = (seconds: number, rise = 0) =>
      few.slice(0, 3).map((photo) => ({ ...photo, time: photo.time + seconds, height: photo.height + rise }));
    expect(await reviewOf([...few, ...later(900), ...later(1800)])).toMatchObject({
      photos: 14,
      unplanned: 0,
      coveredShare,
    });
    // Viewpoints lie above each other, so a raised photo may be another's.
    const isFree = ({ position }: Plan['viewpoints'][number]) =>
      plan.viewpoints.every((other) => distance(other.position, add(position, [0, 0, 6])) > 3);
    const raised = later(900, 6).filter((_, index) => isFree(plan.viewpoints[viewpoints[index]]));
    const withOthers = await reviewOf([...few, ...raised]);
    expect(withOthers.unplanned).toBe(raised.length);
    expect(withOthers.coveredShare).toBeGreaterThan(coveredShare);
  });

  it('gets new viewpoints where photos near their viewpoints still leave a gap', async () => {
    const askew = fly(plan).photos.map((photo) => ({ ...photo, pitch: photo.pitch + 22 }));
    const { missed, coveredShare, plannedCoveredShare, refly } = await review(plan, model, cardOf(askew), {
      planGaps: true,
    });
    expect(missed).toEqual([]);
    expect(coveredShare).toBeLessThan(plannedCoveredShare - 0.05);
    expect(refly?.coverage?.coveredShare).toBeGreaterThan(plannedCoveredShare - 0.02);
  });

  it('has poses that each program reads back, and a report in which names stay text', async () => {
    const { photos, viewpoints } = fly(plan);
    const flown = await readFlown([...cardOf(photos), fileOf('<script>.txt', 'no log')]);
    const { files } = reviewFiles(plan, await new Reviewer(model, plan).review(flown));
    const lines = (path: string) => String(files.find((file) => file.path === path)?.content).split(/\r?\n/);
    const { position, heading, pitch } = plan.viewpoints[viewpoints[0]];
    const expected = [
      'DJI_1.JPG',
      ...[photos[0].longitude, photos[0].latitude].map((degrees) => expect.closeTo(degrees, 7)),
      ...[10 + position[2], heading, pitch + 90, 0].map((value) => expect.closeTo(value, 1)),
    ];
    const cells = (line: string, mark: string) =>
      line.split(mark).map((cell, column) => (column > 0 ? Number(cell) : cell));
    expect(lines('poses/geo.txt')[0]).toBe('EPSG:4326');
    expect(cells(lines('poses/geo.txt')[1], ' ')).toEqual(expected);
    expect(cells(lines('poses/metashape.csv')[1], ',')).toEqual(expected);

    const [, w, x, y, z, ...shift] = lines('poses/colmap/images.txt')[2].split(' ').map(Number);
    const toWorld = new Quaternion(x, y, z, w).invert();
    expect(
      distance(new Vector3().fromArray(shift).negate().applyQuaternion(toWorld).toArray(), position),
    ).toBeLessThan(0.02);
    expect(
      distance(new Vector3(0, 0, 1).applyQuaternion(toWorld).toArray(), cameraAxes(heading, pitch).forward),
    ).toBeLessThan(0.001);
    expect(lines('report.html').join()).toContain('&lt;script&gt;.txt');

    const project = {
      files: [{ path: 'a.obj', data: new Uint8Array(1) }],
      settings: {},
      flown: flown.recordings,
    };
    expect((await parseProject(packProject(project), 'a.skyrounds')).flown).toEqual(flown.recordings);
  });
});

it("knows each drone's sorties in a repeating plan, that they met its latencies, and how near they came", async () => {
  const { plan } = await new Planner(model).plan({
    ...PLACED,
    viewpoints: 12,
    drones: 2,
    endurance: 200,
    turnaround: 60,
  });
  const sorties = plan.drones.flatMap((own, drone) =>
    sortiesOf(own).flatMap((_, sortie) =>
      [0, 1].map((round) => ({ drone, sortie, start: 1.8e9 + round * own.period })),
    ),
  );
  const found = await review(
    plan,
    model,
    sorties.map((sortie, index) => fileOf(`${index}.BIN`, dataflashOf(fly(plan, sortie)))),
  );
  // A loop may fly the same sortie twice, so each is known by its photos.
  const named = (list: { drone?: number; sortie?: number }[]) =>
    list
      .map(
        ({ drone = NaN, sortie = NaN }) =>
          `${drone} ${sortiesOf(plan.drones[drone])[sortie].flatMap(({ photo }) => photo ?? [])}`,
      )
      .sort();
  expect(named(found.flights.map(({ sortie }) => sortie ?? {}))).toEqual(named(sorties));
  expect(found).toMatchObject({ missed: [], latency: { met: 12, exceeded: 0 } });
  expect(found.nearestBetweenDrones?.metres).toBeGreaterThan(plan.limits.separation ?? NaN);
});

it('matches photos on the move that are a metre late, and plans their gaps and times them on the move', async () => {
  const { plan } = await new Planner(model).plan({ ...PLACED, once: true, capture: 'moving' });
  const { photos, viewpoints } = fly(plan);
  const late = photos.slice(0, 10).map((photo, index) => ({
    ...photo,
    latitude: photo.latitude + (index % 2 ? 9e-6 : -9e-6),
    heading: photo.heading + (index % 2 ? 8 : -8),
  }));
  const { taken, refly } = await review(plan, model, cardOf(late), { planGaps: true });
  expect(taken.map(({ viewpoint }) => viewpoint)).toEqual(viewpoints.slice(0, 10));
  expect(refly).toMatchObject({ version: plan.version, limits: plan.limits });

  const [sortie] = sortiesOf(plan.drones[0]);
  const inStillAir = (sortie[sortie.length - 1].t - sortie[0].t) / (1 + plan.limits.reserve);
  expect(
    fitToStopwatch(sortie, dynamicsOfLimits(plan.limits), inStillAir).expectedSeconds / inStillAir,
  ).toBeCloseTo(1, 2);
});

it('plans the gaps of a plan from the first release, with true times', async () => {
  const plan = firstReleasePlan();
  const { refly } = await review(plan, model, cardOf(fly(plan).photos.slice(0, 4)), { planGaps: true });
  expect(refly?.limits).toMatchObject({ clearance: plan.limits.clearance, jerk: 1 });
  await expect(review({ ...plan, georeference: null }, model, [])).rejects.toThrow('no georeference');
});
