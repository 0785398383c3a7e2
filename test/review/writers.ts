// Small photos and logs, written from the formats' descriptions.
import { mavlinkChecksum } from '../../solver/review/read/mavlink-frames.ts';
import { concatenate } from '../../solver/text/decode.ts';

const WRITERS = {
  B: [1, 'writeUInt8'],
  b: [1, 'writeInt8'],
  H: [2, 'writeUInt16LE'],
  I: [4, 'writeUInt32LE'],
  i: [4, 'writeInt32LE'],
  f: [4, 'writeFloatLE'],
  d: [8, 'writeDoubleLE'],
} as const;

/** Little-endian numbers, one for each letter. `Q` is 64 bits. */
export function pack(letters: string, ...values: number[]): Uint8Array {
  return concatenate(
    letters.split('').map((letter, index) => {
      const value = 'fd'.includes(letter) ? values[index] : Math.round(values[index]);
      const buffer = Buffer.alloc(letter === 'Q' ? 8 : WRITERS[letter as keyof typeof WRITERS][0]);
      if (letter === 'Q') buffer.writeBigUInt64LE(BigInt(value));
      else buffer[WRITERS[letter as keyof typeof WRITERS][1]](value);
      return buffer;
    }),
  );
}

function text(value: string, bytes = value.length): Uint8Array {
  return Buffer.from(value.padEnd(bytes, '\0'), 'latin1');
}

/** Seconds since 1970, degrees and metres. */
export interface Moment {
  time: number;
  latitude: number;
  longitude: number;
  height: number;
}

export interface Exposure extends Moment {
  heading: number;
  pitch: number;
}

export interface Flight {
  track: Moment[];
  photos: Exposure[];
}

export const GROUND_ALTITUDE = 40;
/** The aircraft is switched on this long before its log's first fix. */
const BOOT_SECONDS = 30;

type Tag = [id: number, type: number, count: number, data: Uint8Array];

function directory(tags: Tag[], at: number): Uint8Array {
  let dataAt = at + 6 + 12 * tags.length;
  const entries = tags.map(([id, type, count, data]) => {
    const value =
      data.length > 4
        ? pack('I', (dataAt += data.length) - data.length)
        : concatenate([data, new Uint8Array(4 - data.length)]);
    return concatenate([pack('HHI', id, type, count), value]);
  });
  const data = tags.flatMap(([, , , bytes]) => (bytes.length > 4 ? [bytes] : []));
  return concatenate([pack('H', tags.length), ...entries, pack('I', 0), ...data]);
}

function exifOf({ time, latitude, longitude }: Moment, altitude: number): Uint8Array {
  const words = (id: number, value: string): Tag => [id, 2, value.length + 1, text(`${value}\0`)];
  const angle = (id: number, value: number): Tag => {
    const size = Math.abs(value);
    return [id, 5, 3, pack('IIIIII', Math.floor(size), 1, 0, 1, (size % 1) * 3600e6, 1e6)];
  };
  const date = new Date(1000 * Math.floor(time))
    .toISOString()
    .slice(0, 19)
    .replaceAll('-', ':')
    .replace('T', ' ');
  const exifAt = 38;
  const exif = directory([words(0x9003, date)], exifAt);
  const gpsAt = exifAt + exif.length;
  const gps = directory(
    [
      words(1, latitude < 0 ? 'S' : 'N'),
      angle(2, latitude),
      words(3, longitude < 0 ? 'W' : 'E'),
      angle(4, longitude),
      [5, 1, 1, pack('B', altitude < 0 ? 1 : 0)],
      [6, 5, 1, pack('II', Math.abs(altitude) * 1000, 1000)],
    ],
    gpsAt,
  );
  const first = directory(
    [
      [0x8769, 4, 1, pack('I', exifAt)],
      [0x8825, 4, 1, pack('I', gpsAt)],
    ],
    8,
  );
  return concatenate([text('Exif\0\0II*\0'), pack('I', 8), first, exif, gps]);
}

export function djiXmp({ height, heading, pitch }: Exposure, roll = 0, nose = heading): string {
  const values = {
    RelativeAltitude: height,
    GimbalYawDegree: heading,
    GimbalPitchDegree: pitch,
    GimbalRollDegree: roll,
    FlightYawDegree: nose,
  };
  const attributes = Object.entries(values).map(
    ([name, value]) => `drone-dji:${name}="${value < 0 ? '' : '+'}${value.toFixed(2)}"`,
  );
  return `<rdf:Description ${attributes.join(' ')}/>`;
}

