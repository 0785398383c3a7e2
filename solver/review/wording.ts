// A review's figures in words, which the terminal and the report share.
import { clockTime } from '../export/wording.ts';
import { formatDuration } from '../settings/duration.ts';
import { counted } from '../text/counted.ts';
import type { Latencies } from './latency.ts';
import type { FlightSummary } from './review.ts';

/** Viewpoints' numbers as people count them, such as `3, 7-12`. */
export function numberRanges(indices: readonly number[]): string {
  const starts = [...indices.keys()].filter((at) => indices[at - 1] !== indices[at] - 1);
  const ranges = starts.map((start, run) => [
    indices[start] + 1,
    indices[(starts[run + 1] ?? indices.length) - 1] + 1,
  ]);
  return ranges.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(', ');
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

export function sortieText({ sortie, photos }: FlightSummary): string {
  if (!sortie) return `${counted(photos, 'photo')}, of no planned sortie`;
  const others = photos > sortie.takenPhotos ? `, and ${photos - sortie.takenPhotos} more` : '';
  return `drone ${sortie.drone + 1}, sortie ${sortie.sortie + 1}: ${sortie.takenPhotos} of its ${counted(sortie.plannedPhotos, 'photo')}${others}`;
}

function minutes(seconds: number): string {
  return clockTime(seconds).replace(/^0:0?/, '');
}

/** A whole sortie is compared from take-off to landing, and any other from its first photo to its last. */
export function timeText({ flownSeconds, sortie }: FlightSummary): string | undefined {
  const { plannedSeconds, photoToPhoto, takenPhotos, plannedPhotos } = sortie ?? {};
  const aloft = flownSeconds === undefined ? undefined : `${minutes(flownSeconds)} in the air`;
  if (aloft && plannedSeconds !== undefined && takenPhotos === plannedPhotos)
    return `${aloft}, planned ${minutes(plannedSeconds)}`;
  const part =
    photoToPhoto &&
    `${minutes(photoToPhoto.flownSeconds)} from first photo to last, planned ${minutes(photoToPhoto.plannedSeconds)}`;
  return [aloft, part].filter(Boolean).join('; ') || undefined;
}

export function latencyText({ met, exceeded, unknown, overdue, stretch, viewpoints }: Latencies): string {
  if (stretch === null) return 'not known: no viewpoint was shot twice. Give more flights';
  const worst = viewpoints.find(({ achieved, limit }) => achieved !== null && achieved / limit === stretch);
  const counts = [
    `${met} met`,
    `${exceeded} exceeded`,
    ...(unknown > 0 ? [`${unknown} not known yet`] : []),
    ...(overdue > 0 ? [`${overdue} overdue by the last photo`] : []),
  ].join(', ');
  if (!worst) return counts;
  return `${counts}; worst is viewpoint ${worst.viewpoint + 1}, at ${formatDuration(worst.achieved ?? 0)} of ${formatDuration(worst.limit)}`;
}
