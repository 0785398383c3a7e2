import { scale, subtract } from '../../../solver/geometry/vector.ts';
import { changeSettings, currentSettings } from '../../state/edits.ts';
import { usePlanning } from '../../state/planning.ts';
import { useProject } from '../../state/project.ts';
import type { Tool } from '../../state/workspace.ts';
import { boxBetween, drawnVolume, modelBounds, roundedPoint } from '../../ui/scene/new-marks.ts';

export const subjectBoxTool: Tool = {
  hint: 'Drag across the ground round the subject.',
  draw(from, to) {
    const { min, max } = modelBounds();
    return drawnVolume({ kind: 'subject', index: 0 }, boxBetween(from, to, min[2] - 1, max[2] + 1));
  },
};

export const subjectObjectTool: Tool = {
  hint: 'Click objects to add them to the subject, or to take them out.',
  repeats: true,
  click({ object }) {
    const { subjectObjects: names = [] } = currentSettings();
    if (object === undefined) return;
    changeSettings({
      subjectObjects: names.includes(object) ? names.filter((name) => name !== object) : [...names, object],
    });
  },
};

/** A point that is rounded must still be nearest to the face that was clicked. */
const OFF_THE_FACE_M = 0.05;

export const subjectFaceTool: Tool = {
  hint: 'Click a wall or a roof to photograph it, or again to leave it out.',
  repeats: true,
  click({ point, ray }) {
    const clicked = roundedPoint(subtract(point, scale(ray.direction.toArray(), OFF_THE_FACE_M)));
    const { placedWith = {} } = usePlanning.getState();
    useProject
      .getState()
      .project?.engine.call((engine) =>
        engine.toggleFace(placedWith, currentSettings().subjectFaces ?? [], clicked),
      )
      .then((subjectFaces) => changeSettings({ subjectFaces }))
      // The engine's own listener reports a dead worker.
      .catch(() => undefined);
  },
};
