import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dynamicsOfLimits, legKind, legSeconds } from '../../solver/aircraft/flight-time.ts';
import { distance, type Vec3 } from '../../solver/geometry/vector.ts';
import type { Plan } from '../../solver/plan/plan.ts';
import { reviewWarnings } from '../../solver/review/findings.ts';
import { flightsOf } from '../../solver/review/flights.ts';
import { fitToFlights } from '../../solver/review/flown-moves.ts';
import { achievedLatencies } from '../../solver/review/latency.ts';
import { matchShots } from '../../solver/review/matching.ts';
import { readFlown } from '../../solver/review/read/read-flown.ts';
import type { FlownFile } from '../../solver/review/recording.ts';
import { alongSCurves, cardOf, fileOf, firstReleasePlan, fly, MORNING } from './flying.ts';
import { csvOf, dataflashOf, djiXmp, jpegOf, mrkOf, tlogOf, ulogOf, type Exposure } from './writers.ts';

const PLAN = firstReleasePlan();
const FLIGHT = fly(PLAN);
const HOUR = 3600;

async function flightsFrom(files: FlownFile[], plan = PLAN) {
  const found = flightsOf(plan, await readFlown(files));
  const photos = found.flights.flatMap((flight) => flight.photos);
  const warnings = [
    ...found.warnings,
    ...reviewWarnings(plan, { ...found, nearestToModel: null, nearestBetweenDrones: null, latency: null }),
  ];
  return {
    ...found,
    photos,
    viewpoints: photos.map(({ viewpoint }) => viewpoint),
    warnings: warnings.join('\n'),
  };
}

function inZone(photo: Exposure): Uint8Array {
  return jpegOf({ ...photo, time: photo.time + 2 * HOUR }, djiXmp(photo));
}

it.each([
  ['photos', cardOf(FLIGHT.photos)],
  [
    'photos with only an altitude, of another datum',
    cardOf(FLIGHT.photos, (photo) => jpegOf(photo, '', photo.height - 31)),
  ],
  ['an .MRK', [fileOf('a.MRK', mrkOf(FLIGHT))]],
  ['a .BIN', [fileOf('a.BIN', dataflashOf(FLIGHT))]],
  [
    'all at once',
    [
      ...cardOf(FLIGHT.photos, inZone),
      ...[mrkOf(FLIGHT), dataflashOf(FLIGHT), tlogOf(FLIGHT), ulogOf(FLIGHT), csvOf(FLIGHT, 'litchi')].map(
        (log, index) => fileOf(`log-${index}`, log),
      ),
    ],
  ],
])('finds each photo once, at its viewpoint, from %s', async (_name, files) => {
  const { flights, photos, viewpoints } = await flightsFrom(files);
  expect(viewpoints).toEqual(FLIGHT.viewpoints);
  expect(flights).toMatchObject([{ sortie: { drone: 0, sortie: 0, takenPhotos: viewpoints.length } }]);
  for (const [index, { position, pitch }] of photos.entries()) {
    const planned = PLAN.viewpoints[FLIGHT.viewpoints[index]];
    expect(distance(position, planned.position)).toBeLessThan(0.05);
    expect(pitch).toBeCloseTo(planned.pitch, 1);
  }
});

it('finds any steady offset, and still knows the viewpoints', async () => {
  const metres = (most: number) => fc.integer({ min: -most, max: most });
  const property = fc.asyncProperty(
    fc.tuple(metres(30), metres(30), metres(8)),
    fc.boolean(),
    async (offset: Vec3, hasAngles) => {
      const moved = fly(PLAN, { offset });
      const { flights, viewpoints, warnings } = await flightsFrom(
        hasAngles ? cardOf(moved.photos) : [fileOf('a.MRK', mrkOf(moved))],
      );
      expect(viewpoints).toEqual(FLIGHT.viewpoints);
      const seen: Vec3 = [offset[0], offset[1], hasAngles ? offset[2] : 0];
      expect(distance(flights[0].offset ?? [NaN, 0, 0], seen)).toBeLessThan(0.05);
      expect(warnings.includes('wrong pad or georeference')).toBe(Math.hypot(...seen) > 1);
    },
  );
  await fc.assert(property, { seed: 15, numRuns: 12 });
});

it("takes off a gimbal's offset, but not a turn that the aircraft really made", async () => {
  const turned = (photo: Exposure, degrees: number): Exposure => ({
    ...photo,
    heading: photo.heading + degrees,
  });
  const misread = await flightsFrom(
    cardOf(FLIGHT.photos, (photo) => jpegOf(photo, djiXmp(turned(photo, 30), 0, photo.heading))),
  );
  expect(misread.viewpoints).toEqual(FLIGHT.viewpoints);
  expect(misread.flights[0].gimbalOffset).toBeCloseTo(30, 1);
  const lookingAway = await flightsFrom(
    cardOf(FLIGHT.photos.map((photo) => ({ ...turned(photo, 180), pitch: 0 }))),
  );
  expect(lookingAway.viewpoints.filter((viewpoint) => viewpoint !== undefined)).toEqual([]);
});

it('tells drones that fly the same sortie apart by their pads', async () => {
  const { flights, warnings } = await flightsFrom([fileOf('a.BIN', dataflashOf(fly(PLAN, { drone: 1 })))]);
  expect([flights[0].sortie?.drone, warnings]).toEqual([1, '']);
});

it("prefers RTK's heights to a barometer that drifts", async () => {
  const drifting = FLIGHT.photos.map((photo, index) => ({
    ...photo,
    height: photo.height + (index === 0 ? 1.2 : 0),
  }));
  const { photos } = await flightsFrom([...cardOf(drifting), fileOf('a.MRK', mrkOf(FLIGHT))]);
  expect(photos[0].position[2]).toBeCloseTo(PLAN.viewpoints[FLIGHT.viewpoints[0]].position[2], 1);
});

