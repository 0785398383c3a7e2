// The viewpoints as the operator sees them: the last ones computed, with the edits made since laid over them.
import { distance, type Vec3 } from '../../solver/geometry/vector.ts';
import type { UnservedViewpoint, Viewpoint } from '../../solver/plan/plan.ts';
import type { Pose, ViewpointEdit } from '../../solver/settings/site.ts';

const SAME_PLACE_M = 0.01;

export interface ComputedViews {
  viewpoints: Viewpoint[];
  unserved: UnservedViewpoint[];
}

export interface ShownViewpoint {
  /** Stays the same through replanning, while the viewpoint does. */
  id: string;
  pose: Pose;
  /** Its index among the computed viewpoints. Undefined when it is unserved, or has been moved since. */
  index?: number;
  score?: number;
  latency?: number;
  /** Why no drone serves it. */
  reason?: string;
  /** The index of the edit that placed it. */
  edit?: number;
}

export const idOfEdit = (edit: number): string => `edit ${edit}`;

const isAt = (a: Vec3, b: Vec3): boolean => distance(a, b) < SAME_PLACE_M;
const poseOf = ({ position, heading, pitch }: Pose): Pose => ({ position, heading, pitch });

function isSamePose(a: Pose, b: Pose): boolean {
  const turn = Math.abs(a.heading - b.heading) % 360;
  return (
    isAt(a.position, b.position) && Math.min(turn, 360 - turn) < 0.01 && Math.abs(a.pitch - b.pitch) < 0.01
  );
}

export function shownViewpoints(
  computed: ComputedViews | undefined,
  edits: readonly ViewpointEdit[],
): ShownViewpoint[] {
  const { viewpoints = [], unserved = [] } = computed ?? {};
  const id = ({ position, heading, pitch }: Pose): string =>
    [...position, heading, pitch].map((part) => part.toFixed(2)).join();
  const all: ShownViewpoint[] = [
    ...viewpoints.map((view, index) => ({
      id: id(view),
      pose: poseOf(view),
      index,
      score: view.score,
      latency: view.latency,
      edit: view.edit,
    })),
    ...unserved.map((view) => ({ id: id(view), pose: poseOf(view), reason: view.reason, edit: view.edit })),
  ];
  const generated = all.filter(
    ({ pose, edit }) =>
      edit === undefined && !edits.some(({ replaces }) => replaces && isAt(replaces, pose.position)),
  );
  const placed = edits.flatMap(({ pose, latency }, edit): ShownViewpoint[] => {
    if (!pose) return [];
    const known = all.find((view) => isSamePose(view.pose, pose));
    return [{ ...known, id: idOfEdit(edit), pose, latency: latency ?? known?.latency, edit }];
  });
  const order = ({ index }: ShownViewpoint): number => index ?? viewpoints.length;
  return [...generated, ...placed].sort((a, b) => order(a) - order(b));
}

/** The edits with one viewpoint changed, and the id that it then has. */
export function editViewpoint(
  edits: readonly ViewpointEdit[],
  { pose, edit }: ShownViewpoint,
  change: Pick<ViewpointEdit, 'pose' | 'latency'>,
): { edits: ViewpointEdit[]; id: string } {
  if (edit !== undefined)
    return { edits: edits.with(edit, { ...edits[edit], ...change }), id: idOfEdit(edit) };
  return { edits: [...edits, { replaces: pose.position, pose, ...change }], id: idOfEdit(edits.length) };
}

export function deleteViewpoint(
  edits: readonly ViewpointEdit[],
  { pose, edit }: ShownViewpoint,
): ViewpointEdit[] {
  if (edit === undefined) return [...edits, { replaces: pose.position }];
  const { replaces } = edits[edit];
  return replaces ? edits.with(edit, { replaces }) : edits.toSpliced(edit, 1);
}

export function viewpointName({ index, reason }: ShownViewpoint): string {
  if (index !== undefined) return `Viewpoint ${index + 1}`;
  return reason ? 'Unserved viewpoint' : 'Edited viewpoint';
}
