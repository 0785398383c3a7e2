import { useThree } from '@react-three/fiber';
import { useEffect } from 'react';
import { InstancedMesh, type BufferGeometry, type Object3D } from 'three';

/**
 * Shows an object that was built by hand, and frees its geometry when it is replaced.
 * Materials are left alone: most are shared, so that their shaders are compiled only once.
 */
export function Drawn({ object, visible = true }: { object: Object3D; visible?: boolean }) {
  const invalidate = useThree((state) => state.invalidate);
  useEffect(() => {
    invalidate();
    return () => {
      invalidate();
      object.traverse((part) => {
        (part as { geometry?: BufferGeometry }).geometry?.dispose();
        if (part instanceof InstancedMesh) part.dispose();
      });
    };
  }, [object, invalidate]);
  return <primitive object={object} visible={visible} />;
}
