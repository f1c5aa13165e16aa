import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { toFrameStates } from '../src/core/tracks/track.ts';
import { parseAnnotations } from '../src/formats/jabs/annotations.ts';
import { predictionBytes } from '../src/project/postprocess/predictions.fixtures.ts';
import { expect, test } from './support/browser-test.ts';
import { openForLabeling, press, readJson } from './support/labeling.ts';
import { button } from './support/learning.ts';

/** The labels of Grooming with a hole of 3 frames in every 20, which a stitch gap of 5 mends. */
async function predictWithHoles(folder: string, id: string): Promise<void> {
  const { tracks, document } = parseAnnotations(readFileSync(join(folder, 'jabs/annotations', `${id}.json`)), id);
  const rows = [...tracks.get('Grooming')!.values()].map((track) =>
    toFrameStates(track, Number(document.num_frames)).map((state, frame) => Number(state === 1 && frame % 20 >= 3)),
  );
  mkdirSync(join(folder, 'jabs/predictions'), { recursive: true });
  writeFileSync(join(folder, 'jabs/predictions', `${id}.h5`), await predictionBytes({ Grooming: rows }));
}

test('finds and applies the best filter, then saves, merges and re-bins the tables', async ({ page, tempProject }) => {
  const folder = tempProject();
  for (const id of ['simulated-1', 'simulated-2', 'simulated-3']) await predictWithHoles(folder, id);
  const card = (name: string) => page.getByRole('region', { name, exact: true });
  const storedFilter = () =>
    readJson(folder, 'boutline/settings.json').behaviors.find(({ name }) => name === 'Grooming').filter;
  await openForLabeling(page, folder);
  await page.getByRole('navigation').getByText('Results', { exact: true }).click();

  await button(page, 'Ground truth').click();
  await expect(card('Best setting')).toContainText('Stitch gap 5 frames');
  await button(page, 'Apply the best setting').click();
  await expect(button(page, 'Applied')).toBeVisible();
  expect(storedFilter()).toMatchObject({ stitch: 5, minBout: 0 });
  await press(page, 'Control+z');
  await expect(button(page, 'Apply the best setting')).toBeVisible();
  expect(storedFilter()).toBeUndefined();
  await button(page, 'Apply the best setting').click();
  await expect(button(page, 'Applied')).toBeVisible();

  await button(page, 'Bout tables').click();
  await expect(card('Bout table')).toContainText('stitch 5');
  const saving = page.waitForEvent('download');
  await card('Bout table').getByRole('button', { name: 'Save as CSV' }).click();
  const saved = readFileSync(await (await saving).path(), 'utf8');
  expect(saved.split('\n')[1]).toBe('Grooming,0,5,0');
  const rows = saved.trim().split('\n').length - 3;

  await button(page, 'Merge and re-bin').click();
  await button(page, 'Choose tables…').waitFor();
  await page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    for (const [i, content] of [text, text.replaceAll('simulated', 'again'), 'a,b'].entries())
      dataTransfer.items.add(new File([content], `table-${i}.csv`));
    dispatchEvent(new DragEvent('drop', { dataTransfer }));
  }, saved);
  await expect(card('Grooming: bouts')).toContainText(`Merged from 2 files. ${2 * rows} rows.`);
  await expect(page.getByRole('list', { name: 'Notices' })).toContainText('table-2.csv');
  await page.getByLabel('Bin (minutes)').fill('0.1');
  await expect(card('Grooming: bouts in new bins')).toContainText('+0:00:06');

  await button(page, 'Ground truth').click();
  await button(page, /^\d+ found$/).click();
  await expect(page.getByText('Grooming: found bouts')).toBeVisible();
});