it('gives two photos in a row to two viewpoints that lie together', () => {
  const targets = [0, 1].map((viewpoint) => ({
    viewpoint,
    baseZ: 0,
    position: [viewpoint, 0, 9] as Vec3,
    heading: 0,
    pitch: 0,
  }));
  const matches = matchShots([{ position: [0.55, 0, 9] }, { position: [1.5, 0, 9] }], targets, 2.4);
  expect(matches.map((match) => match?.viewpoint)).toEqual([0, 1]);
});

it('counts a photo that the log has and the card lacks as not taken', async () => {
  const { viewpoints, warnings, notes } = await flightsFrom([
    ...cardOf(FLIGHT.photos.toSpliced(2, 1), inZone),
    fileOf('a.BIN', dataflashOf(FLIGHT)),
  ]);
  expect(viewpoints).toEqual(FLIGHT.viewpoints.toSpliced(2, 1));
  expect(warnings).toContain('1 photo that the card lacks');
  expect(notes.join()).toMatch(/(2:00:0[01]|1:59:59) ahead/);
});

it('sets the clock of photos by a log that has none', async () => {
  const { flights, photos } = await flightsFrom([
    ...cardOf(FLIGHT.photos, inZone),
    fileOf('a.ulg', ulogOf({ ...FLIGHT, photos: [] })),
  ]);
  expect(flights).toHaveLength(1);
  expect(Math.abs((photos[0].time ?? NaN) - FLIGHT.photos[0].time)).toBeLessThan(2);
});

it('says that a log ends in the air, and that photos are of another site', async () => {
  const log = dataflashOf(FLIGHT);
  const elsewhere = cardOf([{ ...FLIGHT.photos[0], latitude: FLIGHT.photos[0].latitude + 0.1 }]);
  const { warnings, skipped } = await flightsFrom([
    fileOf('a.BIN', log.subarray(0, log.length >> 1)),
    ...elsewhere,
  ]);
  expect(warnings).toContain('cut off');
  expect(skipped).toEqual([{ name: 'DJI_1.JPG', reason: 'It is of another site, 11 km from this one.' }]);
  await expect(flightsFrom(elsewhere)).rejects.toThrow('another site');
});

it('keeps flights of one sortie apart, in one log or in several, and measures the latency between them', async () => {
  const once =
    FLIGHT.viewpoints.find(
      (viewpoint) => FLIGHT.viewpoints.indexOf(viewpoint) === FLIGHT.viewpoints.lastIndexOf(viewpoint),
    ) ?? NaN;
  const { latency } = PLAN.viewpoints[once];
  for (const lateness of [-20, 20]) {
    const again = fly(PLAN, { start: MORNING + latency + lateness });
    const both = { track: [...FLIGHT.track, ...again.track], photos: [...FLIGHT.photos, ...again.photos] };
    for (const files of [
      [fileOf('a.BIN', dataflashOf(both))],
      [FLIGHT, again].map((flight, index) => fileOf(`${index}.tlog`, tlogOf(flight))),
    ]) {
      const { flights } = await flightsFrom(files);
      expect(flights.map(({ photos }) => photos.length)).toEqual([
        FLIGHT.photos.length,
        FLIGHT.photos.length,
      ]);
      expect(achievedLatencies(PLAN, flights).viewpoints[once]).toMatchObject({
        achieved: expect.closeTo(latency + lateness, 1),
        isMet: lateness < 0,
      });
    }
  }
  expect(
    achievedLatencies(PLAN, (await flightsFrom(cardOf(FLIGHT.photos))).flights).viewpoints[once].isMet,
  ).toBeNull();
});

/** The same routes, timed for another aircraft. */
function flownBy(aircraft: { acceleration: number; jerk: number; landingSpeed: number }): Plan {
  const limits = { ...PLAN.limits, ...aircraft, reserve: 0 };
  const drones = PLAN.drones.map((drone) => {
    let t = 0;
    const track = drone.track.map((point, index) => {
      const before = drone.track[index - 1] ?? point;
      t +=
        legSeconds(
          before.position,
          point.position,
          dynamicsOfLimits(limits),
          legKind(before.pad, point.pad),
        ) || point.t - before.t;
      return { ...point, t };
    });
    return { ...drone, track, period: t };
  });
  return { ...PLAN, limits, drones };
}

it.each([
  { acceleration: 2.5, jerk: 4, landingSpeed: 0.7 },
  { acceleration: 1, jerk: 0.6, landingSpeed: 0.5 },
])('fits a log of an aircraft with %o, whatever the plan assumed', async (aircraft) => {
  const truth = flownBy(aircraft);
  const { flights } = await flightsFrom([
    fileOf('a.BIN', dataflashOf(fly(truth, { fixSeconds: 0.2, position: alongSCurves }))),
  ]);
  const { settings } = fitToFlights(
    { ...PLAN, limits: { ...PLAN.limits, acceleration: 8, jerk: 30 } },
    flights,
  );
  expect(settings.landingSpeed).toBeCloseTo(aircraft.landingSpeed, 1);
  const seconds = (plan: Plan): number => (fly(plan).photos.at(-1)?.time ?? NaN) - fly(plan).photos[0].time;
  expect(Math.abs(seconds(flownBy({ ...aircraft, ...settings })) / seconds(truth) - 1)).toBeLessThan(0.03);
  await expect(async () =>
    fitToFlights(PLAN, (await flightsFrom(cardOf(FLIGHT.photos))).flights),
  ).rejects.toThrow('Photos do not show');
});
