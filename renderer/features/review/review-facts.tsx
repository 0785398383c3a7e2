// What was flown, in figures, at the top of the right panel.
import { offsetText } from '../../../solver/review/findings.ts';
import type { Latencies } from '../../../solver/review/latency.ts';
import type { Review } from '../../../solver/review/review.ts';
import { numberRanges, sortieText, timeText } from '../../../solver/review/wording.ts';
import { useUnits } from '../../state/preferences.ts';
import { useShownReview } from '../../state/review.ts';
import { Message } from '../../ui/message.tsx';
import { Facts, Section, Warnings } from '../../ui/parts.tsx';
import { formatCount, formatMeasure, formatShare, rounded } from '../../ui/quantity.ts';

const WORST_SHOWN = 5;

function LatencyFacts({ latency: { viewpoints, met, exceeded, unknown, overdue } }: { latency: Latencies }) {
  const units = useUnits();
  const worst = viewpoints
    .flatMap(({ viewpoint, achieved, limit }) => (achieved === null ? [] : { viewpoint, achieved, limit }))
    .sort((a, b) => b.achieved / b.limit - a.achieved / a.limit)
    .slice(0, WORST_SHOWN);
  return (
    <Section title="Latency achieved" help="From photo to photo, so it needs every flight of the shift.">
      <Facts
        rows={[
          ['Met', formatCount(met)],
          ['Exceeded', formatCount(exceeded)],
          ['Not known yet', unknown > 0 ? formatCount(unknown) : undefined],
          ['Overdue by the last photo', overdue > 0 ? formatCount(overdue) : undefined],
          ...worst.map(({ viewpoint, achieved, limit }): [string, string] => [
            `Viewpoint ${viewpoint + 1}`,
            `${formatMeasure(achieved, 's', units)} of ${formatMeasure(limit, 's', units)}`,
          ]),
        ]}
      />
    </Section>
  );
}

export function ReviewFacts() {
  const review = useShownReview()?.result.review;
  const units = useUnits();
  if (!review) return null;
  const { coverage, plannedCoverage, nearestToModel, nearestBetweenDrones, offset, latency, missed } = review;
  const against = (text: (summary: Review['coverage']) => string): string =>
    `${text(coverage)} (${text(plannedCoverage)})`;
  return (
    <section className="panel-part" aria-label="What was flown">
      <h2>What was flown</h2>
      <Warnings warnings={review.warnings} />
      <Facts
        rows={[
          ['Photos', formatCount(review.photos)],
          ['Unplanned', review.unplanned > 0 ? formatCount(review.unplanned) : undefined],
          [
            'Nearest to the model',
            nearestToModel ? formatMeasure(nearestToModel.metres, 'm', units) : undefined,
          ],
          [
            'Nearest between drones',
            nearestBetweenDrones ? formatMeasure(nearestBetweenDrones.metres, 'm', units) : undefined,
          ],
          ['Steady offset', offset ? <Message key="offset" text={offsetText(offset)} /> : undefined],
        ]}
      />
      {missed.length > 0 && <p className="help">Missed viewpoints: {numberRanges(missed)}.</p>}
      <Section title="Coverage, flown (and planned)">
        <Facts
          rows={[
            [
              `In ${coverage.wantedViews} or more photos`,
              against(({ coveredShare }) => formatShare(coveredShare)),
            ],
            ['In any photo', against(({ seenShare }) => formatShare(seenShare))],
            ['Resolution', against(({ medianGsd }) => formatMeasure(medianGsd, 'cm/px', units))],
            [
              'Reconstructability',
              against(({ medianReconstructability }) => rounded(medianReconstructability, 1)),
            ],
          ]}
        />
      </Section>
      {latency && <LatencyFacts latency={latency} />}
      <Section title={formatCount(review.flights.length, 'flight')}>
        {review.flights.map((flight, index) => (
          <p key={index} className="help">
            <b>Flight {index + 1},</b> {[sortieText(flight), timeText(flight)].filter(Boolean).join('. ')}.
          </p>
        ))}
        {review.notes.map((note) => (
          <p key={note} className="help">
            <Message text={note} />
          </p>
        ))}
      </Section>
    </section>
  );
}
