// The planner's own ground, kept in step with the model, so that the scene draws and picks what is planned over.
import { describeFailure } from '../../solver/failure.ts';
import { modulo, type Vec2, type Vec3 } from '../../solver/geometry/vector.ts';
import { groundHeightAt, type Ground } from '../../solver/site/ground.ts';
import { currentSettings, isSame, useEdits } from './edits.ts';
import { usePlanning } from './planning.ts';
import { useProject } from './project.ts';
import { createWorkspaceStore } from './workspace.ts';

export const useGroundStore = createWorkspaceStore<{ ground?: Ground }>({});

export const useGround = (): Ground | undefined => useGroundStore(({ ground }) => ground);

/** Between the middles of the four nearest cells, so that a slope is drawn without steps. */
export function smoothHeightAt(ground: Ground, x: number, y: number): number {
  const { west, south, cellM } = ground.grid;
  const [across, up] = [x - west, y - south].map((metres) => modulo(metres / cellM - 0.5, 1));
  const at = (right: number, above: number): number =>
    groundHeightAt(ground, x + (right - across) * cellM, y + (above - up) * cellM);
  const along = (above: number): number => at(0, above) * (1 - across) + at(1, above) * across;
  return along(0) * (1 - up) + along(1) * up;
}

/** The point of the ground at a place. Level ground, and ground that is not known yet, is at zero. */
export function groundUnder(ground: Ground | undefined, [x, y]: Vec2 | Vec3): Vec3 {
  return [x, y, !ground || ground.isLevel ? 0 : smoothHeightAt(ground, x, y)];
}

let asked: { placedWith: unknown; subject: unknown } | undefined;

async function findGround(): Promise<void> {
  const { project } = useProject.getState();
  const { placedWith } = usePlanning.getState();
  const { subjectBox, subjectObjects, subjectFaces, includeGround } = currentSettings();
  const subject = { subjectBox, subjectObjects, subjectFaces, includeGround };
  if (!project || !placedWith || (asked?.placedWith === placedWith && isSame(asked.subject, subject))) return;
  asked = { placedWith, subject };
  const isStillWanted = (): boolean => usePlanning.getState().placedWith === placedWith;
  try {
    const ground = await project.engine.call((engine) => engine.ground({ ...placedWith, ...subject }));
    if (isStillWanted()) useGroundStore.setState({ ground });
  } catch (error) {
    // Other faults, such as a subject box that holds nothing, are Plan's to report.
    const failure = describeFailure(error);
    if (!isStillWanted() || failure.setting !== 'terrain') return;
    useGroundStore.setState({ ground: undefined });
    usePlanning.setState({ failure });
  }
}

export function findGroundOnChange(): void {
  let finding = Promise.resolve();
  const findNext = (): void => void (finding = finding.then(findGround));
  for (const store of [useEdits, usePlanning, useProject]) store.subscribe(findNext);
}
