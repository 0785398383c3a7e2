import type { Photo } from '../objective.ts';
import type { AimedCandidate, Selection } from '../selection.ts';

/** The viewpoints, in groups that no link can join, since no place sees the surface of two: buildings far apart. */
export function partsOf({ candidates, viewpoints, objective }: Selection): Set<AimedCandidate>[] {
  const parents = Uint32Array.from({ length: objective.samples.count }, (_, sample) => sample);
  const rootOf = (sample: number): number => {
    while (parents[sample] !== sample) sample = parents[sample] = parents[parents[sample]];
    return sample;
  };
  const join = ({ samples }: Pick<Photo, 'samples'>): void => {
    if (samples.length === 0) return;
    const root = rootOf(samples[0]);
    for (let entry = 1; entry < samples.length; entry++) parents[rootOf(samples[entry])] = root;
  };
  const grouped = (): Set<AimedCandidate>[] => {
    const parts = new Map<number, Set<AimedCandidate>>();
    for (const viewpoint of viewpoints) {
      if (viewpoint.samples.length === 0) continue;
      const root = rootOf(viewpoint.samples[0]);
      parts.set(root, (parts.get(root) ?? new Set()).add(viewpoint));
    }
    return [...parts.values()];
  };

  // The photos alone nearly always join a single building, and are far fewer than the candidates.
  for (const viewpoint of viewpoints) join(viewpoint);
  if (grouped().length > 1) for (const candidate of candidates) join(candidate);
  return grouped();
}
