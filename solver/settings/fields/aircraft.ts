import { choiceField, optionalNumberField, switchField } from '../field.ts';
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
  jerk: optionalNumberField(
    { unit: 'm/s³', min: 0.1, max: 100 },
    {
      label: 'Jerk',
      help: "How fast the aircraft's acceleration may change. On short legs it decides the time.",
      step: 'fleet',
      stage: 'routes',
      otherwise: "the aircraft's",
    },
  ),
  landingSpeed: optionalNumberField(
    { unit: 'm/s', min: 0.2, max: 3 },
    {
      label: 'Landing speed',
      help: 'The rate of descent over the last 10 m of a landing.',
      step: 'fleet',
      stage: 'routes',
      otherwise: "the aircraft's",
    },
  ),
  rtk: switchField({
    label: 'RTK positioning',
    help: 'The aircraft holds its height by an RTK fix, so no allowance is made for a barometer.',
    step: 'fleet',
    stage: 'site',
  }),
  heightError: optionalNumberField(
    { unit: '%', min: 0, max: 20 },
    {
      label: 'Height error',
      help: 'How far the true height may be off, as a share of the height above the pad. The clearance allows for it.',
      step: 'fleet',
      stage: 'site',
      otherwise: '5%, or none with RTK',
    },
  ),
  acceptanceRadius: optionalNumberField(
    { unit: 'm', min: 0, max: 5 },
    {
      label: 'Acceptance radius',
      help: 'How far from a waypoint the autopilot counts it as reached. The clearance and the separation allow for it.',
      step: 'fleet',
      stage: 'site',
      otherwise: '0.5 m',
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
