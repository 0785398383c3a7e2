import type { Vec3 } from '../geometry/vector.ts';

/** One flight, from take-off to landing. Times are seconds from the start of the shift. */
export interface Launch {
  drone: number;
  /** Which of the drone's sorties it flies, from 0. */
  sortie: number;
  takeOff: number;
  landing: number;
  pad: Vec3;
  /** From 0, across the fleet. */
  battery: number;
  /** The battery of the drone's last flight has enough left, and stays in. */
  keepsBattery: boolean;
}
