import { add, subtract } from '../../../solver/geometry/vector.ts';
import { changeSettings, currentSettings } from '../../state/edits.ts';
import { select, type Click, type Tool } from '../../state/workspace.ts';
import { boxBetween, usualSizeM, ZONE_LATENCY_S } from '../../ui/scene/new-marks.ts';

function addZone({ point }: Click, latency: number | null): void {
  const half = usualSizeM() / 2;
  const [from, to] = [subtract(point, [half, half, 0]), add(point, [half, half, 0])];
  const { zones = [] } = currentSettings();
  changeSettings({
    zones: [...zones, { volume: boxBetween(from, to, point[2] - half, point[2] + half), latency }],
  });
  select({ kind: 'zone', index: zones.length });
}

export const priorityZoneTool: Tool = {
  hint: 'Click the part of the model that needs a latency of its own.',
  click: (click) => addZone(click, ZONE_LATENCY_S),
};

export const excludedZoneTool: Tool = {
  hint: 'Click the part of the model that needs no photos.',
  click: (click) => addZone(click, null),
};
