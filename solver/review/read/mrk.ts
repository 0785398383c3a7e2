// The time stamp file of DJI's and Autel's RTK aircraft: one line for each photo, with no angles.
import { splitLines } from '../../text/decode.ts';
import type { RecordedPhoto, Recording } from '../recording.ts';
import { RTK_FIXED, Unreadable, utcOfGps } from './tidy.ts';

const NUMBER = String.raw`[-+]?\d{1,12}(?:[.,]\d{1,20})?`;

/** The manual puts the longitude first and real files the latitude, so values are found by their labels. */
const LABELLED = Object.fromEntries(
  ['Lat', 'Lon', 'Ellh', 'Q'].map((label) => [
    label,
    new RegExp(String.raw`(?<![\d.+-])(${NUMBER})["\s]{0,9}[,;\t]["\s]{0,9}${label}\b`, 'i'),
  ]),
);
/** From the start of the line, so that a part of a mangled number is not taken for the time. */
const GPS_TIME = new RegExp(
  String.raw`^["\s,;]{0,9}\d{1,9}["\s,;]{1,9}(${NUMBER})["\s,;]{1,9}\[(\d{3,4})\]`,
  'm',
);

function numberOf(text: string | undefined): number {
  return Number(text?.replace(',', '.'));
}

export function isMrk(head: string): boolean {
  return /\[\d{3,4}\]/.test(head) && LABELLED.Lat.test(head);
}

export function readMrk(name: string, text: string): Recording {
  const photos: RecordedPhoto[] = [];
  const unread: number[] = [];
  for (const [index, line] of splitLines(text.normalize('NFKC').replaceAll('−', '-')).entries()) {
    const [latitude, longitude, altitude, quality] = Object.values(LABELLED).map((pattern) =>
      numberOf(pattern.exec(line)?.[1]),
    );
    const [, seconds, week] = GPS_TIME.exec(line) ?? [];
    const time = utcOfGps(Number(week), numberOf(seconds));
    if ([latitude, longitude, altitude, time].every(Number.isFinite))
      photos.push({
        time,
        latitude,
        longitude,
        altitude,
        rtkAltitude: quality === RTK_FIXED ? altitude : undefined,
      });
    else if (/^\W*\d/.test(line)) unread.push(index + 1);
  }
  if (photos.length === 0 && unread.length > 0)
    throw new Unreadable(
      `Its numbers cannot be read, from line ${unread[0]} on. Give the file as the aircraft wrote it.`,
    );
  const warning = `${name} is damaged or cut short at line ${unread[0]}: ${unread.length} of its lines could not be read.`;
  return {
    name,
    source: 'mrk',
    clock: 'utc',
    track: [],
    photos,
    warnings: unread.length > 0 ? [warning] : [],
  };
}
