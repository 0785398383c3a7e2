import { changeSettings, currentSettings } from '../../state/edits.ts';
import type { Tool } from '../../state/workspace.ts';
import { boxBetween, drawnVolume, modelBounds } from '../../ui/scene/new-marks.ts';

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