export function jpegOf(
  photo: Moment,
  description = '',
  altitude = GROUND_ALTITUDE + photo.height,
): Uint8Array {
  const segment = (marker: number, body: Uint8Array): Uint8Array =>
    concatenate([Uint8Array.of(0xff, marker, (body.length + 2) >> 8, body.length + 2), body]);
  const xmp = `http://ns.adobe.com/xap/1.0/\0<x:xmpmeta><rdf:RDF>${description}</rdf:RDF></x:xmpmeta>`;
  return concatenate([
    Uint8Array.of(0xff, 0xd8),
    segment(0xe1, exifOf(photo, altitude)),
    ...(description ? [segment(0xe1, text(xmp))] : []),
    segment(0xda, new Uint8Array(10)),
    Uint8Array.of(0xff, 0xd9),
  ]);
}

function gpsTime(time: number): { week: number; seconds: number } {
  const sinceEpoch = time - 315_964_800 + 18;
  return { week: Math.floor(sinceEpoch / 604_800), seconds: sinceEpoch % 604_800 };
}

export function mrkOf({ photos }: Flight, ellipsoidM = 47): string {
  const lines = photos.map(({ time, latitude, longitude, height }, index) => {
    const { week, seconds } = gpsTime(time);
    const place = `${latitude.toFixed(8)},Lat\t${longitude.toFixed(8)},Lon\t${(height + GROUND_ALTITUDE + ellipsoidM).toFixed(3)},Ellh`;
    return `${index + 2}\t${seconds.toFixed(6)}\t[${week}]\t    -0,N\t     0,E\t    75,V\t${place}\t0.01, 0.01, 0.02\t50,Q\r\n`;
  });
  return lines.join('');
}

function inOrder({ track, photos }: Flight): (Moment | Exposure)[] {
  return [...track, ...photos].sort((a, b) => a.time - b.time);
}

function bootMicroseconds({ track }: Flight, { time }: Moment): number {
  return 1e6 * (time - track[0].time + BOOT_SECONDS);
}

export function dataflashOf(flight: Flight, { hasMount = false } = {}): Uint8Array {
  const record = (type: number, body: Uint8Array): Uint8Array =>
    concatenate([Uint8Array.of(0xa3, 0x95, type), body]);
  const format = (type: number, bytes: number, name: string, letters: string, columns: string): Uint8Array =>
    record(
      128,
      concatenate([pack('BB', type, 3 + bytes), text(name, 4), text(letters, 16), text(columns, 64)]),
    );
  const records = inOrder(flight).flatMap((moment) => {
    const [boot, { week, seconds }] = [bootMicroseconds(flight, moment), gpsTime(moment.time)];
    const place = [moment.latitude * 1e7, moment.longitude * 1e7];
    if (!('pitch' in moment)) {
      return [
        record(1, pack('QBIH', boot, 3, 1000 * seconds, week)),
        record(2, pack('Qiif', boot, ...place, moment.height)),
      ];
    }
    const mount = hasMount ? [record(4, pack('Qffff', boot, moment.pitch, NaN, 0, NaN))] : [];
    return [record(3, pack('QiiiH', boot, ...place, 100 * moment.height, 100 * moment.heading)), ...mount];
  });
  return concatenate([
    format(1, 15, 'GPS', 'QBIH', 'TimeUS,Status,GMS,GWk'),
    format(2, 20, 'POS', 'QLLf', 'TimeUS,Lat,Lng,RelHomeAlt'),
    format(3, 22, 'CAM', 'QLLeC', 'TimeUS,Lat,Lng,RelAlt,Y'),
    format(4, 24, 'MNT', 'Qffff', 'TimeUS,DPitch,Pitch,YawB,YawE'),
    ...records,
  ]);
}

/** W first, of a yaw and then a pitch. */
function quaternionOf(heading: number, pitch: number): number[] {
  const [yaw, tilt] = [heading, pitch].map((degrees) => (degrees * Math.PI) / 360);
  return [
    Math.cos(yaw) * Math.cos(tilt),
    -Math.sin(yaw) * Math.sin(tilt),
    Math.cos(yaw) * Math.sin(tilt),
    Math.sin(yaw) * Math.cos(tilt),
  ];
}

