// What each way of colouring the surface means: its scale, and a colour for each sample of the surface.
import { Color } from 'three';
import type { CoverageSummary } from '../../../solver/plan/plan.ts';
import { ageAt } from '../../../solver/plan/track.ts';
import { REVIEW_COLOURS } from '../../../solver/review/colours.ts';
import type { Unit } from '../../../solver/settings/field.ts';
import type { SurfaceCoverage } from '../../../solver/views/coverage.ts';
import type { TimedPlan } from '../../engine/engine.worker.ts';
import { photosOf } from '../../state/flight.ts';
import {
  FRESH_TO_STALE,
  MARK_COLOURS,
  rampColour,
  STALE_TO_FRESH,
  VIRIDIS,
  VIRIDIS_REVERSED,
  type Ramp,
} from '../../ui/colours.ts';

/** `auto` is the model itself. During playback it is `age`, or `progress` in a survey. In a review it is `covered`. */
export type SurfaceMode =
  | 'auto'
  | 'model'
  | 'age'
  | 'progress'
  | 'covered'
  | 'views'
  | 'resolution'
  | 'reconstructability'
  | 'worst-age'
  | 'unseen';

export interface Scale {
  title: string;
  ramp: Ramp;
  unit: Unit;
  low: number;
  high: number;
}

export interface HeatMap {
  surface: SurfaceCoverage;
  title: string;
  scale?: Scale;
  /** Colours that are off the scale. */
  keys: { colour: string; label: string }[];
  changesWithTime: boolean;
  coloursAt(shiftSeconds: number): (sample: number) => Color;
}

export const SURFACE_MODES: Record<SurfaceMode, string> = {
  auto: 'Model, coloured in playback',
  model: 'Model only',
  age: 'Staleness now',
  'worst-age': 'Worst age',
  progress: 'Photos so far',
  covered: 'Covered or not',
  views: 'Photos of each surface',
  resolution: 'Resolution',
  reconstructability: 'Reconstructability',
  unseen: 'What no photo shows',
};

/** Those that change with the time or depend on it. */
export const MODES_OF_A_PLAN: SurfaceMode[] = ['age', 'worst-age', 'progress'];

export function modesFor(isSurvey: boolean): SurfaceMode[] {
  const others: SurfaceMode[] = isSurvey ? ['age', 'worst-age'] : ['progress'];
  return (Object.keys(SURFACE_MODES) as SurfaceMode[]).filter((mode) => !others.includes(mode));
}

const NO_PHOTO = { colour: MARK_COLOURS.trouble, label: 'In no photo' };
const NO_PHOTO_COLOUR = new Color(NO_PHOTO.colour);
const REASON_COLOURS = ['#e69f00', '#0072b2', '#cc79a7', '#d55e00', '#009e73', '#56b4e9'];
const SEEN_COLOUR = '#e4e6ea';

const viewCount = ({ firstView }: SurfaceCoverage, sample: number): number =>
  firstView[sample + 1] - firstView[sample];

function scaled(
  surface: SurfaceCoverage,
  scale: Scale,
  valuesAt: (seconds: number) => (sample: number) => number,
): HeatMap {
  return {
    surface,
    title: scale.title,
    scale,
    keys: [NO_PHOTO],
    changesWithTime: false,
    coloursAt(seconds) {
      const valueOf = valuesAt(seconds);
      return (sample) =>
        viewCount(surface, sample) === 0
          ? NO_PHOTO_COLOUR
          : rampColour(scale.ramp, (valueOf(sample) - scale.low) / (scale.high - scale.low));
    },
  };
}

/** The finite value that `share` of them lie below. A scale ends there, so that a few outliers do not flatten it. */
function quantile(values: Float32Array, share: number): number {
  const sorted = values.filter(Number.isFinite).sort();
  return sorted[Math.floor(share * (sorted.length - 1))] ?? 0;
}

function staleness({ plan, surface, surfaceWorstAge, timetable }: TimedPlan): HeatMap {
  const photos = photosOf(plan);
  const high = quantile(surfaceWorstAge, 0.75);
  const scale: Scale = {
    title: 'Surface age',
    ramp: FRESH_TO_STALE,
    unit: 's',
    low: 0,
    high,
  };
  const map = scaled(surface, scale, (seconds) => {
    const ages = photos.map((ofViewpoint) => ageAt(ofViewpoint, timetable.startsAt + seconds));
    return (sample) => {
      let youngest = Infinity;
      for (let view = surface.firstView[sample]; view < surface.firstView[sample + 1]; view++) {
        youngest = Math.min(youngest, ages[surface.viewpoints[view]]);
      }
      return youngest;
    };
  });
  return { ...map, changesWithTime: true };
}

