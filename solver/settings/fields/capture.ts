// What bounds photos that are taken on the move. None of these counts where the aircraft stops.
import { numberField, optionalNumberField, switchField } from '../field.ts';

const ABOUT = { step: 'fleet', stage: 'views' } as const;

export const captureFields = {
  shutter: numberField(
    2000,
    { unit: '', min: 60, max: 32_000, whole: true },
    {
      ...ABOUT,
      label: 'Fastest shutter',
      help: 'On the move: the fastest shutter speed that the light allows. 2000 is 1/2000 s.',
    },
  ),
  blur: numberField(
    1,
    { unit: 'px', min: 0.1, max: 20 },
    { ...ABOUT, label: 'Blur', help: 'On the move: the most motion blur in a photo.' },
  ),
  photoInterval: optionalNumberField(
    { unit: 's', min: 0.1, max: 60 },
    {
      ...ABOUT,
      label: 'Photo interval',
      help: 'On the move: the shortest time between two photos.',
      otherwise: "the aircraft's",
    },
  ),
  readoutTime: optionalNumberField(
    { unit: 's', min: 0, max: 0.2 },
    {
      ...ABOUT,
      label: 'Readout time',
      help: 'On the move: how long a rolling shutter takes to read the sensor; 0 for a mechanical one. Skew is kept to 1% of the picture.',
      otherwise: "the aircraft's",
    },
  ),
  gimbalRate: numberField(
    60,
    { unit: 'deg/s', min: 5, max: 300 },
    { ...ABOUT, label: 'Gimbal rate', help: 'On the move: how fast the camera tilts.' },
  ),
  turnsAtWaypoints: switchField({
    ...ABOUT,
    label: 'Turn at waypoints only',
    help: 'On the move: gives each photo with a new heading its own waypoint, as PX4 needs. Always on for the PX4 preset.',
  }),
};
