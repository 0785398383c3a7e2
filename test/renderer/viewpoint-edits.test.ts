import { expect, it } from 'vitest';
import {
  deleteViewpoint,
  editViewpoint,
  shownViewpoints,
  type ComputedViews,
} from '../../renderer/state/viewpoint-edits.ts';
import type { Pose } from '../../solver/settings/site.ts';

const at = (east: number): Pose => ({ position: [east, 0, 20], heading: 90, pitch: -10 });
const computed: ComputedViews = {
  viewpoints: [10, 20].map((east) => ({ ...at(east), score: 100 / east, latency: 48 * east })),
  unserved: [{ ...at(30), reason: 'Too high.' }],
};
const [first, second] = shownViewpoints(computed, []);

it('shows a moved viewpoint at once, as one that has yet to be planned', () => {
  const { edits, id } = editViewpoint([], first, { pose: at(15) });
  expect(edits).toEqual([{ replaces: at(10).position, pose: at(15) }]);
  const shown = shownViewpoints(computed, edits);
  expect(shown.map(({ pose, index }) => [pose.position[0], index])).toEqual([
    [20, 1],
    [30, undefined],
    [15, undefined],
  ]);
  expect(shown[2].id).toBe(id);
});

it('keeps the score and place in the plan of a viewpoint that only gets a latency', () => {
  const { edits } = editViewpoint([], second, { latency: 300 });
  expect(shownViewpoints(computed, edits)[1]).toMatchObject({ index: 1, score: 5, latency: 300, edit: 0 });
});

it('changes an edited viewpoint by changing its edit', () => {
  const once = editViewpoint([], first, { latency: 300 }).edits;
  const { edits } = editViewpoint(once, shownViewpoints(computed, once)[0], { pose: at(11) });
  expect(edits).toEqual([{ replaces: at(10).position, pose: at(11), latency: 300 }]);
});

it('does not bring back the generated viewpoint when its moved copy is deleted', () => {
  const moved = [{ replaces: at(10).position, pose: at(15) }, { pose: at(40) }];
  const shown = shownViewpoints(computed, moved);
  expect(deleteViewpoint(moved, shown[2])).toEqual([{ replaces: at(10).position }, moved[1]]);
  expect(deleteViewpoint(moved, shown[3])).toEqual([moved[0]]);
});

it('drops a planned viewpoint whose edit has been undone', () => {
  const planned = { viewpoints: [{ ...at(40), score: 1, latency: 600, edit: 0 }], unserved: [] };
  expect(shownViewpoints(planned, [])).toEqual([]);
});
