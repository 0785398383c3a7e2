// The review as one page to print, and the other files that go with it.
import { routeOf } from '../export/footprints.ts';
import type { Exported } from '../export/formats.ts';
import { element, type Content, type Markup } from '../export/markup.ts';
import { facts, figure, list, page, pair, section, table } from '../export/report/html.ts';
import { pointList, shape, sitePicture, type ToPage, type Upwards } from '../export/report/pictures.ts';
import { vectorAt, type Vec3 } from '../geometry/vector.ts';
import type { Plan } from '../plan/plan.ts';
import { formatDuration } from '../settings/duration.ts';
import { REVIEW_COLOURS } from './colours.ts';
import { offsetText } from './findings.ts';
import { poseFiles } from './photo-poses.ts';
import { hasGaps, type Review, type ReviewResult } from './review.ts';
import { spreadOut } from './statistics.ts';
import { latencyText, numberRanges, percent, sortieText, timeText } from './wording.ts';

const MOST_TRACK_POINTS = 1500;
const MOST_SURFACE_POINTS = 5000;

function dots(points: readonly Vec3[], toPage: ToPage, colour: string, widthPx: number): Markup {
  const d = points.map((point) => `M${pointList([point], toPage)}h0`).join('');
  return shape('path', { d, stroke: colour, 'stroke-width': widthPx, 'stroke-linecap': 'round' });
}

function flownPicture(plan: Plan, { review, flights }: ReviewResult, upwards: Upwards): Markup {
  const tracks = flights.map(({ track }) =>
    spreadOut(track, MOST_TRACK_POINTS).map(({ position }) => position),
  );
  const photos = (isPlanned: boolean): Vec3[] =>
    review.taken
      .filter(({ viewpoint }) => (viewpoint !== undefined) === isPlanned)
      .map(({ position }) => position);
  const points = [...tracks.flat(), ...review.taken.map(({ position }) => position)];
  return sitePicture(plan, { label: 'Flights', upwards, points }, (toPage) => {
    const line = (route: Vec3[], stroke: string): Markup =>
      shape('polyline', { class: 'route', stroke, points: pointList(route, toPage) });
    return [
      plan.drones.map((drone) => line(routeOf(drone), REVIEW_COLOURS.planned)),
      tracks.map((track) => line(track, REVIEW_COLOURS.flown)),
      dots(photos(true), toPage, REVIEW_COLOURS.flown, 4),
      dots(photos(false), toPage, REVIEW_COLOURS.unplanned, 4),
      review.missed.map((viewpoint) => {
        const [cx, cy] = toPage(plan.viewpoints[viewpoint].position);
        return shape('circle', {
          cx,
          cy,
          r: 3,
          fill: 'none',
          stroke: REVIEW_COLOURS.missed,
          'stroke-width': 1.4,
        });
      }),
    ];
  });
}

/** Gaps are drawn last and through the building, so that none is hidden. */
function gapPicture(plan: Plan, { review, surface }: ReviewResult, upwards: Upwards): Markup {
  const visible = [...surface.unseenReason.keys()].filter((point) => surface.unseenReason[point] <= 0);
  const shown = spreadOut(visible, MOST_SURFACE_POINTS);
  const withViews = (least: number, below: number): Vec3[] =>
    shown.flatMap((point) => {
      const views = surface.firstView[point + 1] - surface.firstView[point];
      return views >= least && views < below ? [vectorAt(surface.positions, point)] : [];
    });
  const { wantedViews } = review.coverage;
  return sitePicture(plan, { label: 'Coverage', upwards }, (toPage) => [
    dots(withViews(wantedViews, Infinity), toPage, REVIEW_COLOURS.covered, 2.4),
    dots(withViews(1, wantedViews), toPage, REVIEW_COLOURS.thin, 2),
    dots(withViews(0, 1), toPage, REVIEW_COLOURS.missed, 2),
  ]);
}

function coverageTable({ coverage, plannedCoverage }: Review): Markup {
  const row = (name: string, text: (summary: Review['coverage']) => string): Content[] => [
    name,
    text(coverage),
    text(plannedCoverage),
  ];
  return table(
    ['Of the surface in sight', 'Flown', 'Planned'],
    [
      row(`In ${coverage.wantedViews} or more photos`, ({ coveredShare }) => percent(coveredShare)),
      row('In any photo', ({ seenShare }) => percent(seenShare)),
      row('Photos, median', ({ medianViews }) => String(medianViews)),
      row('Resolution, median', ({ medianGsd }) => `${medianGsd.toFixed(2)} cm/px`),
      row('Reconstructability, median', ({ medianReconstructability }) =>
        medianReconstructability.toFixed(1),
      ),
    ],
  );
}

