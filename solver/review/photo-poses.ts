// The photos' places and angles, as photogrammetry programs take them.
import { colmapModel } from '../export/colmap.ts';
import { table } from '../export/csv.ts';
import type { Exported } from '../export/formats.ts';
import { rounded } from '../export/wording.ts';
import { toLatLon } from '../georef/tangent-plane.ts';
import type { Plan } from '../plan/plan.ts';
import { counted } from '../text/counted.ts';
import { originOf } from './flights.ts';
import type { Review } from './review.ts';

const FOLDER = 'poses';

/** OpenDroneMap and Metashape count pitch from straight down. */
const LEVEL_PITCH = 90;

/** COLMAP and OpenDroneMap split their lines at spaces. */
const NOT_IN_A_NAME = /[\s\p{Cc}]|^#/gu;

export function poseFiles(plan: Plan, { taken }: Review): Exported {
  const origin = originOf(plan);
  const areAllRtk = taken.every(({ rtkAltitude }) => rtkAltitude !== undefined);
  const photos = taken.map(({ name, position, heading, pitch, rtkAltitude = NaN }, index) => {
    const { latitude, longitude } = toLatLon(origin, position);
    const aim = heading === undefined || pitch === undefined ? undefined : { heading, pitch };
    const given = name ?? `photo-${String(index + 1).padStart(4, '0')}.jpg`;
    return {
      given,
      name: given.replace(NOT_IN_A_NAME, '_'),
      position,
      aim,
      place: [
        rounded(longitude, 9),
        rounded(latitude, 9),
        rounded(areAllRtk ? rtkAltitude : position[2] + (origin.altitude ?? 0), 3),
      ],
      angles: aim ? [rounded(aim.heading, 2), rounded(aim.pitch + LEVEL_PITCH, 2), 0] : [],
    };
  });
  if (photos.length === 0) return { files: [], notes: [] };

  const geo = [
    'EPSG:4326',
    ...photos.map(({ name, place, angles }) => [name, ...place, ...angles].join(' ')),
  ];
  const reference = table(
    ['#Label', 'Longitude', 'Latitude', 'Altitude', 'Yaw', 'Pitch', 'Roll'],
    photos.map(({ given, place, angles: [yaw, pitch, roll] }) => [given, ...place, yaw, pitch, roll]),
  );
  const posed = photos.flatMap(({ name, position, aim }) => (aim ? { name, position, ...aim } : []));
  const unnamed = taken.filter(({ name }) => name === undefined).length;
  const notes = [
    unnamed > 0 &&
      `A log does not know the photos' names, so the poses call ${counted(unnamed, 'photo')} photo-0001.jpg and so on, in order of time.`,
    photos.some(({ name, given }) => name !== given) &&
      'COLMAP and OpenDroneMap take no spaces in names, so their files have underscores there. Rename those photos.',
    new Set(photos.map(({ name }) => name)).size < photos.length &&
      'Some photos have the same name. Rename them, and review again, before using the poses.',
    areAllRtk &&
      "The poses for OpenDroneMap and Metashape keep the photos' RTK heights, above the ellipsoid.",
    !areAllRtk &&
      origin.altitude === null &&
      "The plan has no altitude, so the poses' heights are above the model's ground.",
  ];
  return {
    files: [
      ...colmapModel(plan.camera, posed, `${FOLDER}/colmap`),
      { path: `${FOLDER}/geo.txt`, content: `${geo.join('\n')}\n` },
      { path: `${FOLDER}/metashape.csv`, content: reference },
    ],
    notes: notes.filter((note) => note !== false),
  };
}
