import { ActionIcon } from '@mantine/core';
import { IconChevronLeft, IconChevronRight } from '@tabler/icons-react';
import { useCallback, useRef, useState } from 'react';
import { clamp } from '../../../solver/geometry/vector.ts';
import type { Plan } from '../../../solver/plan/plan.ts';
import { formatDuration } from '../../../solver/settings/duration.ts';
import type { TimedPlan } from '../../engine/engine.worker.ts';
import { clockOf, endOf, lastTakeOff, nextFlying } from '../../state/flight-schedule.ts';
import { photosOf } from '../../state/flight.ts';
import { seek, useClock } from '../../state/playback.ts';
import { useSelectedViewpoint } from '../../state/selection.ts';
import { droneColour } from '../../ui/colours.ts';
import { DroneName } from '../../ui/drone-name.tsx';
import { DAY_SECONDS, formatClock } from '../../ui/quantity.ts';
import { ageCorners, droneRowShapes, type TimePage } from './timeline-shapes.ts';
import './timeline.css';

const TICK_STEPS_S = [10, 30, 60, 120, 300];
const LONGEST_PAGE_S = 2700;
const MOST_TICKS = 10;
/** The age plot's limit line lies this far up. */
const LIMIT_HEIGHT = 0.8;

/** A page holds the longest loop or the whole survey, up to a length at which photos would run together. It ends on a tick. */
function pageScale(planned: TimedPlan): { seconds: number; step: number } {
  const { once, drones } = planned.plan;
  const whole = once ? endOf(planned) + 1 : Math.max(...drones.map(({ period }) => period));
  const longest = clamp(whole, 60, LONGEST_PAGE_S);
  const step = TICK_STEPS_S.find((seconds) => seconds * MOST_TICKS >= longest) ?? longest / MOST_TICKS;
  return { seconds: Math.ceil(longest / step) * step, step };
}

function DroneRow({ planned, index, page }: { planned: TimedPlan; index: number; page: TimePage }) {
  const endsAt = clockOf(planned, index, Infinity);
  const { sorties, photos } = droneRowShapes(planned.plan.drones[index], page, endsAt);
  return (
    <div className="timeline-row">
      <DroneName drone={index} />
      <svg className="row-sorties" viewBox={`0 0 ${page.seconds} 1`} preserveAspectRatio="none" role="img">
        <title>{`Drone ${index + 1}: ${photos.length} photos in this span of time`}</title>
        <path
          d={sorties.map(([from, to]) => `M${from} 0H${to}V1H${from}Z`).join('')}
          fill={droneColour(index)}
        />
        <path className="row-photos" d={photos.map((time) => `M${time} .25V.75`).join('')} />
      </svg>
    </div>
  );
}

function AgeRow({ plan, viewpoint, page }: { plan: Plan; viewpoint: number; page: TimePage }) {
  const { latency } = plan.viewpoints[viewpoint];
  const photos = photosOf(plan)[viewpoint];
  if (photos.length === 0) return null;
  const line = ageCorners(photos, page).map(([time, age]) => `${time} ${1 - (LIMIT_HEIGHT * age) / latency}`);
  return (
    <div className="timeline-row age-row">
      <span>
        Viewpoint {viewpoint + 1}
        <small>limit {formatDuration(latency)}</small>
      </span>
      <svg viewBox={`0 0 ${page.seconds} 1`} preserveAspectRatio="none" role="img">
        <title>{`Age of viewpoint ${viewpoint + 1} against its limit`}</title>
        <path className="age-area" d={`M0 1L${line.join('L')}V1Z`} />
        <path className="age-line" d={`M${line.join('L')}`} />
        <path className="age-limit" d={`M0 ${1 - LIMIT_HEIGHT}H${page.seconds}`} />
      </svg>
    </div>
  );
}

/** The arrows go to the nearest page with a flight on it, so the idle hours of a calendar are passed over. */
function TimeAxis({ planned, start }: { planned: TimedPlan; start: number }) {
  const { seconds, step } = pageScale(planned);
  const isIdleBefore = nextFlying(planned, start - seconds) > start - 1;
  const earlier = isIdleBefore ? lastTakeOff(planned, start - 1) : start - seconds;
  const later = nextFlying(planned, start + seconds);
  const day = Math.floor(start / DAY_SECONDS);
  const isCalendar = day > 0 || planned.plan.drones.some(({ period }) => period > DAY_SECONDS / 2);
  return (
    <div className="timeline-row time-axis">
      <span>
        <ActionIcon
          size="xs"
          aria-label="Earlier"
          title="Earlier"
          disabled={start === 0}
          onClick={() => seek(earlier)}
        >
          <IconChevronLeft size={14} />
        </ActionIcon>
        <ActionIcon
          size="xs"
          aria-label="Later"
          title="Later"
          disabled={later === Infinity}
          onClick={() => seek(later)}
        >
          <IconChevronRight size={14} />
        </ActionIcon>
        {isCalendar && <b>Day {day + 1}</b>}
      </span>
      <div aria-hidden>
        {Array.from({ length: Math.round(seconds / step) }, (_, tick) => (
          <span key={tick}>{formatClock(start + tick * step).replace(/^Day \d+, /, '')}</span>
        ))}
      </div>
    </div>
  );
}

export function Timeline({ planned }: { planned: TimedPlan }) {
  const { plan, timetable } = planned;
  const { seconds, step } = pageScale(planned);
  const [start, setStart] = useState(0);
  const scrubber = useRef<HTMLInputElement>(null);
  const playhead = useRef<HTMLDivElement>(null);
  const selected = useSelectedViewpoint()?.index;

  const follow = useCallback(
    (time: number) => {
      // A new page begins at the tick before the playhead, so that a flight after idle hours is on one page.
      const isOnPage = time >= start && time < start + seconds;
      if (!isOnPage) return setStart(time < seconds ? 0 : Math.floor(time / step) * step);
      if (!scrubber.current || !playhead.current) return;
      scrubber.current.value = String(time - start);
      scrubber.current.ariaValueText = formatClock(time);
      playhead.current.style.translate = `${(100 * (time - start)) / seconds}%`;
    },
    [seconds, step, start],
  );
  useClock(follow);

  const page = { from: timetable.startsAt + start, seconds };
  return (
    <div className="timeline">
      <div className="timeline-scroll">
        <div className="timeline-rows">
          <TimeAxis planned={planned} start={start} />
          {selected !== undefined && !plan.once && <AgeRow plan={plan} viewpoint={selected} page={page} />}
          {plan.drones.map((_, index) => (
            <DroneRow key={index} planned={planned} index={index} page={page} />
          ))}
          <div className="timeline-over">
            <div ref={playhead} className="playhead" />
            <input
              ref={scrubber}
              type="range"
              aria-label="Time"
              max={seconds - 1}
              defaultValue={0}
              onInput={({ currentTarget }) => seek(start + currentTarget.valueAsNumber)}
            />
          </div>
        </div>
      </div>
      <div className="timeline-key help">
        <span data-key="flying">Flying</span>
        <span data-key="photo">Photo</span>
        <span data-key="pad">On the pad</span>
        {selected === undefined && !plan.once && <em>Select a viewpoint to plot its age.</em>}
      </div>
    </div>
  );
}
