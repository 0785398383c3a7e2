import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mavlinkChecksum } from '../../solver/review/read/mavlink-frames.ts';
import { readFlown } from '../../solver/review/read/read-flown.ts';
import { recordingSchema, type Recording } from '../../solver/review/recording.ts';
import { concatenate } from '../../solver/text/decode.ts';
import { fileOf, MORNING } from './flying.ts';
import {
  csvOf,
  dataflashOf,
  djiXmp,
  jpegOf,
  mrkOf,
  tlogOf,
  ulogOf,
  type Exposure,
  type Flight,
} from './writers.ts';

const at = (second: number) => ({
  time: MORNING + second,
  latitude: -33.8568 + 1e-5 * second,
  longitude: -70.6483,
  height: second / 2,
});
const FLIGHT: Flight = {
  track: Array.from({ length: 40 }, (_, second) => at(second)),
  photos: [
    { ...at(10.25), heading: 250, pitch: -35 },
    { ...at(20.25), heading: 10, pitch: -90 },
    { ...at(30.25), heading: 95, pitch: 20 },
  ],
};
const [PHOTO] = FLIGHT.photos;

const BINARY_LOGS = {
  bin: dataflashOf(FLIGHT, { hasMount: true }),
  tlog: tlogOf(FLIGHT),
  ulg: ulogOf(FLIGHT),
};
const LOGS = { ...BINARY_LOGS, airdata: csvOf(FLIGHT, 'airdata'), litchi: csvOf(FLIGHT, 'litchi') };

async function read(content: Uint8Array | string): Promise<Recording> {
  const { recordings, skipped } = await readFlown([fileOf('any-name', content)]);
  expect(skipped).toEqual([]);
  return recordings[0];
}

function closeTo(values: Partial<Exposure>): object {
  const digits = { time: -0.3, latitude: 6, longitude: 6, height: 1, heading: 1, pitch: 1 };
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [
      name,
      expect.closeTo(value, digits[name as keyof Exposure]),
    ]),
  );
}

describe.each(Object.entries(LOGS))('a %s log', (source, content) => {
  it('gives its track and its photos, in UTC and above the take-off', async () => {
    const recording = await read(content);
    expect(recording).toMatchObject({
      source,
      clock: 'utc',
      warnings: [],
      photos: FLIGHT.photos.map(closeTo),
    });
    const [time, latitude, longitude, height] = recording.track[recording.track.length - 1];
    expect({ time, latitude, longitude, height }).toEqual(closeTo(at(39)));
  });

  it('gives what it holds when it is cut off', async () => {
    const { photos, track } = await read(content.slice(0, Math.floor(0.7 * content.length)));
    expect(photos).toMatchObject(FLIGHT.photos.slice(0, 2).map(closeTo));
    expect(track.length).toBeGreaterThan(20);
  });
});

describe.each(Object.entries(BINARY_LOGS))('a damaged %s log', (_source, bytes) => {
  it('is read on after the damage, which is reported', async () => {
    const middle = Math.floor(0.42 * bytes.length);
    const { photos, warnings } = await read(bytes.slice().fill(0x5a, middle, middle + 90));
    expect(photos).toMatchObject(FLIGHT.photos.map(closeTo));
    expect(warnings.join()).toContain('damaged');
  });

  it('may end in blank flash', async () => {
    expect(await read(concatenate([bytes, new Uint8Array(5000)]))).toEqual(await read(bytes));
  });
});

it.each(Object.entries({ ...LOGS, mrk: mrkOf(FLIGHT), jpeg: jpegOf(PHOTO, djiXmp(PHOTO)) }))(
  'any change to a %s file gives a recording that a project can keep, or a reason',
  async (_source, content) => {
    const sound = fileOf('', content).data as Uint8Array;
    const place = fc.nat(sound.length - 1);
    const changes = fc.array(fc.tuple(place, fc.nat(255)), { minLength: 1, maxLength: 40, size: 'max' });
    const property = fc.asyncProperty(changes, place, fc.nat(60), async (bytes, cut, lost) => {
      const changed = sound.slice();
      for (const [index, value] of bytes) changed[index] = value;
      const { recordings, skipped } = await readFlown([
        fileOf('x', concatenate([changed.subarray(0, cut), changed.subarray(cut + lost)])),
      ]);
      expect(recordings.length + skipped.length).toBeGreaterThan(0);
      for (const recording of recordings) recordingSchema.parse(JSON.parse(JSON.stringify(recording)));
    });
    await fc.assert(property, { seed: 15, numRuns: Number(process.env.FUZZ_RUNS ?? 60) });
  },
);

it("has MAVLink's checksum", () => {
  expect(mavlinkChecksum(new TextEncoder().encode('123456789'))).toBe(0x6f91);
});

it('drops a fix that no aircraft could have reached', async () => {
  const track = FLIGHT.track.with(15, { ...at(15), height: 900 });
  expect((await read(dataflashOf({ track, photos: [] }))).track).toHaveLength(39);
});

it('tells the aircraft of one telemetry log apart', async () => {
  const { recordings } = await readFlown([
    fileOf('both.tlog', concatenate([tlogOf(FLIGHT, 1), tlogOf(FLIGHT, 2)])),
  ]);
  expect(recordings.map(({ name, photos }) => [name, photos.length])).toEqual([
    ['both.tlog, aircraft 1', 3],
    ['both.tlog, aircraft 2', 3],
  ]);
});

