// The subject box, keep-out volumes and zones are drawn, dragged and listed alike.
import { useMemo } from 'react';
import type { Volume } from '../../solver/geometry/volume.ts';
import type { Settings } from '../../solver/settings/settings.ts';
import { useSettings } from './edits.ts';
import { useWorkspace, type Selection, type VolumeId } from './workspace.ts';

export interface MarkedVolume {
  id: VolumeId;
  volume: Volume;
  label: string;
  /** Of a zone: its latency, or null when it is excluded. */
  latency?: number | null;
}

/** A survey ignores the zones that have a latency. They stay in the settings, for a return to repeating flights. */
export function markedVolumes({ subjectBox, keepOuts = [], zones = [], once }: Settings): MarkedVolume[] {
  const mark = (id: VolumeId, volume: Volume, unnamed: string): MarkedVolume => ({
    id,
    volume,
    label: volume.name || unnamed,
  });
  return [
    ...(subjectBox ? [mark({ kind: 'subject', index: 0 }, subjectBox, 'Subject')] : []),
    ...keepOuts.map((volume, index) => mark({ kind: 'keep-out', index }, volume, `Keep-out ${index + 1}`)),
    ...zones
      .map(({ volume, latency }, index) => ({
        ...mark({ kind: 'zone', index }, volume, `${once ? 'Part' : 'Zone'} ${index + 1}`),
        latency,
      }))
      .filter(({ latency }) => !once || latency === null),
  ];
}

export function isSelected({ kind, index }: VolumeId, selection: Selection | undefined): boolean {
  return selection?.kind === kind && selection.index === index;
}

export function withVolume(
  { keepOuts = [], zones = [] }: Settings,
  { kind, index }: VolumeId,
  volume: Volume,
): Settings {
  if (kind === 'subject') return { subjectBox: volume };
  if (kind === 'keep-out') return { keepOuts: keepOuts.toSpliced(index, 1, volume) };
  return { zones: zones.with(index, { ...zones[index], volume }) };
}

export function withoutVolume({ keepOuts = [], zones = [] }: Settings, { kind, index }: VolumeId): Settings {
  if (kind === 'subject') return { subjectBox: undefined };
  return kind === 'keep-out'
    ? { keepOuts: keepOuts.toSpliced(index, 1) }
    : { zones: zones.toSpliced(index, 1) };
}

export function withHeight(volume: Volume, height: number): Volume {
  return volume.shape === 'box'
    ? { ...volume, size: [volume.size[0], volume.size[1], height] }
    : { ...volume, height };
}

/** The settings as the scene should show them: with the drag that is under way. */
export function useLiveSettings(): Settings {
  const settings = useSettings();
  const dragged = useWorkspace((workspace) => workspace.dragged);
  return useMemo(() => (dragged ? { ...settings, ...dragged } : settings), [settings, dragged]);
}