function flightSection({ limits }: Plan, { flights, nearestToModel, nearestBetweenDrones }: Review): Markup {
  const rows = flights.map((flight, index) => [
    index + 1,
    flight.name.replace(/^.*\/(?=[^/]*\/)/, ''),
    flight.start?.replace('T', ' ').replace('Z', ' UTC'),
    sortieText(flight),
    timeText(flight),
    flight.offset && offsetText(flight.offset),
  ]);
  const approaches: [string, Content][] = [
    [
      'Nearest to the model',
      nearestToModel
        ? `${nearestToModel.metres.toFixed(1)} m; the clearance is ${limits.clearance} m`
        : 'Not known',
    ],
    [
      'Nearest between drones',
      nearestBetweenDrones
        ? `${nearestBetweenDrones.metres.toFixed(1)} m; the separation is ${limits.separation ?? 0} m`
        : 'No two logs share a time',
    ],
  ];
  return section(
    'Flights',
    [table(['', 'From', 'Start', 'Flown', 'Time', 'Steady offset'], rows), facts(approaches)],
    true,
  );
}

function latencySection({ latency }: Review): Content {
  if (!latency) return undefined;
  const rows = latency.viewpoints.map(({ viewpoint, photos, achieved, limit, isMet }) => [
    viewpoint + 1,
    photos,
    achieved === null ? '' : formatDuration(achieved),
    formatDuration(limit),
    isMet === null ? 'Not known' : isMet ? 'Met' : element('b', 'Exceeded'),
  ]);
  const summary = element('p', `Viewpoints: ${latencyText(latency)}.`);
  return section(
    'Latency',
    [summary, latency.stretch !== null && table(['Viewpoint', 'Photos', 'Longest wait', 'Limit', ''], rows)],
    true,
  );
}

function reportOf(plan: Plan, result: ReviewResult, name: string): string {
  const { review } = result;
  const { photos, missed, coveredShare, plannedCoveredShare, warnings, notes, skipped } = review;
  const figures = [
    ['Verdict', hasGaps(review) ? 'There are gaps' : 'Complete'],
    ['Photos', photos],
    ['Viewpoints missed', `${missed.length} of ${plan.viewpoints.length}`],
    [`Covered (planned ${percent(plannedCoveredShare)})`, percent(coveredShare)],
  ].map(([label, value]) => element('div', [element('dt', label), element('dd', value)]));
  const both = (draw: typeof flownPicture): Markup =>
    pair(figure(draw(plan, result, 1), 'From above'), figure(draw(plan, result, 2), 'From the south'));
  const body = element('main', [
    element('h1', name),
    element('p', 'Review of what was flown', { class: 'quiet' }),
    element('dl', figures, { class: 'figures' }),
    warnings.length > 0 && list(warnings, 'cautions'),
    section('Flown and planned', [
      both(flownPicture),
      element(
        'p',
        'Grey is the plan, and blue the track and its photos. Red rings are missed viewpoints, and purple dots unplanned photos.',
        { class: 'quiet' },
      ),
      missed.length > 0 && element('p', `Missed viewpoints: ${numberRanges(missed)}.`),
    ]),
    section('Coverage', [
      both(gapPicture),
      element(
        'p',
        'Blue is covered, amber is in too few photos, and red is in none. Gaps show through the building.',
        { class: 'quiet' },
      ),
      coverageTable(review),
    ]),
    flightSection(plan, review),
    notes.length > 0 && section('Notes', [list(notes, 'notes')]),
    latencySection(review),
    skipped.length > 0 &&
      section(
        'Files that were skipped',
        [
          table(
            ['File', 'Why'],
            skipped.map((file) => [file.name, file.reason]),
          ),
        ],
        true,
      ),
  ]);
  return page(`${name}: review`, body);
}

/** The report, the review as data, and the photos' poses. */
export function reviewFiles(
  plan: Plan,
  result: ReviewResult,
  name = plan.model?.name ?? 'Skyrounds plan',
): Exported {
  const poses = poseFiles(plan, result.review);
  return {
    files: [
      { path: 'report.html', content: reportOf(plan, result, name) },
      { path: 'review.json', content: `${JSON.stringify(result.review, null, 1)}\n` },
      ...poses.files,
    ],
    notes: poses.notes,
  };
}