/** MAVLink 2, with photos as PX4 announces them. */
export function tlogOf(flight: Flight, system = 1): Uint8Array {
  function frame(time: number, id: number, extra: number, whole: Uint8Array): Uint8Array {
    const payload = whole.subarray(0, 1 + whole.findLastIndex((byte) => byte !== 0));
    const body = concatenate([pack('BBBBBBHB', payload.length, 0, 0, 0, system, 1, id, 0), payload]);
    return concatenate([
      pack('Q', 1e6 * time).reverse(),
      Uint8Array.of(0xfd),
      body,
      pack('H', mavlinkChecksum([...body, extra])),
    ]);
  }
  const frames = inOrder(flight).map((moment) => {
    const { time, latitude, longitude, height } = moment;
    const place = [
      bootMicroseconds(flight, moment) / 1000,
      latitude * 1e7,
      longitude * 1e7,
      1000 * (height + GROUND_ALTITUDE),
      1000 * height,
    ];
    if (!('pitch' in moment)) return frame(time, 33, 104, pack('Iiiii', ...place));
    const number = flight.photos.indexOf(moment);
    return frame(
      time,
      263,
      133,
      pack(
        'QIiiiiffffiBb',
        1e6 * time,
        ...place,
        ...quaternionOf(moment.heading, moment.pitch),
        number,
        0,
        1,
      ),
    );
  });
  return concatenate(frames);
}

export function ulogOf(flight: Flight, { hasGimbal = true, failed = -1 } = {}): Uint8Array {
  const message = (type: string, ...parts: Uint8Array[]): Uint8Array => {
    const body = concatenate(parts);
    return concatenate([pack('H', body.length), text(type), body]);
  };
  const place = 'double lat;double lon;float alt;';
  const topics = {
    vehicle_global_position: place,
    vehicle_gps_position: 'uint64_t time_utc_usec;',
    camera_capture: `${place}float[4] q;int8_t result;uint8_t[3] _padding0;`,
  };
  const data = inOrder(flight).flatMap((moment) => {
    const boot = bootMicroseconds(flight, moment);
    const at = [boot, moment.latitude, moment.longitude, GROUND_ALTITUDE + moment.height];
    if (!('pitch' in moment))
      return [message('D', pack('HQddf', 0, ...at)), message('D', pack('HQQ', 1, boot, 1e6 * moment.time))];
    const result = flight.photos.indexOf(moment) === failed ? 0 : -1;
    return [
      message(
        'D',
        pack('HQddfffffb', 2, ...at, ...quaternionOf(moment.heading, hasGimbal ? moment.pitch : 0), result),
      ),
    ];
  });
  return concatenate([
    text('ULog\x01\x125\x01', 16),
    ...Object.entries(topics).map(([name, fields]) =>
      message('F', text(`${name}:uint64_t timestamp;${fields}`)),
    ),
    ...Object.keys(topics).map((name, id) => message('A', pack('BH', 0, id), text(name))),
    ...data,
  ]);
}

/** Airdata's is in feet. Litchi's is in metres, with its gimbal's yaw from the nose. */
export function csvOf(flight: Flight, dialect: 'airdata' | 'litchi'): string {
  const headings = {
    airdata:
      'height_above_takeoff(feet), compass_heading(degrees),isPhoto,gimbal_heading(degrees),gimbal_pitch(degrees)',
    litchi: 'altitude(m),yaw(deg),istakingphoto,gimbalYawRaw,gimbalPitchRaw',
  };
  let aim = { heading: 0, pitch: 0 };
  const rows = inOrder(flight).map((moment) => {
    const { time, latitude, longitude, height } = moment;
    if ('pitch' in moment) aim = moment;
    const isPhoto = Number('pitch' in moment);
    const own =
      dialect === 'airdata'
        ? [(height / 0.3048).toFixed(3), aim.heading, isPhoto, aim.heading, aim.pitch]
        : [height.toFixed(3), aim.heading, isPhoto, 0, 10 * aim.pitch];
    const date = new Date(1000 * time).toISOString().slice(0, 19).replace('T', ' ');
    return [
      Math.round(1000 * (time - flight.track[0].time)),
      date,
      latitude.toFixed(8),
      longitude.toFixed(8),
      ...own,
      '"Mode, P"',
    ].join();
  });
  return `time(millisecond),datetime(utc),latitude,longitude,${headings[dialect]},message\n${rows.join('\n')}\n`;
}
