import { CAPTURES, QUALITIES } from '../choices.ts';
import { choiceField, listField, numberField, optionalNumberField, switchField } from '../field.ts';
import { viewpointEditSchema, zoneSchema } from '../site.ts';

export const viewFields = {
  standoff: optionalNumberField(
    { unit: 'm', min: 1, max: 300 },
    {
      label: 'Stand-off',
      help: 'The distance to shoot from.',
      step: 'views',
      stage: 'views',
      main: true,
      otherwise: 'to suit the subject',
    },
  ),
  gsd: optionalNumberField(
    { unit: 'cm/px', min: 0.01, max: 50 },
    {
      label: 'Resolution',
      help: 'The ground sample distance: how much surface one pixel covers. It sets the stand-off.',
      step: 'views',
      stage: 'views',
      main: true,
      otherwise: 'from the stand-off',
    },
  ),
  quality: choiceField('standard', QUALITIES, {
    label: 'Quality',
    help: 'How many photos should show each surface: 2 for draft, 3 for standard, 5 for high, and 1 with no overlap for inspection.',
    step: 'views',
    stage: 'views',
    main: true,
  }),
  capture: choiceField('stop', CAPTURES, {
    label: 'Capture',
    help: 'Whether the aircraft stops for each photo, or takes them on the move in about half the time.',
    step: 'views',
    stage: 'views',
    main: true,
  }),
  range: optionalNumberField(
    { unit: 'm', min: 1, max: 600 },
    {
      label: 'Range',
      help: 'The furthest at which a photo counts as showing a surface.',
      step: 'views',
      stage: 'views',
      otherwise: 'twice the stand-off',
    },
  ),
  viewpoints: optionalNumberField(
    { unit: '', min: 1, max: 3000, whole: true },
    {
      label: 'Viewpoints',
      help: 'Keeps only this many of the most informative views.',
      step: 'views',
      stage: 'views',
      otherwise: 'as many as the quality needs',
    },
  ),
  gridSpacing: optionalNumberField(
    { unit: 'm', min: 0.5, max: 200 },
    {
      label: 'Grid spacing',
      help: 'The distance between candidate camera positions.',
      step: 'views',
      stage: 'views',
      otherwise: 'from the stand-off',
    },
  ),
  viewpointEdits: listField(viewpointEditSchema, {
    label: 'Viewpoint edits',
    help: 'Viewpoints that you added, moved, aimed or deleted.',
    step: 'views',
    stage: 'views',
  }),
  paper: switchField({
    label: "The paper's set-up",
    help: 'Five random angles, a square footprint, 109 viewpoints, Algorithm 3, and no battery, reserve or separation.',
    step: 'views',
    stage: 'views',
  }),
  seed: numberField(
    1,
    { unit: '', min: 0, max: 4294967295, whole: true },
    {
      label: 'Seed',
      help: 'The same model, settings and seed give the same plan.',
      step: 'views',
      stage: 'views',
    },
  ),
  once: switchField({
    label: 'Fly once',
    help: 'A survey: shoots each viewpoint once, in the least time. Latencies do not apply.',
    step: 'freshness',
    stage: 'routing',
    main: true,
  }),
  minLatency: numberField(
    480,
    { unit: 's', min: 10, max: 604800 },
    {
      label: 'Shortest latency',
      help: 'The longest allowed time between photos of the most informative view.',
      step: 'freshness',
      stage: 'routing',
      main: true,
    },
  ),
  meanLatency: numberField(
    3000,
    { unit: 's', min: 10, max: 604800 },
    {
      label: 'Mean latency',
      help: 'The allowed time between photos, averaged over all views.',
      step: 'freshness',
      stage: 'routing',
      main: true,
    },
  ),
  maxLatency: optionalNumberField(
    { unit: 's', min: 10, max: 2419200 },
    {
      label: 'Longest latency',
      help: 'The cap on the allowed time between photos of any view.',
      step: 'freshness',
      stage: 'routing',
      otherwise: 'twice the mean',
    },
  ),
  zones: listField(zoneSchema, {
    label: 'Priority zones',
    help: 'Parts of the subject that have a latency of their own, or are not photographed.',
    step: 'freshness',
    stage: 'views',
  }),
};
