// The subject box, keep-out volumes and zones, once a step's tool has made them.
import type { Feature } from '../../ui/feature.ts';
import { volumeAt } from './pick-volume.ts';
import { VolumeInspector } from './volume-inspector.tsx';
import { VolumeLabels } from './volume-labels.tsx';
import { VolumesLayer } from './volumes-layer.tsx';

export const volumesFeature: Feature = {
  Inspector: VolumeInspector,
  SceneLayer: VolumesLayer,
  SceneLabels: VolumeLabels,
  pick: volumeAt,
};
