import { Ray, Vector3 } from 'three';
import { add, distance } from '../../../solver/geometry/vector.ts';
import { volumeContains, volumeReach, volumeTop, type Volume } from '../../../solver/geometry/volume.ts';
import { currentSettings } from '../../state/edits.ts';
import { markedVolumes } from '../../state/volumes.ts';
import { MARKS_LAYER, useWorkspace, type Selection } from '../../state/workspace.ts';
import { onModel } from '../../ui/scene/viewport.ts';

/** Steps along the part of the ray that passes near the volume. */
function crosses(ray: Ray, volume: Volume, untilM: number): boolean {
  const halfHeight = (volumeTop(volume) - volume.base[2]) / 2;
  const reach = Math.hypot(volumeReach(volume), halfHeight);
  const middleM = new Vector3(...add(volume.base, [0, 0, halfHeight])).sub(ray.origin).dot(ray.direction);
  for (
    let alongM = Math.max(0, middleM - reach);
    alongM < Math.min(middleM + reach, untilM);
    alongM += reach / 200
  ) {
    if (volumeContains(volume, ray.at(alongM, new Vector3()).toArray())) return true;
  }
  return false;
}

export async function volumeAt(ray: Ray): Promise<Selection | undefined> {
  if (useWorkspace.getState().hiddenLayers.includes(MARKS_LAYER)) return undefined;
  const hit = await onModel(ray);
  const untilM = hit ? distance(hit.point, ray.origin.toArray()) : Infinity;
  const smallestFirst = markedVolumes(currentSettings()).sort(
    (a, b) => volumeReach(a.volume) - volumeReach(b.volume),
  );
  return smallestFirst.find(({ volume }) => crosses(ray, volume, untilM))?.id;
}
