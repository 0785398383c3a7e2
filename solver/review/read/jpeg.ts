// A photo's place, time and angles, from its EXIF and from its maker's XMP.
import ExifReader from 'exifreader';
import type { RecordedPhoto } from '../recording.ts';
import { aimOfAngles, aimOfMappingAngles, type Aim } from './attitude.ts';
import { jpegHeaders } from './jpeg-headers.ts';
import { isPlace, RTK_FIXED, Unreadable } from './tidy.ts';
import { xmpNumber, xmpValues } from './xmp.ts';

export interface TaggedPhoto {
  photo: RecordedPhoto;
  model: string;
  serialNumber: string;
  clock: 'utc' | 'local';
}

type Exif = Partial<Record<string, { value: unknown }>>;
type Xmp = Map<string, string>;

/** A clock that was never set starts in 1970. */
const FIRST_YEAR = 2000;

/** The names of yaw, pitch and roll, with `*` for each of those words, from the most trusted down. */
const ANGLE_NAMES: [pattern: string, aimOf: typeof aimOfAngles][] = [
  ['drone-dji:gimbal*degree', aimOfAngles],
  ['drone:gimbal*degree', aimOfAngles],
  ['drone-parrot:camera*degree', aimOfAngles],
  ['drone-skydio:cameraorientationned/*', aimOfAngles],
  ['camera:*', aimOfMappingAngles],
];

function exifOf(bytes: Uint8Array<ArrayBuffer> | undefined): Exif {
  if (!bytes) return {};
  try {
    return (ExifReader.load(bytes.buffer, { expanded: true }).exif ?? {}) as Exif;
  } catch {
    throw new Unreadable('Its EXIF is damaged.');
  }
}

function textOf(exif: Exif, tag: string): string {
  return [exif[tag]?.value ?? []].flat().join('').trim();
}

function ratio(value: unknown): number {
  return Array.isArray(value) ? value[0] / value[1] : NaN;
}

function degreesOf(exif: Exif, tag: string, negativeSide: string): number {
  const parts = exif[tag]?.value;
  if (!Array.isArray(parts)) return NaN;
  const [degrees, minutes, seconds] = parts.map(ratio);
  const size = degrees + (minutes || 0) / 60 + (seconds || 0) / 3600;
  return textOf(exif, `${tag}Ref`).toUpperCase().startsWith(negativeSide) ? -size : size;
}

/** DJI's name for a value, which Autel has under another prefix. */
function makerNumber(xmp: Xmp, name: string): number | undefined {
  return xmpNumber(xmp.get(`drone-dji:${name}`) ?? xmp.get(`drone:${name}`));
}

function placeOf(exif: Exif, xmp: Xmp): { latitude: number; longitude: number } {
  const places = [
    [degreesOf(exif, 'GPSLatitude', 'S'), degreesOf(exif, 'GPSLongitude', 'W')],
    // The Phantom 4 RTK misspells it.
    [
      makerNumber(xmp, 'gpslatitude') ?? NaN,
      makerNumber(xmp, 'gpslongitude') ?? makerNumber(xmp, 'gpslongtitude') ?? NaN,
    ],
  ];
  const place = places.find(([latitude, longitude]) => isPlace(latitude, longitude));
  if (!place) throw new Unreadable('It has no position: it is not geotagged, or the aircraft had no fix.');
  return { latitude: place[0], longitude: place[1] };
}

function aimOf(xmp: Xmp): Aim | undefined {
  for (const [pattern, aimFrom] of ANGLE_NAMES) {
    const [yaw, pitch, roll] = ['yaw', 'pitch', 'roll'].map((angle) =>
      xmpNumber(xmp.get(pattern.replace('*', angle))),
    );
    if (yaw !== undefined && pitch !== undefined) return aimFrom(yaw, pitch, roll);
  }
  return undefined;
}

/** Editors change the date of modification, so that is never used. */
function timeOf(exif: Exif, xmp: Xmp): { time?: number; clock: TaggedPhoto['clock'] } {
  const stamps = ['Original', 'Digitized'].map((kind) => {
    const [date, fraction, zone] = ['DateTime', 'SubSecTime', 'OffsetTime'].map((tag) =>
      textOf(exif, tag + kind),
    );
    return `${date}.${fraction}${zone}`;
  });
  for (const stamp of [...stamps, xmp.get('xmp:createdate') ?? '']) {
    const match = /^(\d{4})\D(\d\d)\D(\d\d)\D(\d\d:\d\d:\d\d)\.?(\d*)(Z|[+-]\d\d:\d\d)?/.exec(stamp);
    if (!match) continue;
    const [, year, month, day, clock, fraction, zone] = match;
    const time =
      Date.parse(`${year}-${month}-${day}T${clock}${zone ?? 'Z'}`) / 1000 + Number(`0.${fraction}`);
    if (Number(year) >= FIRST_YEAR && Number.isFinite(time)) return { time, clock: zone ? 'utc' : 'local' };
  }
  return { clock: 'local' };
}

export async function readJpeg(name: string, data: Blob): Promise<TaggedPhoto> {
  const headers = await jpegHeaders(data);
  const [exif, xmp] = [exifOf(headers.exif), xmpValues(headers.xmp ?? '')];
  const { time, clock } = timeOf(exif, xmp);
  const exifAltitude = ratio(exif.GPSAltitude?.value) * (textOf(exif, 'GPSAltitudeRef') === '1' ? -1 : 1);
  const photo: RecordedPhoto = {
    name,
    time,
    ...placeOf(exif, xmp),
    height: makerNumber(xmp, 'relativealtitude'),
    altitude:
      makerNumber(xmp, 'absolutealtitude') ??
      xmpNumber(xmp.get('drone-skydio:absolutealtitude')) ??
      exifAltitude,
    rtkAltitude: makerNumber(xmp, 'rtkflag') === RTK_FIXED ? makerNumber(xmp, 'absolutealtitude') : undefined,
    ...aimOf(xmp),
    aircraftHeading: makerNumber(xmp, 'flightyawdegree'),
    focalLength: Number(textOf(exif, 'FocalLengthIn35mmFilm')),
  };
  const serialNumber = textOf(exif, 'BodySerialNumber') || (xmp.get('drone-dji:droneserialnumber') ?? '');
  return { photo, model: textOf(exif, 'Model'), serialNumber, clock };
}
