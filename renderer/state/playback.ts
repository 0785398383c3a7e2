// The time of the playback lives outside React: what shows it changes the page or the scene directly on each tick.
import { useLayoutEffect } from 'react';
import { create } from 'zustand';
import { clamp } from '../../solver/geometry/vector.ts';
import { endOf, skippingIdleTime } from './flight-schedule.ts';
import { shownPlan } from './plan-status.ts';
import { usePlanning } from './planning.ts';

export const SPEEDS = [1, 5, 20, 60, 200];
/** A hidden page gets no frames. When it is shown again, the flight goes on from where it was. */
const LONGEST_TICK_MS = 1000;

interface Playback {
  isPlaying: boolean;
  speed: number;
  /** Whether the flight has been played or scrubbed since it was last rewound. */
  hasStarted: boolean;
}

export const usePlayback = create<Playback>(() => ({ isPlaying: false, speed: 20, hasStarted: false }));

const listeners = new Set<(seconds: number) => void>();
let shiftSeconds = 0;
let frame = 0;

/** Seconds from the start of the shift. */
export const playbackTime = (): number => shiftSeconds;

function setTime(seconds: number): void {
  shiftSeconds = seconds;
  for (const listener of listeners) listener(seconds);
}

function endSeconds(): number {
  const planned = shownPlan(usePlanning.getState());
  return planned ? endOf(planned) : Infinity;
}

export function seek(seconds: number): void {
  if (!usePlayback.getState().hasStarted) usePlayback.setState({ hasStarted: true });
  setTime(clamp(seconds, 0, endSeconds()));
}

export function pause(): void {
  cancelAnimationFrame(frame);
  usePlayback.setState({ isPlaying: false });
}

function advance(seconds: number): void {
  const planned = shownPlan(usePlanning.getState());
  seek(planned ? skippingIdleTime(planned, shiftSeconds + seconds) : shiftSeconds + seconds);
  if (shiftSeconds >= endSeconds()) pause();
}

export function togglePlayback(): void {
  if (usePlayback.getState().isPlaying) return pause();
  if (shiftSeconds >= endSeconds()) setTime(0);
  usePlayback.setState({ isPlaying: true, hasStarted: true });
  let lastMs: number | undefined;
  frame = requestAnimationFrame(function tick(nowMs) {
    frame = requestAnimationFrame(tick);
    const elapsedMs = Math.min(nowMs - (lastMs ?? nowMs), LONGEST_TICK_MS);
    lastMs = nowMs;
    advance((elapsedMs / 1000) * usePlayback.getState().speed);
  });
}

export function rewind(): void {
  pause();
  usePlayback.setState({ hasStarted: false });
  setTime(0);
}

/** Calls `show` now, when it changes and, unless told not to, whenever the time does. */
export function useClock(show: (seconds: number) => void, followsTime = true): void {
  useLayoutEffect(() => {
    show(shiftSeconds);
    if (followsTime) listeners.add(show);
    return () => void listeners.delete(show);
  }, [show, followsTime]);
}
