import { choiceField, optionalNumberField } from '../field.ts';
import { AIRCRAFT_NAMES } from '../presets.ts';

export const aircraftFields = {
  aircraft: choiceField('mavic-3e', AIRCRAFT_NAMES, {
    label: 'Aircraft',
    help: 'A preset of camera, gimbal, speeds and battery. The other aircraft settings override it.',
    step: 'fleet',
    stage: 'views',
    main: true,
  }),
  sensorWidth: optionalNumberField(
    { unit: 'mm', min: 1, max: 100 },
    {
      label: 'Sensor width',
      help: "The width of the camera's sensor.",
      step: 'fleet',
      stage: 'views',
      otherwise: "the aircraft's",
    },
  ),
  sensorHeight: optionalNumberField(
    { unit: 'mm', min: 1, max: 100 },
    {
      label: 'Sensor height',
      help: "The height of the camera's sensor.",
      step: 'fleet',
      stage: 'views',
      otherwise: "the aircraft's",
    },
  ),
  focalLength: optionalNumberField(
    { unit: 'mm', min: 1, max: 500 },
    {
      label: 'Focal length',
      help: 'The real focal length, not its 35 mm equivalent.',
      step: 'fleet',
      stage: 'views',
      otherwise: "the aircraft's",
    },
  ),
  imageWidth: optionalNumberField(
    { unit: 'px', min: 100, max: 50000, whole: true },
    {
      label: 'Image width',
      help: 'The width of a photo.',
      step: 'fleet',
      stage: 'views',
      otherwise: "the aircraft's",
    },
  ),
  imageHeight: optionalNumberField(
    { unit: 'px', min: 100, max: 50000, whole: true },
    {
      label: 'Image height',
      help: 'The height of a photo.',
      step: 'fleet',
      stage: 'views',
      otherwise: "the aircraft's",
    },
  ),
  minPitch: optionalNumberField(
    { unit: 'deg', min: -120, max: 0 },
    {
      label: 'Lowest gimbal pitch',
      help: 'How far the camera tilts down. Straight down is -90.',
      step: 'fleet',
      stage: 'views',
      otherwise: "the aircraft's",
    },
  ),
  maxPitch: optionalNumberField(
    { unit: 'deg', min: -90, max: 90 },
    {
      label: 'Highest gimbal pitch',
      help: 'How far the camera tilts up. Level is 0.',
      step: 'fleet',
      stage: 'views',
      otherwise: "the aircraft's",
    },
  ),
  speed: optionalNumberField(
    { unit: 'm/s', min: 0.5, max: 25 },
    {
      label: 'Speed',
      help: 'The greatest horizontal speed.',
      step: 'fleet',
      stage: 'routes',
      otherwise: "the aircraft's",
    },
  ),
  climbRate: optionalNumberField(
    { unit: 'm/s', min: 0.2, max: 10 },
    {
      label: 'Climb rate',
      help: 'The greatest speed upwards.',
      step: 'fleet',
      stage: 'routes',
      otherwise: "the aircraft's",
    },
  ),
  descentRate: optionalNumberField(
    { unit: 'm/s', min: 0.2, max: 10 },
    {
      label: 'Descent rate',
      help: 'The greatest speed downwards.',
      step: 'fleet',
      stage: 'routes',
      otherwise: "the aircraft's",
    },
  ),
  acceleration: optionalNumberField(
    { unit: 'm/s²', min: 0.2, max: 10 },
    {
      label: 'Acceleration',
      help: 'How hard the aircraft speeds up and brakes.',
      step: 'fleet',
      stage: 'routes',
      otherwise: "the aircraft's",
    },
  ),
  yawRate: optionalNumberField(
    { unit: 'deg/s', min: 5, max: 200 },
    {
      label: 'Turn rate',
      help: 'How fast the aircraft turns to its next heading.',
      step: 'fleet',
      stage: 'routes',
      otherwise: "the aircraft's",
    },
  ),
};
