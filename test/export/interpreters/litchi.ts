// Reads Litchi's CSV, and flies it with the settings that the pilot is told to choose.
import { apart, rule, type Aircraft } from './aircraft.ts';

export type LitchiRow = Record<string, number>;

export function readLitchi(text: string): LitchiRow[] {
  const [header, ...lines] = text.trimEnd().split(/\r?\n/);
  const names = header.split(',');
  rule(names.length === 46 && !text.includes(' '), 'the header is wrong');
  return lines.map((line) => {
    const values = line.split(',').map((field) => (field === '' ? NaN : Number(field)));
    rule(values.length === 46 && values.every(Number.isFinite), 'a row is corrupt');
    return Object.fromEntries(names.map((name, column) => [name, values[column]]));
  });
}

function act(type: number, parameter: number, aircraft: Aircraft): void {
  if (type === 1) aircraft.shoot();
  else if (type === 0) {
    rule(Number.isInteger(parameter) && parameter > 0 && parameter <= 32000, 'a stay is out of range');
    aircraft.time += parameter / 1000;
  } else if (type === 4) aircraft.waitUntil(aircraft.turnTo(parameter, aircraft.time));
  else if (type === 5) {
    rule(parameter >= -90 && parameter <= 0, 'a tilt is out of range');
    aircraft.pitch = parameter;
  } else rule(type === -1, `action ${type} is not understood`);
}

export function flyLitchi(rows: readonly LitchiRow[], aircraft: Aircraft, finish: 'land' | 'none'): void {
  rule(rows.length >= 2 && rows.length <= 99, `there are ${rows.length} waypoints`);
  const points = rows.map((row) => aircraft.pointAt(row.latitude, row.longitude, row['altitude(m)']));
  rule(apart(points[0], points[points.length - 1]) > 0.5, 'it ends where it began');
  if (aircraft.landed) aircraft.climbTo(rows[0]['altitude(m)']);

  for (const [index, row] of rows.entries()) {
    const { gimbalpitchangle: pitch, 'heading(deg)': heading, 'speed(m/s)': speed } = row;
    rule(row.altitudemode === 0 && row['curvesize(m)'] === 0 && row.gimbalmode === 2, 'a mode is wrong');
    rule(heading >= 0 && heading <= 360 && pitch >= -90 && pitch <= 30, 'an angle is out of range');
    rule(speed > 0 && speed <= 15, "a speed is out of range, or is the mission's own");
    rule(row.photo_timeinterval === -1 && row.photo_distinterval === -1, 'interval photos are on');
    const lengthM = apart(aircraft.position, points[index]);
    rule(index === 0 || (lengthM >= 0.6 && lengthM <= 1999), 'the spacing is out of range');

    const before = rows[Math.max(0, index - 1)];
    const clockwise = (((heading - aircraft.heading) % 360) + 360) % 360;
    const degrees = before.rotationdir === 0 ? clockwise : (360 - clockwise) % 360;
    const turned = aircraft.turnTo(heading, aircraft.time, index === 0 ? undefined : degrees);
    aircraft.flyTo(points[index], { along: before['speed(m/s)'] });
    aircraft.waitUntil(turned);
    aircraft.pitch = pitch;
    for (let slot = 1; slot <= 15; slot++) act(row[`actiontype${slot}`], row[`actionparam${slot}`], aircraft);
  }
  if (finish === 'land') aircraft.land();
}
