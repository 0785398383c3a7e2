// After the flight: the card is dropped on the app, the gaps are planned and exported, and the project keeps the flight.
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { packProject, parseProject } from '../../solver/project/project-file.ts';
import { cardOf, firstReleasePlan, fly } from '../review/flying.ts';
import { AS_DRAWN, objOf, TOWER } from '../scenes.ts';
import { operatorForThisFile } from './operator.ts';

const app = operatorForThisFile();

it('reviews dropped photos, exports a plan for the gaps, and keeps the flight', async () => {
  const plan = firstReleasePlan();
  const settings = { ...AS_DRAWN, origin: { latitude: 47.3977, longitude: 8.5456 }, viewpoints: 5 };
  const files = [{ path: 'tower.obj', data: new TextEncoder().encode(objOf([TOWER])) }];
  await app.open({
    name: 'Tower.skyrounds',
    content: packProject({ files, settings, planned: { plan, settings } }),
  });
  await app.region('Results').waitFor();

  const card = cardOf(fly(plan).photos.slice(0, 2)).map(({ path, data }) => ({
    path,
    bytes: [...(data as Uint8Array)],
  }));
  await app.page.evaluate((photos) => {
    const dataTransfer = new DataTransfer();
    for (const { path, bytes } of photos)
      dataTransfer.items.add(new File([Uint8Array.from(bytes)], path.replace('DCIM/', '')));
    window.dispatchEvent(new DragEvent('drop', { dataTransfer }));
  }, card);
  await app.sees('3 viewpoints missed', app.region('Review step'));
  await app.sees(/Photos\s+2/, app.region('What was flown'));

  await app.button('Plan the gaps').click();
  await app.button('Export it').click();
  const { content } = await app.download(() => app.button('Export 2 formats').click());
  expect(Object.keys(unzipSync(content))).toContain('Tower-gaps-report.html');

  const saved = await app.save();
  const project = await parseProject(saved.content, saved.name);
  expect(project).toMatchObject({ planned: { plan }, flown: [{ photos: { length: 2 } }] });
  await app.open(saved);
  await app.step('Review');
  await app.sees('3 viewpoints missed', app.region('Review step'));
});
