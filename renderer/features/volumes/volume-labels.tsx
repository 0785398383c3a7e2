import { volumeTop } from '../../../solver/geometry/volume.ts';
import { formatDuration } from '../../../solver/settings/duration.ts';
import { isSelected, markedVolumes, useLiveSettings } from '../../state/volumes.ts';
import { MARKS_LAYER, useLayer, useWorkspace } from '../../state/workspace.ts';
import { volumeColour } from '../../ui/colours.ts';
import { Anchor } from '../../ui/scene/anchor.tsx';
import { SceneLabel } from '../../ui/scene/scene-label.tsx';
import { VolumeHandles } from './volume-handles.tsx';

/** Each volume's name, or its handles while it is selected. */
export function VolumeLabels() {
  const settings = useLiveSettings();
  const { selection, tool } = useWorkspace();
  const isShown = useLayer(MARKS_LAYER);
  if (!isShown) return null;

  return markedVolumes(settings).map((marked) => {
    const { id, volume, label, latency } = marked;
    const key = `${id.kind} ${id.index}`;
    if (isSelected(id, selection) && !tool) return <VolumeHandles key={key} marked={marked} />;
    return (
      <Anchor key={key} at={[volume.base[0], volume.base[1], volumeTop(volume)]}>
        <SceneLabel colour={volumeColour(marked)}>
          {label}
          {latency !== undefined && ` · ${latency === null ? 'excluded' : formatDuration(latency)}`}
        </SceneLabel>
      </Anchor>
    );
  });
}
