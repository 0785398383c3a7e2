import { chosenBuildings } from '../buildings.mjs';
import { percent, printTable } from '../report.mjs';
import { focalPixelsFor, reconstruct } from './colmap.mjs';
import { ALL_SETTINGS, baselineChoices, QUICK_SETTINGS } from './orbit-baseline.mjs';
import { study, withErrors } from './study.mjs';

const ENOUGH_COVERAGE = 0.95;
const ROUGH_FLIGHT = { metres: 1, degrees: 4, lostShare: 0.05 };
const JUDGED_POINTS = 4000;
const COMPARED = ['montreal-two-buildings.obj', 'delft-church.obj', 'house-3dsmax.obj'];

async function coverage({ quick }) {
  const results = [];
  for (const building of chosenBuildings(quick ? COMPARED[0] : '')) {
    const { sampled, judge, viewsWith } = await study(building, quick ? 500 : JUDGED_POINTS);
    const { scored: poses } = await viewsWith({});
    const choices = baselineChoices(sampled, judge, quick ? QUICK_SETTINGS : ALL_SETTINGS);
    const widest = choices.reduce((best, choice) => (choice.coverage > best.coverage ? choice : best));
    const enough = choices.find((choice) => choice.coverage >= ENOUGH_COVERAGE);
    results.push({
      file: building.file,
      photos: poses.length,
      share: judge.coverage(judge.photos(poses)),
      enough,
      widest,
    });
    console.error(`Done: ${building.file}`);
  }

  const saving = ({ photos, enough }) => 1 - photos / enough.photos;
  printTable(
    'Coverage at the defaults',
    ['Building', 'Photos', 'In three or more', 'Orbits and grid, for 95%', 'Fewer photos by'],
    results.map((result) => {
      const { file, photos, share, enough, widest } = result;
      const never = `never: ${percent(widest.coverage)} with ${widest.photos}`;
      return [
        file,
        photos,
        percent(share),
        enough?.photos ?? never,
        enough ? percent(saving(result), 0) : '',
      ];
    }),
  );
}

/** The paper's views and the baseline, each with about as many photos as ours. */
async function rivalSets({ sampled, judge, viewsWith }, poses) {
  const paper = await viewsWith({ paper: true, viewpoints: poses.length });
  const choices = baselineChoices(sampled, judge);
  const affordable = choices.filter((choice) => choice.photos <= poses.length);
  // Where even its smallest mix has more photos, the baseline gets them.
  const baseline = affordable.reduce(
    (best, choice) => (choice.coverage > best.coverage ? choice : best),
    choices[0],
  );
  return [
    ['`--paper`', paper.sampled.optics, paper.scored],
    ['Orbits and grid', sampled.optics, baseline.parts.flat()],
  ];
}

/** Needs the `colmap` program, and takes many minutes. */
async function colmap() {
  const rows = [];
  for (const building of chosenBuildings()) {
    const studied = await study(building, JUDGED_POINTS / 4);
    const { sampled, indexed, judge } = studied;
    const { scored: poses } = await studied.viewsWith({});
    const rivals = COMPARED.includes(building.file) ? await rivalSets(studied, poses) : [];
    const focalPixels = focalPixelsFor(indexed, sampled.optics, poses);
    for (const [name, optics, photos] of [['Default', sampled.optics, poses], ...rivals]) {
      const { registered, errorsM } = reconstruct(indexed, optics, photos, focalPixels);
      const error = (share) =>
        errorsM.length > 0 ? `${(100 * errorsM[Math.floor(share * errorsM.length)]).toFixed(1)} cm` : '';
      const share = registered / photos.length;
      const covered = optics === sampled.optics ? percent(judge.coverage(judge.photos(photos)), 0) : '';
      rows.push([
        building.file,
        name,
        focalPixels,
        photos.length,
        covered,
        `${registered} (${percent(share)})`,
        errorsM.length,
        error(0.5),
        error(0.95),
      ]);
      console.error(`Done: ${rows.at(-1).join(', ')}`);
    }
  }
  printTable(
    'COLMAP',
    [
      'Building',
      'Views',
      'Focal length, px',
      'Photos',
      'Coverage',
      'In one model',
      'Points',
      'Median error',
      '95th percentile',
    ],
    rows,
  );
}

/** As `colmap`, for photos on the move: with errors in every pose, and some photos lost. */
async function colmapMoving() {
  const rows = [];
  for (const building of chosenBuildings()) {
    const { sampled, indexed, viewsWith } = await study(building, 1, { capture: 'moving' });
    const { scored: poses } = await viewsWith({});
    const focalPixels = focalPixelsFor(indexed, sampled.optics, poses);
    const join = (photos) => {
      const { registered } = reconstruct(indexed, sampled.optics, photos, focalPixels);
      return { isWhole: registered >= 0.98 * photos.length, text: `${registered} of ${photos.length}` };
    };
    // The rough flight is the harder test, so the exact poses are tried only where it loses over 2%.
    const rough = join(withErrors(poses, ROUGH_FLIGHT));
    rows.push([building.file, focalPixels, rough.text, rough.isWhole ? '' : join(poses).text]);
    console.error(`Done: ${rows.at(-1).join(', ')}`);
  }
  printTable(
    'COLMAP, on the move',
    ['Building', 'Focal length, px', 'In one model, with errors and losses', 'As planned'],
    rows,
  );
}

export const benchmarks = { coverage, colmap, 'colmap-moving': colmapMoving };
