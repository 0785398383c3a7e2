import { ActionIcon, NativeSelect } from '@mantine/core';
import { IconPlayerPauseFilled, IconPlayerPlayFilled, IconPlayerSkipBackFilled } from '@tabler/icons-react';
import { useCallback, useRef } from 'react';
import { rewind, SPEEDS, togglePlayback, useClock, usePlayback } from '../../state/playback.ts';
import { formatClock } from '../../ui/quantity.ts';

const SPEED_CHOICES = SPEEDS.map((speed) => ({ value: String(speed), label: `${speed}×` }));

export function PlaybackControls() {
  const { isPlaying, speed } = usePlayback();
  const readout = useRef<HTMLSpanElement>(null);
  const showTime = useCallback((seconds: number) => {
    if (readout.current) readout.current.textContent = formatClock(seconds);
  }, []);
  useClock(showTime);
  return (
    <div className="playback-controls">
      <ActionIcon aria-label="Back to the start" title="Back to the start" onClick={rewind}>
        <IconPlayerSkipBackFilled size={14} />
      </ActionIcon>
      <ActionIcon
        variant="filled"
        color="brand"
        aria-label={isPlaying ? 'Pause' : 'Play'}
        title="Play or pause (Space)"
        onClick={togglePlayback}
      >
        {isPlaying ? <IconPlayerPauseFilled size={15} /> : <IconPlayerPlayFilled size={15} />}
      </ActionIcon>
      <span ref={readout} className="playback-time" role="timer" aria-label="Time into the shift" />
      <NativeSelect
        aria-label="Playback speed"
        data={SPEED_CHOICES}
        value={speed}
        onChange={({ currentTarget }) => usePlayback.setState({ speed: Number(currentTarget.value) })}
      />
    </div>
  );
}
