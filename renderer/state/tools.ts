import { MARKS_LAYER, useWorkspace, type Tool } from './workspace.ts';

export function chooseTool(tool: Tool | undefined): void {
  useWorkspace.setState(({ hiddenLayers, camera }) => ({
    tool,
    clickedPoints: [],
    dragged: undefined,
    camera: tool && !tool.actsOnSelection ? undefined : camera,
    hiddenLayers: tool ? hiddenLayers.filter((layer) => layer !== MARKS_LAYER) : hiddenLayers,
  }));
  // With the scene in focus, the keyboard can use the tool too.
  if (tool) document.querySelector<HTMLElement>('.scene-input')?.focus();
}
