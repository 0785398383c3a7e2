import { minutesOf, crewFigures, type CrewFigures } from '../../../solver/plan/crew-figures.ts';
import { formatDuration } from '../../../solver/settings/duration.ts';
import type { PlanProps } from '../../ui/feature.ts';
import { formatCount } from '../../ui/quantity.ts';
import './crew-facts.css';

function spanInWords({ span, finishSeconds }: CrewFigures): string {
  if (span.kind === 'survey') return `The whole survey takes ${formatDuration(finishSeconds)}.`;
  return `${span.kind === 'shift' ? 'For a shift of' : 'For every'} ${formatDuration(span.seconds)}.`;
}

/** What a crew asks first. */
export function CrewFacts({ planned: { plan, timetable } }: PlanProps) {
  const figures = crewFigures(plan, timetable);
  const { flights, airSeconds, batteries, photos } = figures;
  const counts: [number | undefined, string, string][] = [
    [flights, 'flight', 'flights'],
    [minutesOf(airSeconds), 'min in the air', 'min in the air'],
    [batteries, 'battery', 'batteries'],
    [photos, 'photo', 'photos'],
  ];
  return (
    <div>
      <ul className="crew-facts">
        {counts.map(
          ([count, one, many]) =>
            count !== undefined && (
              <li key={many}>
                <b>{formatCount(count)}</b> {count === 1 ? one : many}
              </li>
            ),
        )}
      </ul>
      <p className="help">{spanInWords(figures)}</p>
    </div>
  );
}
