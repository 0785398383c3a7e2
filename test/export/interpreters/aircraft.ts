// A point that flies as it is told. It shares no code with the exporters, whose files the interpreters fly on it.
import proj4 from 'proj4';

export type Point = [east: number, north: number, up: number];

export interface Performance {
  climbRate: number;
  descentRate: number;
  acceleration: number;
  jerk?: number;
  landingSpeed?: number;
  yawRate?: number;
}

export interface Site {
  latitude: number;
  longitude: number;
  altitude: number | null;
}

export interface Shot {
  time: number;
  position: Point;
  heading: number;
  pitch: number;
}

export function rule(holds: unknown, broken: string): asserts holds {
  if (!holds) throw new Error(broken);
}

export function shorterTurn(from: number, to: number): number {
  return ((((to - from) % 360) + 540) % 360) - 180;
}

export function apart(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/** From rest to rest, along an S-curve that is slowed until it fits the leg. */
function travelSeconds(lengthM: number, topSpeed: number, acceleration: number, jerk: number): number {
  if (lengthM < 0.02) return 0;
  const ramp = (speed: number): number =>
    0.3 +
    (speed > acceleration ** 2 / jerk
      ? speed / acceleration + acceleration / jerk
      : 2 * Math.sqrt(speed / jerk));
  let speed = topSpeed;
  while (speed * ramp(speed) > lengthM) speed *= 0.995;
  return lengthM / speed + ramp(speed) + 0.26;
}

export class Aircraft {
  time = 0;
  position: Point;
  heading: number;
  /** Unknown until a mission sets it. */
  pitch = NaN;
  landed = true;
  readonly shots: Shot[] = [];
  readonly legs: { from: Point; to: Point; levelSpeed: number; verticalSpeed: number }[] = [];
  readonly performance: Performance;
  readonly pad: Point;
  private readonly toLocal: (longitudeLatitude: number[]) => number[];

  constructor(site: Site, pad: Point, heading: number, performance: Performance) {
    this.pad = pad;
    this.position = pad;
    this.heading = heading;
    this.performance = { ...performance };
    const map = proj4('WGS84', `+proj=aeqd +lat_0=${site.latitude} +lon_0=${site.longitude} +datum=WGS84`);
    const stretch = 1 + (site.altitude ?? 0) / 6_371_000;
    this.toLocal = (place) => map.forward(place).map((metres) => metres * stretch);
  }

  pointAt(latitude: number, longitude: number, heightAbovePad: number): Point {
    const [east, north] = this.toLocal([longitude, latitude]);
    return [east, north, this.pad[2] + heightAbovePad];
  }

  /** Straight there, within both speeds and its own vertical rates. */
  flyTo(to: Point, { level = Infinity, along = Infinity }): void {
    const from = this.position;
    const { climbRate, descentRate, acceleration, jerk = 1 } = this.performance;
    const lengthM = apart(from, to);
    const levelM = Math.hypot(to[0] - from[0], to[1] - from[1]);
    const rise = to[2] - from[2];
    const cruise = Math.max(levelM / level, lengthM / along, rise / climbRate, -rise / descentRate);
    this.time += this.landed
      ? 0.9 + travelSeconds(lengthM, lengthM / cruise, acceleration, Math.min(1, jerk))
      : travelSeconds(lengthM, lengthM / cruise, acceleration, jerk);
    if (lengthM > 0) this.legs.push({ from, to, levelSpeed: levelM / cruise, verticalSpeed: rise / cruise });
    this.position = to;
    this.landed = false;
  }

  climbTo(heightAbovePad: number): void {
    this.flyTo([this.position[0], this.position[1], this.pad[2] + heightAbovePad], {});
  }

  land(): void {
    this.climbTo(0);
    this.landed = true;
  }

  /** Turns from `since` on, and returns when the turn ends. The clock is the caller's to move. */
  turnTo(heading: number, since: number, degrees = shorterTurn(this.heading, heading)): number {
    this.heading = heading;
    return since + Math.abs(degrees) / (this.performance.yawRate ?? Infinity);
  }

  waitUntil(time: number): void {
    this.time = Math.max(this.time, time);
  }

  shoot(): void {
    this.shots.push({ time: this.time, position: this.position, heading: this.heading, pitch: this.pitch });
  }
}
