// No meaning rests on telling red from green: ramps differ in lightness, and drones carry their number too.
import { Color } from 'three';
import { clamp } from '../../solver/geometry/vector.ts';
import type { MarkedVolume } from '../state/volumes.ts';

/** The briefing's own, so that the crew sees on paper what the operator saw on the screen. */
export { droneColour } from '../../solver/export/colours.ts';

export const MARK_COLOURS = {
  subject: '#2f8fe0',
  keepOut: '#e0602a',
  priority: '#d9a400',
  excluded: '#8a93a3',
  fence: '#b06ad0',
  trouble: '#e8431f',
  neutral: '#9aa3b1',
};

export function volumeColour({ id, latency }: Pick<MarkedVolume, 'id' | 'latency'>): string {
  if (id.kind === 'subject') return MARK_COLOURS.subject;
  if (id.kind === 'keep-out') return MARK_COLOURS.keepOut;
  return latency === null ? MARK_COLOURS.excluded : MARK_COLOURS.priority;
}

export const SCENE_COLOURS = {
  light: {
    sky: '#e9edf2',
    grid: '#8593a6',
    ground: '#d3d9d3',
    model: '#f3f0ea',
    edges: '#3a4250',
    ink: '#11161d',
    shadow: 0.16,
  },
  dark: {
    sky: '#12161c',
    grid: '#56637a',
    ground: '#2c3438',
    model: '#c5c8ce',
    edges: '#14181f',
    ink: '#ffffff',
    shadow: 0.4,
  },
};

/** Colours from a scale's low end to its high end. */
export type Ramp = readonly string[];

export const VIRIDIS: Ramp = ['#440154', '#414487', '#2a788e', '#22a884', '#7ad151', '#fde725'];
export const VIRIDIS_REVERSED: Ramp = VIRIDIS.toReversed();
/** Quiet enough to lie under the routes and cones while they move. */
export const FRESH_TO_STALE: Ramp = ['#fff6c4', '#d3dfd6', '#8fb0c9', '#55769f', '#28345e'];
export const STALE_TO_FRESH: Ramp = FRESH_TO_STALE.toReversed();
/** The middle of plasma, which shows against both a light and a dark sky. */
export const URGENT_TO_CALM: Ramp = ['#fdb42f', '#ed7953', '#cc4778', '#9c2fae', '#5b3fd0'];
export const CALM_TO_URGENT: Ramp = URGENT_TO_CALM.toReversed();

const RAMP_STEPS = 256;
const tables = new Map<Ramp, Color[]>();

/** Mixed in sRGB, as the legend's gradient is. */
function tableOf(ramp: Ramp): Color[] {
  const stops = ramp.map((stop) => new Color(stop).convertLinearToSRGB());
  return Array.from({ length: RAMP_STEPS }, (_, step) => {
    const place = (step / (RAMP_STEPS - 1)) * (stops.length - 1);
    const low = Math.min(Math.floor(place), stops.length - 2);
    return new Color().lerpColors(stops[low], stops[low + 1], place - low).convertSRGBToLinear();
  });
}

/** The colour `share` of the way along a ramp. It is shared: copy it before changing it. */
export function rampColour(ramp: Ramp, share: number): Color {
  const table = tables.get(ramp) ?? tableOf(ramp);
  tables.set(ramp, table);
  return table[Math.round(clamp(share || 0, 0, 1) * (RAMP_STEPS - 1))];
}
