import type { Timetable } from '../../plan/timetable.ts';
import { formatDuration } from '../../settings/duration.ts';
import { counted } from '../../text/counted.ts';
import { EXPORT_FORMATS, type Exported, type ExportFormat } from '../formats.ts';
import { mapOrTightest } from '../too-long.ts';
import { checkPitches, fitSortie } from './fit.ts';
import {
  HEIGHTS_NOTE,
  NOT_FLOWN_NOTE,
  pilotNotes,
  shutterCautions,
  timingCautions,
  type MissionFile,
} from './pilot-notes.ts';
import { returnCautions } from './return-home.ts';
import { sortiePathsOf, type SortiePath } from './sorties.ts';
import type { PlacedPlan, Target } from './target.ts';

/** As many laps as end when the timetable lands the drone. */
function withShiftLaps(flight: SortiePath, { launches }: Timetable): SortiePath {
  const launch = launches.find(({ drone }) => drone === flight.drone);
  if (!flight.laps || !launch) return flight;
  const furtherLaps = Math.round((launch.landing - launch.takeOff - flight.landing) / flight.laps.period);
  return { ...flight, laps: { ...flight.laps, count: 1 + Math.max(0, furtherLaps) } };
}

function cautionsOf(wanted: SortiePath, parts: readonly MissionFile[], label: string): string[] {
  const cautions: string[] = [];
  const [{ path, flight }] = parts;
  if (parts.length > 1) {
    cautions.push(`${path} ends in a hover. Load the next part there, and start it when the timetable says.`);
  }
  if (flight.laps && wanted.laps && flight.laps.count < wanted.laps.count) {
    const { count, period } = flight.laps;
    cautions.push(
      `${label} holds ${count} of the shift's ${wanted.laps.count} laps of drone ${flight.drone + 1}. ` +
        `It lands after ${formatDuration(count * period)}, and from then on its viewpoints go stale.`,
    );
  }
  return cautions;
}

/** One note for each caution, however many files it holds for. */
function fileCautions(files: readonly MissionFile[]): string[] {
  const cautions = new Set(files.flatMap(({ formatted }) => formatted.caution ?? []));
  return [...cautions].map((caution) => {
    const paths = files.filter(({ formatted }) => formatted.caution === caution).map(({ path }) => path);
    const isEveryFile = paths.length === files.length && paths.length > 1;
    return `In ${isEveryFile ? 'every file' : paths.join(', ')}, ${caution}.`;
  });
}

/** A file for each drone and sortie, and the notes that go with them. */
export function exportMissions(
  plan: PlacedPlan,
  format: ExportFormat,
  target: Target,
  { stem, schedule }: { stem: string; schedule: Timetable },
): Exported {
  const { label } = EXPORT_FORMATS[format];
  if (plan.limits.moving) target.checkMoving?.(plan.limits.moving, label);
  checkPitches(plan, target, label);
  const cautions = [
    ...shutterCautions(plan, target),
    ...timingCautions(plan),
    ...returnCautions(plan),
    ...(target.cautions?.(plan) ?? []),
  ];
  const flights = plan.drones.flatMap((_, drone) => sortiePathsOf(plan, drone));
  if (flights.some((flight) => flight.laps)) {
    cautions.push(
      'The plan has no battery limit: its laps go on until the shift ends, whatever the battery holds.',
    );
  }
  if (flights.some((flight) => flight.laps) && plan.limits.separation !== null && plan.drones.length > 1) {
    cautions.push(
      'Separation holds on the laps only. Watch each drone on its way in from its pad, and back.',
    );
  }
  if (plan.limits.separation === null && plan.drones.length > 1) {
    cautions.push(`The plan keeps no separation: its ${counted(plan.drones.length, 'drone')} may collide.`);
  }

  const files = mapOrTightest(flights, (once) => {
    const flight = withShiftLaps(once, schedule);
    const name = `${stem}-${format}-drone-${flight.drone + 1}-sortie-${flight.sortie + 1}`;
    const parts = fitSortie(flight, plan, target, label).map((part, index, { length }) => ({
      ...part,
      path: `${name}${length > 1 ? `-part-${index + 1}` : ''}.${target.extension}`,
    }));
    cautions.push(...cautionsOf(flight, parts, label));
    return parts;
  }).flat();
  cautions.push(...fileCautions(files));
  const notesPath = `${stem}-${format}-notes.txt`;
  const { parameters } = target;
  const parameterFiles = plan.drones.flatMap((_, drone) =>
    parameters
      ? {
          path: `${stem}-${format}-drone-${drone + 1}.${parameters.extension}`,
          content: parameters.encode(parameters.of(plan, drone)),
        }
      : [],
  );
  const notes = pilotNotes(plan, {
    parameters: plan.drones.map((_, drone) => parameters?.of(plan, drone) ?? []),
    label,
    files,
    schedule,
    cautions,
    instructions: target.instructions(plan),
  });
  return {
    files: [
      ...files.map(({ path, formatted }) => ({ path, content: formatted.encode() })),
      ...parameterFiles,
      { path: notesPath, content: notes },
    ],
    notes: [
      NOT_FLOWN_NOTE,
      HEIGHTS_NOTE,
      ...cautions,
      `Read ${notesPath} for the pads, the timetable and what to set.`,
    ],
  };
}
