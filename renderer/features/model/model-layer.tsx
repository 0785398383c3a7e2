import { useWorkspace } from '../../state/workspace.ts';
import type { ProjectProps } from '../../ui/feature.ts';
import { Building } from './building.tsx';
import { SubjectTint } from './subject-tint.tsx';

export function ModelLayer({ project, placement }: ProjectProps) {
  const showsSubject = useWorkspace(({ step, heatMap }) => step === 'model' && !heatMap);
  return (
    <>
      <Building project={project} placement={placement} />
      {showsSubject && <SubjectTint key={project.id} project={project} />}
    </>
  );
}