it("does not take the aircraft's attitude for the camera's, or count a photo that failed", async () => {
  for (const log of [dataflashOf(FLIGHT), ulogOf(FLIGHT, { hasGimbal: false })]) {
    const [photo] = (await read(log)).photos;
    expect([photo.pitch, photo.heading, photo.aircraftHeading]).toEqual([undefined, undefined, 250]);
  }
  expect(await read(ulogOf(FLIGHT, { failed: 1 }))).toMatchObject({
    photos: { length: 2 },
    warnings: [expect.stringContaining('failed')],
  });
});

it('reads a CSV log as a European spreadsheet saves it', async () => {
  const saved = `Flight 7\r\n\r\n${LOGS.airdata.replaceAll(',', ';').replaceAll('.', ',').replaceAll('\n', '\r\n')}`;
  expect(await read(Buffer.from(`\uFEFF${saved}`, 'utf16le'))).toEqual(await read(LOGS.airdata));
  const dayFirst = await read(LOGS.airdata.replaceAll('2026-06-01', '01/06/2026'));
  expect(dayFirst).toMatchObject({ clock: 'boot', warnings: [expect.stringContaining('01/06/2026')] });
});

it('reads an .MRK by its labels', async () => {
  const { photos } = await read(mrkOf(FLIGHT).replace(/(\S+,Lat)\t(\S+,Lon)/g, '$2\t$1'));
  expect(photos[0]).toEqual({
    time: PHOTO.time,
    latitude: expect.closeTo(PHOTO.latitude, 7),
    longitude: PHOTO.longitude,
    altitude: 92.125,
    rtkAltitude: 92.125,
  });
});

it('refuses a line of an .MRK whose time is mangled', async () => {
  const mangled = mrkOf(FLIGHT).replace(/\t(\d{3})(\d{3}\.)/, '\t$1,$2');
  expect(await read(mangled)).toMatchObject({
    photos: { length: 2 },
    warnings: [expect.stringContaining('line 1')],
  });
});

describe('a photo', () => {
  const photoOf = async (description: string, altitude?: number) =>
    (await read(jpegOf(PHOTO, description, altitude))).photos[0];

  it('gives its place in the south and west, its local time, and an altitude below the sea', async () => {
    expect(await photoOf(djiXmp(PHOTO), -8.5)).toMatchObject({ ...closeTo(PHOTO), altitude: -8.5 });
  });

  it.each([
    ['flipped at straight down', djiXmp({ ...PHOTO, heading: -140, pitch: -90 }, 180), 40, -90],
    ['flipped past straight down', djiXmp({ ...PHOTO, heading: -140, pitch: -80 }, 180), 40, -100],
    [
      'from Parrot, in fractions',
      '<rdf:Description><drone-parrot:CameraYawDegree>80/2</drone-parrot:CameraYawDegree><drone-parrot:CameraPitchDegree>-30</drone-parrot:CameraPitchDegree></rdf:Description>',
      40,
      -30,
    ],
    [
      'from a mapping camera',
      '<rdf:Description Camera:Yaw="40" Camera:Pitch="60" Camera:Roll="0"/>',
      40,
      -30,
    ],
    ['from Autel', '<rdf:Description drone:GimbalYawDegree="40" drone:GimbalPitchDegree="-30"/>', 40, -30],
    [
      'from Skydio',
      '<rdf:Description><drone-skydio:CameraOrientationFLU drone-skydio:Yaw="1" drone-skydio:Pitch="2"/><drone-skydio:CameraOrientationNED rdf:parseType="Resource"><drone-skydio:Pitch>-30</drone-skydio:Pitch><drone-skydio:Yaw>40</drone-skydio:Yaw></drone-skydio:CameraOrientationNED></rdf:Description>',
      40,
      -30,
    ],
  ])('gives its aim: %s', async (_name, description, heading, pitch) => {
    expect(await photoOf(description)).toMatchObject(closeTo({ heading, pitch }));
  });

  it('is read no further than its header', async () => {
    class Watched extends Blob {
      furthest = 0;
      override slice(start = 0, end = this.size): Blob {
        this.furthest = Math.max(this.furthest, end);
        return super.slice(start, end);
      }
    }
    const data = new Watched([jpegOf(PHOTO) as Uint8Array<ArrayBuffer>, new Uint8Array(2e6)]);
    expect((await readFlown([{ path: 'a.jpg', data }])).recordings).toHaveLength(1);
    expect(data.furthest).toBeLessThan(100_000);
  });
});

it('names each file that cannot be used, and reads the rest', async () => {
  const huge = Object.defineProperty(new Blob([BINARY_LOGS.ulg as Uint8Array<ArrayBuffer>]), 'size', {
    value: 3e9,
  });
  const { recordings, skipped } = await readFlown([
    fileOf('a.jpg', jpegOf(PHOTO)),
    fileOf('b.jpg', jpegOf({ ...PHOTO, latitude: 0, longitude: 0 })),
    fileOf('c.jpg', jpegOf(PHOTO, djiXmp(PHOTO)).subarray(0, 300)),
    fileOf('d.BIN', ''),
    fileOf('e.csv', 'name,price\nrope,3\n'),
    { path: 'f.ulg', data: huge },
    fileOf('g.csv', LOGS.airdata.replace(/(\.\d\d)\d+/g, '$1')),
  ]);
  expect(recordings).toMatchObject([{ name: 'a.jpg' }]);
  const reasons = [/no position/, /cut short/, /empty/, /not a JPEG/, /3000 MB/, /rounded/];
  expect(skipped.map(({ reason }) => reason)).toEqual(reasons.map((reason) => expect.stringMatching(reason)));
});
