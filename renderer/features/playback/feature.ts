import { shownPlan } from '../../state/plan-status.ts';
import { usePlanning } from '../../state/planning.ts';
import { togglePlayback } from '../../state/playback.ts';
import type { Command } from '../../ui/command.ts';
import type { Feature } from '../../ui/feature.ts';
import { PlaybackControls } from './playback-controls.tsx';
import { Timeline } from './timeline.tsx';

const playPauseCommand: Command = {
  id: 'playPause',
  label: 'Play or pause',
  shortcut: 'Space',
  menu: { title: 'Mission', group: 2 },
  run: togglePlayback,
  isEnabled: () => shownPlan(usePlanning.getState()) !== undefined,
};

export const playbackFeature: Feature = {
  commands: [playPauseCommand],
  tabs: [{ id: 'timeline', title: 'Timeline', Content: Timeline }],
  TabBarControls: PlaybackControls,
};
