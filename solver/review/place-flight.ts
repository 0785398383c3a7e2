// One flight in the plan's frame: its heights tied to a pad, its gimbal's offset taken off, and its photos matched.
import { padOf } from '../export/footprints.ts';
import { add, clamp, distance, horizontalDistance, modulo, subtract, type Vec3 } from '../geometry/vector.ts';
import type { Plan, PlanGround } from '../plan/plan.ts';
import { flownSortie, type FlownSortie } from './flown-sortie.ts';
import { gimbalOffset } from './gimbal-offset.ts';
import type { LocalPhoto, LocalRecording, TimedPosition } from './local-recording.ts';
import { degreesOff, matchShots, type Shot, type Target } from './matching.ts';
import { LANDED_HEIGHT_M } from './split-flights.ts';
import { leastBy, median } from './statistics.ts';
import { steadyOffset } from './steady-offset.ts';

/** A photo as it was really taken, in the local frame. */
export interface TakenPhoto extends Shot {
  name?: string;
  /** Seconds on its flight's clock. */
  time?: number;
  /** The viewpoint that it was taken for, if any. */
  viewpoint?: number;
  /** Set where the source has no gimbal angle, so that the viewpoint's or the mission's stands in. */
  isAimPlanned?: boolean;
  /** As its source gives them. */
  rtkAltitude?: number;
  focalLength?: number;
}

export interface PlacedFlight extends Pick<LocalRecording, 'name' | 'source' | 'clock'> {
  track: TimedPosition[];
  photos: TakenPhoto[];
  sortie?: FlownSortie;
  drone?: number;
  /** Flown less planned, over all its photos. */
  offset?: Vec3;
  /** How far from its pad it took off. */
  padMissM?: number;
  /** Degrees that were taken off the gimbal's headings. */
  gimbalOffset: number;
  /** Where the photos have only an altitude: that of local zero, as they were fitted to the viewpoints. */
  fittedZeroAltitude?: number;
  /** Photos whose height could not be tied to the model. */
  unplaced: number;
  endsAloft: boolean;
}

/** A receiver at rest wanders about this far. */
export const ON_PAD_M = 3;

/** Missions give heights above the pad, so that is how a log's heights compare with the viewpoints. */
function targetsOf({ viewpoints, drones }: Plan, isAbovePad: boolean): Target[] {
  const bases = viewpoints.map(() => new Set<number>());
  for (const drone of isAbovePad ? drones : []) {
    for (const { photo } of drone.track) if (photo !== undefined) bases[photo].add(padOf(drone)?.[2] ?? 0);
  }
  return viewpoints.flatMap(({ position, heading, pitch }, viewpoint) =>
    [...(bases[viewpoint].size > 0 ? bases[viewpoint] : [0])].map((baseZ) => ({
      viewpoint,
      baseZ,
      heading,
      pitch,
      position: subtract(position, [0, 0, baseZ]),
    })),
  );
}

function groundAt({ west, south, cellSize, columns, heights }: PlanGround, [x, y]: Vec3): number {
  const column = clamp(Math.floor((x - west) / cellSize), 0, columns - 1);
  return heights[
    column + columns * clamp(Math.floor((y - south) / cellSize), 0, heights.length / columns - 1)
  ];
}

/** Where a log took off, and how far that is from each drone's pad. Infinity stands for not known. */
function takeOffOf(
  { drones }: Plan,
  track: readonly TimedPosition[],
): { takeOff?: Vec3; missesM: number[]; nearest?: number } {
  const start = track.at(0)?.position;
  const takeOff = start && Math.abs(start[2]) < LANDED_HEIGHT_M ? start : undefined;
  const missesM = drones
    .map(padOf)
    .map((pad) => (takeOff && pad ? horizontalDistance(takeOff, pad) : Infinity));
  return { takeOff, missesM, nearest: leastBy(missesM.keys(), (drone) => missesM[drone]) };
}

/** Whose flight it was, and the local z of its pad and of the place where it really took off. */
function launchOf(plan: Plan, track: readonly TimedPosition[], sortie: FlownSortie | undefined) {
  const { takeOff, missesM, nearest } = takeOffOf(plan, track);
  const padZOf = (drone: number): number => (plan.drones[drone] && padOf(plan.drones[drone])?.[2]) ?? 0;
  const drone = sortie?.drone ?? nearest;
  const padZ = padZOf(drone ?? 0);
  if (!takeOff || drone === undefined || nearest === undefined) return { drone, padZ, takeOffZ: padZ };
  const elsewhereZ = plan.ground ? groundAt(plan.ground, takeOff) : padZ;
  return {
    drone,
    padZ,
    padMissM: missesM[drone],
    takeOffZ: missesM[nearest] <= ON_PAD_M ? padZOf(nearest) : elsewhereZ,
  };
}

