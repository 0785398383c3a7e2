import { z } from 'zod';
import { LENGTH_UNITS, UP_AXES } from '../choices.ts';
import { choiceField, listField, optionalNumberField, structureField, switchField } from '../field.ts';
import { vec3Schema, volumeSchema } from '../site.ts';

export const modelFields = {
  up: choiceField(undefined, UP_AXES, {
    label: 'Up axis',
    help: 'The axis of the file that points to the sky.',
    step: 'model',
    stage: 'model',
    main: true,
    otherwise: 'guessed',
  }),
  units: choiceField(undefined, LENGTH_UNITS, {
    label: 'Units',
    help: 'The unit of length of the file.',
    step: 'model',
    stage: 'model',
    main: true,
    otherwise: 'guessed',
  }),
  height: optionalNumberField(
    { unit: 'm', min: 0.5, max: 1000 },
    {
      label: 'Real height',
      help: 'Scales the model to this overall height, whatever its units. Footprints with no height are raised to it.',
      step: 'model',
      stage: 'model',
      main: true,
      otherwise: 'from the units',
    },
  ),
  ground: optionalNumberField(
    { unit: 'm', min: 0, max: 1000 },
    {
      label: 'Ground level',
      help: "How far the ground round the model lies above the model's lowest point.",
      step: 'model',
      stage: 'model',
      otherwise: 'guessed',
    },
  ),
  subjectBox: structureField(volumeSchema, {
    label: 'Subject box',
    help: 'Only what is inside is photographed. The rest stays an obstacle.',
    step: 'model',
    stage: 'site',
    otherwise: 'the whole model',
  }),
  subjectObjects: listField(z.string(), {
    label: 'Subject objects',
    help: 'Only the objects of these names are photographed. The rest stay obstacles.',
    step: 'model',
    stage: 'site',
    otherwise: 'every object',
  }),
  subjectFaces: listField(vec3Schema, {
    label: 'Walls and roofs',
    help: 'Only the wall or roof nearest to each of these points is photographed. The rest stays an obstacle.',
    step: 'model',
    stage: 'site',
    otherwise: 'all of them',
  }),
  includeGround: switchField({
    label: 'Photograph the ground',
    help: 'Treats ground in the model as part of the subject.',
    step: 'model',
    stage: 'site',
  }),
};
