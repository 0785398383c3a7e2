import { useEffect, useMemo, useState } from 'react';
import { DoubleSide, Mesh, MeshBasicMaterial } from 'three';
import { useEdits } from '../../state/edits.ts';
import { usePlanning } from '../../state/planning.ts';
import type { OpenProject } from '../../state/project.ts';
import { MARK_COLOURS } from '../../ui/colours.ts';
import { SceneObject, unmeasuredGeometry } from '../../ui/scene/scene-object.tsx';

const material = new MeshBasicMaterial({
  color: MARK_COLOURS.subject,
  opacity: 0.45,
  transparent: true,
  depthWrite: false,
  side: DoubleSide,
  forceSinglePass: true,
});

/** Tints the objects, walls and roofs that have been picked as the subject. */
export function SubjectTint({ project }: { project: OpenProject }) {
  const names = useEdits(({ settings }) => settings.subjectObjects);
  const faces = useEdits(({ settings }) => settings.subjectFaces);
  const hasChoice = Boolean(names?.length || faces?.length);
  const placedWith = usePlanning((planning) => planning.placedWith);
  const [corners, setCorners] = useState<Float32Array>();

  useEffect(() => {
    if (!hasChoice || !placedWith) return undefined;
    let isWanted = true;
    project.engine
      .call((engine) => engine.subjectCorners(placedWith, names ?? [], faces ?? []))
      .then((found) => isWanted && setCorners(found))
      // The engine's own listener reports a dead worker.
      .catch(() => undefined);
    return () => {
      isWanted = false;
    };
  }, [project, names, faces, hasChoice, placedWith]);

  const mesh = useMemo(() => corners && new Mesh(unmeasuredGeometry(corners), material), [corners]);
  return mesh && hasChoice ? <SceneObject object={mesh} /> : null;
}