function shotOf({ place, heading, pitch, aircraftHeading }: LocalPhoto, z: number, turn: number): Shot {
  const looks = heading === undefined ? aircraftHeading : heading - turn;
  return { position: [...place, z], heading: looks === undefined ? looks : modulo(looks, 360), pitch };
}

/** `zeroAltitude` is that of local zero in the photos' own datum, as far as it is known. */
export function placeFlight(
  flight: LocalRecording,
  plan: Plan,
  radiusM: number,
  zeroAltitude: number | undefined,
): PlacedFlight {
  const { name, source, clock } = flight;
  // Without RTK an altitude can be 70 m off, while the height above the take-off is good to a metre or two.
  const isAbovePad =
    2 * flight.photos.filter(({ height }) => height !== undefined).length >= flight.photos.length;
  // A barometer drifts during a flight, so RTK's heights are better, once they count from the same zero.
  const rtkZero = median(
    flight.photos.map(({ rtkAltitude = NaN, height = NaN }) => rtkAltitude - height).filter(Number.isFinite),
  );
  function zOf({ height = NaN, altitude = NaN, rtkAltitude = NaN }: LocalPhoto): number {
    if (!isAbovePad) return altitude - (zeroAltitude ?? 0);
    return Number.isNaN(rtkAltitude - rtkZero) ? height : rtkAltitude - rtkZero;
  }
  const targets = targetsOf(plan, isAbovePad);
  const withHeight = flight.photos.filter((photo) => Number.isFinite(zOf(photo)));
  const found = steadyOffset(
    withHeight.map((photo) => shotOf(photo, zOf(photo), 0)),
    targets,
    radiusM,
    !isAbovePad,
  );
  const photos = isAbovePad || found || zeroAltitude !== undefined ? withHeight : [];

  const shotsWith = (turn: number): Shot[] =>
    photos
      .map((photo) => shotOf(photo, zOf(photo), turn))
      .map((shot) => ({ ...shot, position: subtract(shot.position, found ?? [0, 0, 0]) }));
  const plannedHeadings = shotsWith(0).map(
    (shot) =>
      leastBy(targets, (target) =>
        distance(shot.position, target.position) <= radiusM ? degreesOff(shot, target) : Infinity,
      )?.heading,
  );
  const turn = gimbalOffset(photos.map((photo, index) => ({ ...photo, planned: plannedHeadings[index] })));
  const shots = shotsWith(turn);
  const matches = matchShots(shots, targets, radiusM);
  const sortie = flownSortie(
    plan,
    matches.flatMap((match, index) =>
      match ? { viewpoint: match.viewpoint, time: photos[index].time } : [],
    ),
    takeOffOf(plan, flight.track).nearest,
  );

  const { drone, padZ, padMissM, takeOffZ } = launchOf(plan, flight.track, sortie);
  const taken = photos.map((photo, index): TakenPhoto => {
    const [{ heading, pitch }, match] = [shots[index], matches[index]];
    const plannedPitch = match?.pitch ?? photo.missionPitch;
    // Photos alone may be those of several drones, each with its own pad.
    const baseZ = flight.track.length > 0 ? takeOffZ : (match?.baseZ ?? padZ);
    return {
      name: photo.name,
      time: photo.time,
      position: [...photo.place, zOf(photo) + (isAbovePad ? baseZ : -(found?.[2] ?? 0))],
      heading: heading ?? match?.heading,
      pitch: pitch ?? plannedPitch,
      viewpoint: match?.viewpoint,
      isAimPlanned: (pitch === undefined && plannedPitch !== undefined) || undefined,
      rtkAltitude: photo.rtkAltitude,
      focalLength: photo.focalLength,
    };
  });
  return {
    name,
    source,
    clock,
    track: flight.track.map(({ t, position }) => ({ t, position: add(position, [0, 0, takeOffZ]) })),
    photos: taken,
    sortie,
    drone,
    offset: found && sortie && [found[0], found[1], isAbovePad ? found[2] + takeOffZ - padZ : 0],
    padMissM,
    gimbalOffset: turn,
    fittedZeroAltitude: found && !isAbovePad ? (zeroAltitude ?? 0) + found[2] : undefined,
    unplaced: flight.photos.length - photos.length,
    endsAloft: Math.abs(flight.track.at(-1)?.position[2] ?? 0) > LANDED_HEIGHT_M,
  };
}
