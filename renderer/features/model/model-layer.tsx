import { MathUtils } from 'three';
import { useWorkspace } from '../../state/workspace.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { Building } from './building.tsx';
import { SubjectTint } from './subject-tint.tsx';

export function ModelLayer({ project, placement }: ProjectProps) {
  const showsSubject = useWorkspace(({ step, heatMap }) => step === 'model' && !heatMap);
  const { shift, turn } = useWorkspace(({ draggedModel }) => draggedModel) ?? { shift: [0, 0], turn: 0 };
  return (
    <group position={[shift[0], shift[1], 0]} rotation-z={MathUtils.degToRad(-turn)}>
      <Building project={project} placement={placement} />
      {showsSubject && <SubjectTint key={project.id} project={project} />}
    </group>
  );
}
