import { z } from 'zod';
import {
  listField,
  numberField,
  optionalNumberField,
  structureField,
  switchField,
  textField,
} from '../field.ts';
import { controlPointSchema, vec2Schema, vec3Schema, volumeSchema } from '../site.ts';
import { terrainSchema } from '../terrain.ts';

const originSchema = z.object({
  latitude: z.number().min(-90).max(90),
  longitude: z.number().min(-180).max(180),
  altitude: z.number().min(-500).max(9000).optional(),
});

export const siteFields = {
  origin: structureField(originSchema, {
    label: 'Origin',
    help: "Latitude, longitude and optional altitude of the local origin: the middle of the model's footprint, on the ground.",
    step: 'site',
    stage: 'model',
    main: true,
  }),
  heading: optionalNumberField(
    { unit: 'deg', min: -360, max: 360 },
    {
      label: 'Heading',
      help: "With an origin: the direction of the model's own north, clockwise from true north.",
      step: 'site',
      stage: 'model',
      main: true,
      otherwise: '0',
    },
  ),
  crs: textField({
    label: 'Coordinate system',
    help: "The model's own coordinate system: an EPSG code, or a PROJ or WKT string.",
    step: 'site',
    stage: 'model',
    main: true,
    otherwise: 'from a sidecar',
  }),
  controlPoints: listField(controlPointSchema, {
    label: 'Control points',
    help: 'Two or more points of the model whose latitude and longitude are known.',
    step: 'site',
    stage: 'model',
  }),
  terrain: structureField(terrainSchema, {
    label: 'Terrain',
    help: 'Heights of the ground, from a GeoTIFF or an .hgt file. The floor and the ceiling follow them.',
    step: 'site',
    stage: 'model',
    otherwise: "the model's own ground",
  }),
  launch: structureField(z.union([vec2Schema, vec3Schema]), {
    label: 'Launch site',
    help: 'Where the pads are laid out, with the height of the ground there if the model does not show it.',
    step: 'site',
    stage: 'routes',
    main: true,
    otherwise: "chosen on clear ground, beside each drone's part",
  }),
  launchSites: listField(z.union([vec2Schema, vec3Schema]), {
    label: 'Launch sites',
    help: 'Places for pads, besides the launch site. Each drone takes the one that suits its part of the building.',
    step: 'site',
    stage: 'routes',
  }),
  clearance: numberField(
    5,
    { unit: 'm', min: 0.5, max: 100 },
    {
      label: 'Clearance',
      help: 'The distance from the model that no drone comes within.',
      step: 'site',
      stage: 'site',
      main: true,
    },
  ),
  ceiling: numberField(
    120,
    { unit: 'm', min: 5, max: 1500 },
    {
      label: 'Ceiling',
      help: 'The greatest height above the ground under the drone. On level ground, that is above take-off.',
      step: 'site',
      stage: 'site',
      main: true,
    },
  ),
  floor: numberField(
    5,
    { unit: 'm', min: 1, max: 500 },
    {
      label: 'Floor',
      help: 'The least height above the ground, except over a pad.',
      step: 'site',
      stage: 'site',
    },
  ),
  underOverhangs: switchField({
    label: 'Fly under overhangs',
    help: 'Gives up open sky above the drone. Needs a model with all its walls, and positioning that works there.',
    step: 'site',
    stage: 'model',
  }),
  keepOuts: listField(volumeSchema, {
    label: 'Keep-out volumes',
    help: 'Boxes and cylinders that no drone enters, such as a crane or a road.',
    step: 'site',
    stage: 'site',
  }),
  geofence: structureField(z.array(vec2Schema).min(3).max(200), {
    label: 'Geofence',
    help: 'The corners of a polygon that no drone leaves.',
    step: 'site',
    stage: 'site',
  }),
};
