import { vectorAt } from '../geometry/vector.ts';
import { volumeContains } from '../geometry/volume.ts';
import type { Viewpoint } from '../plan/plan.ts';
import type { ResolvedSettings } from '../settings/settings.ts';
import type { Zone } from '../settings/site.ts';
import type { EditedPose } from './edits.ts';
import { lazyGreedy } from './lazy-greedy.ts';
import type { Samples } from './surface.ts';

export interface ScoredView extends EditedPose {
  score: number;
  /** For photos on the move: to the nearest tenth of what it shows. */
  distance?: number;
  /** The visible samples that its photo shows. */
  samples: Uint32Array;
}

type LatencyRule = Pick<ResolvedSettings, 'minLatency' | 'meanLatency' | 'maxLatency'>;

const STEEPEST_EXPONENT = 2 ** 12;
const BISECTIONS = 60;

/** A viewpoint takes a zone's latency if the zone fills this share of its photo, or the photo shows this share of the zone. */
const SHARE_OF_PICTURE = 0.25;
const SHARE_OF_ZONE = 0.5;

/** A zone lengthens a viewpoint's latency only if it fills this share of the photo. */
const SHARE_TO_RELAX = 0.75;

/**
 * latency = minLatency * (bestScore / score) ^ k, under the cap, with k solved to give the mean. With very few
 * views, or equal scores, the mean may be out of reach; latencies then stay shorter than it asks.
 */
export function latenciesFromScores(scores: readonly number[], rule: LatencyRule): number[] {
  const best = Math.max(...scores);
  const withExponent = (exponent: number): number[] =>
    scores.map((score) =>
      Math.min(rule.maxLatency, rule.minLatency * (score < best ? best / score : 1) ** exponent),
    );

  let low = 0;
  let high = STEEPEST_EXPONENT;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    const total = withExponent(middle).reduce((sum, latency) => sum + latency, 0);
    if (total <= rule.meanLatency * scores.length) low = middle;
    else high = middle;
  }
  return withExponent(low);
}

/** The views that take a zone's latency, each with the share of its photo that the zone fills.
 * Views are added until they show all of the zone that any view shows. */
function viewsOfZone(views: readonly ScoredView[], inZone: ReadonlySet<number>): Map<number, number> {
  const shown = views.map((view) => view.samples.filter((sample) => inZone.has(sample)));
  const shareOfPicture = (view: number): number => shown[view].length / views[view].samples.length;
  const chosen = new Map<number, number>();
  const unshown = new Set(inZone);
  const take = (view: number): void => {
    chosen.set(view, shareOfPicture(view));
    for (const sample of shown[view]) unshown.delete(sample);
  };

  for (const view of views.keys()) {
    if (shareOfPicture(view) >= SHARE_OF_PICTURE || shown[view].length >= SHARE_OF_ZONE * inZone.size)
      take(view);
  }
  const newlyShown = (view: number): number => shown[view].filter((sample) => unshown.has(sample)).length;
  for (const { item } of lazyGreedy(views.length, newlyShown)) take(item);
  return chosen;
}

function zoneName({ volume }: Zone, index: number): string {
  return volume.name ? `"${volume.name}"` : String(index + 1);
}

export function assignLatencies(
  views: readonly ScoredView[],
  visible: Samples,
  settings: LatencyRule & Pick<ResolvedSettings, 'zones' | 'viewpointEdits'>,
): { viewpoints: Viewpoint[]; warnings: string[] } {
  const fromScores = latenciesFromScores(
    views.map((view) => view.score),
    settings,
  );
  const fromZones = views.map(() => Infinity);
  const warnings: string[] = [];
  const allSamples = Array.from({ length: visible.count }, (_, sample) => sample);

  for (const [index, zone] of settings.zones.entries()) {
    const { volume, latency } = zone;
    if (latency === null) continue;
    const inZone = new Set(
      allSamples.filter((sample) => volumeContains(volume, vectorAt(visible.positions, sample))),
    );
    const chosen = inZone.size > 0 ? viewsOfZone(views, inZone) : new Map<number, number>();
    if (chosen.size === 0)
      warnings.push(
        `No photo shows priority zone ${zoneName(zone, index)}, so its latency is not met. Enlarge it, or add a viewpoint.`,
      );
    for (const [view, share] of chosen) {
      if (latency <= fromScores[view] || share >= SHARE_TO_RELAX)
        fromZones[view] = Math.min(fromZones[view], latency);
    }
  }

  const viewpoints = views.map(({ samples: _samples, ...view }, index): Viewpoint => {
    const pinned = view.edit === undefined ? undefined : settings.viewpointEdits[view.edit].latency;
    if (pinned !== undefined) return { ...view, latency: pinned, latencySetBy: 'operator' };
    if (fromZones[index] < Infinity) return { ...view, latency: fromZones[index], latencySetBy: 'zone' };
    return { ...view, latency: fromScores[index] };
  });
  return { viewpoints, warnings };
}