function progress({ surface, timetable }: TimedPlan, wantedViews: number): HeatMap {
  const scale: Scale = {
    title: SURFACE_MODES.progress,
    ramp: STALE_TO_FRESH,
    unit: '',
    low: 0,
    high: wantedViews,
  };
  const map = scaled(surface, scale, (seconds) => (sample) => {
    let photos = 0;
    for (let view = surface.firstView[sample]; view < surface.firstView[sample + 1]; view++) {
      // A plan for the gaps lists the photos that were already taken after its own.
      if ((timetable.firstShot[surface.viewpoints[view]] ?? 0) <= seconds) photos++;
    }
    return photos;
  });
  return { ...map, changesWithTime: true };
}

function covered(surface: SurfaceCoverage, wantedViews: number): HeatMap {
  const keys = [
    { colour: REVIEW_COLOURS.covered, label: `In ${wantedViews} or more photos` },
    { colour: REVIEW_COLOURS.thin, label: 'In too few' },
    NO_PHOTO,
    { colour: MARK_COLOURS.neutral, label: "Out of any drone's sight" },
  ];
  const [enough, few, none, hidden] = keys.map(({ colour }) => new Color(colour));
  const colourOf = (sample: number): Color => {
    const views = viewCount(surface, sample);
    if (views > 0) return views >= wantedViews ? enough : few;
    return surface.unseenReason[sample] > 0 ? hidden : none;
  };
  return { surface, title: SURFACE_MODES.covered, keys, changesWithTime: false, coloursAt: () => colourOf };
}

function unseen(surface: SurfaceCoverage, coverage: Pick<CoverageSummary, 'unseen'>): HeatMap {
  const keys = [
    { colour: SEEN_COLOUR, label: 'In a photo' },
    ...coverage.unseen.map(({ reason }, index) => ({
      colour: REASON_COLOURS[index % REASON_COLOURS.length],
      label: reason,
    })),
  ];
  const colours = keys.map(({ colour }) => new Color(colour));
  const colourOf = (sample: number): Color => colours[surface.unseenReason[sample] + 1] ?? NO_PHOTO_COLOUR;
  return { surface, title: SURFACE_MODES.unseen, keys, changesWithTime: false, coloursAt: () => colourOf };
}

/** Undefined when the mode shows the model itself, or needs a result that there is not. `shown` is a preview or a review. */
export function heatMapOf(
  mode: SurfaceMode,
  planned: TimedPlan | undefined,
  shown: { surface: SurfaceCoverage; coverage: Omit<CoverageSummary, 'worstAge'> } | undefined,
): HeatMap | undefined {
  const surface = shown?.surface ?? planned?.surface;
  const coverage = shown?.coverage ?? planned?.plan.coverage;
  if (!surface || !coverage) return undefined;
  const fixed = (scale: Omit<Scale, 'title'>, valueOf: (sample: number) => number): HeatMap =>
    scaled(surface, { ...scale, title: SURFACE_MODES[mode] }, () => valueOf);
  const lowIsGood = (values: Float32Array, unit: Unit): HeatMap => {
    const [low, high] = [quantile(values, 0.02), quantile(values, 0.98)];
    return fixed({ ramp: VIRIDIS_REVERSED, unit, low, high }, (sample) => values[sample]);
  };

  switch (mode) {
    case 'age':
      return planned && staleness(planned);
    case 'progress':
      return planned && progress(planned, coverage.wantedViews);
    case 'worst-age':
      return planned && lowIsGood(planned.surfaceWorstAge, 's');
    case 'resolution':
      return lowIsGood(surface.gsd, 'cm/px');
    case 'views':
      return fixed({ ramp: VIRIDIS, unit: '', low: 1, high: 4 * coverage.wantedViews }, (sample) =>
        viewCount(surface, sample),
      );
    case 'reconstructability':
      return fixed(
        { ramp: VIRIDIS, unit: '', low: 0, high: 6 },
        (sample) => surface.reconstructability[sample],
      );
    case 'covered':
      return covered(surface, coverage.wantedViews);
    case 'unseen':
      return unseen(surface, coverage);
    default:
      return undefined;
  }
}
