import { useThree } from '@react-three/fiber';
import { useEffect } from 'react';
import { BufferAttribute, BufferGeometry, InstancedMesh, Sphere, Vector3, type Object3D } from 'three';

/**
 * Shows an object that was built by hand, and frees its geometry when it is replaced.
 * Materials are left alone: most are shared, so that their shaders are compiled only once.
 */
export function SceneObject({ object, visible = true }: { object: Object3D; visible?: boolean }) {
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

/** A geometry that three.js never measures: that would read every vertex on the main thread. */
export function unmeasuredGeometry(positions: Float32Array): BufferGeometry {
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3));
  geometry.boundingSphere = new Sphere(new Vector3(), 1e9);
  return geometry;
}
