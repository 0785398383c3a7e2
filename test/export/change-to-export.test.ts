import { expect, it } from 'vitest';
import { changeToExport } from '../../solver/export/export-plan.ts';

it('answers a refusal with all that the formats need, so that one more plan is enough', () => {
  expect(changeToExport(['qgc-px4', 'litchi'], { capture: 'moving' }, 'capture')).toEqual({
    capture: 'stop',
  });
  expect(changeToExport(['qgc-px4'], { capture: 'moving' }, 'turnsAtWaypoints')).toEqual({
    turnsAtWaypoints: true,
  });
  expect(changeToExport(['litchi', 'kml'], { maxPitch: 60 }, 'maxPitch')).toEqual({ maxPitch: 30 });
  expect(changeToExport(['litchi'], { maxPitch: 30 }, 'maxPitch')).toEqual({ maxPitch: 0 });
});

it('offers nothing where no value follows from the refusal, or it is already set', () => {
  expect(changeToExport(['litchi'], {}, 'launch')).toBeUndefined();
  expect(changeToExport(['litchi'], { maxPitch: 0 }, 'maxPitch')).toBeUndefined();
});
