// Joins the photos of a path into one reconstruction, for the least time.
import { pacer } from '../../parallel/pacer.ts';
import type { Work } from '../../parallel/work.ts';
import { addSpareLinks, linkViewpoints } from '../linking/link-viewpoints.ts';
import type { LinkCosts } from '../linking/linker.ts';
import { watchLinks } from '../linking/starts.ts';
import { MOST_VIEWPOINTS } from '../select-viewpoints.ts';
import type { AimedCandidate, Selection } from '../selection.ts';
import type { PathSearch } from './path-search.ts';
import type { Shortfall, Shot } from './shortfall.ts';

/** So high that only time counts, as long as the coverage and the links hold. */
const PRICE_OF_A_SECOND = 1e4;
const MOST_ROUNDS = 12;

/** Makes the selection hold the path's photos, and keeps it so. */
class PathInSelection {
  private readonly viewpoints = new Map<Shot, AimedCandidate>();
  private readonly selection: Selection;

  constructor(selection: Selection) {
    this.selection = selection;
  }

  adopt(shot: Shot, viewpoint: AimedCandidate): void {
    this.viewpoints.set(shot, viewpoint);
  }

  viewpointsOf(shots: readonly Shot[]): AimedCandidate[] {
    return shots.flatMap((shot) => this.viewpoints.get(shot) ?? []);
  }

  swap(old: readonly Shot[], made: readonly Shot[]): void {
    for (const viewpoint of this.viewpointsOf(old)) this.selection.remove(viewpoint);
    for (const shot of made) {
      const stride = this.selection.parameters.path.selectionStride;
      const samples = shot.samples.filter((sample) => sample % stride === 0).map((sample) => sample / stride);
      const viewpoint = { ...shot, samples, candidate: -1 };
      this.viewpoints.set(shot, viewpoint);
      this.selection.add(viewpoint);
    }
  }
}

/** Links cost time, and show the surface too. So corners are dropped and moved again, while the photos stay joined. */
async function shortenLinked(
  search: PathSearch,
  held: PathInSelection,
  selection: Selection,
  work: Work,
): Promise<void> {
  const pace = pacer(work);
  const isMissed = watchLinks(selection);
  let trials = selection.parameters.path.linkedEffort / selection.viewpoints.size;
  const accepts = (old: readonly Shot[], made: readonly Shot[]): boolean => {
    trials--;
    held.swap(old, made);
    if (!isMissed()) return true;
    held.swap(made, old);
    return false;
  };
  const isBare = (index: number): boolean =>
    search.cornerAt(index - 1).along.length + search.cornerAt(index).along.length === 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    for (let index = 0; index < search.corners.length && trials > 0; index++) {
      if (!isBare(index)) continue;
      // A drop always saves most, so it would hide every move.
      search.improve(index, PRICE_OF_A_SECOND, { mayDrop: round % 3 === 0, accepts });
      await pace();
    }
  }
}

export async function linkPath(
  search: PathSearch,
  shortfall: Shortfall,
  selection: Selection,
  work: Work,
): Promise<void> {
  for (const viewpoint of selection.viewpoints) selection.remove(viewpoint);
  const held = new PathInSelection(selection);
  held.swap([], search.shots);
  const before = selection.viewpoints.size;
  const shots = new Map<AimedCandidate, Shot>();
  const costs: LinkCosts = {
    secondsFor: (link) => search.cheapestPlace(link).seconds,
    onAdded(link) {
      const shot = shortfall.wholeShot(link);
      shots.set(link, shot);
      held.adopt(shot, link);
      search.insert(shot);
    },
    onRemoved: (link) => search.removeInserted(shots.get(link)),
  };
  await linkViewpoints(selection, MOST_VIEWPOINTS, work, costs);
  if (selection.viewpoints.size > before) await shortenLinked(search, held, selection, work);
  await addSpareLinks(selection, held.viewpointsOf(search.shots), {
    most: MOST_VIEWPOINTS,
    pace: pacer(work),
    costs,
  });
}
