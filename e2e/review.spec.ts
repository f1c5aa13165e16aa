import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/browser-test.ts';
import { blocksOnDisk, downloadOf, openForLabeling, press, readJson, saved } from './support/labeling.ts';
import { button } from './support/learning.ts';
import { addWavePredictions } from './support/review.ts';
import { runCli } from './support/server.ts';

const BEHAVIOR = 'Sniffing';

test('review bouts one by one and by the page, resume, and audit blind', async ({ page, tempProject }) => {
  const folder = tempProject();
  rmSync(join(folder, 'simulated-2.mp4'));
  await addWavePredictions(folder, BEHAVIOR);
  const cli = async (...args) => JSON.parse((await runCli(['review', ...args, folder, '--json'])).stdout);
  const { bouts: queue } = await cli('queue', '--order', 'random');
  const canvas = page.getByRole('img', { name: 'Bout' });
  const progress = page.getByRole('status', { name: 'Review progress' });
  const shows = ({ recording, subject, start, end }, behavior: string | null = BEHAVIOR) =>
    expect
      .poll(() => canvas.getAttribute('data-bout'))
      .toContain(JSON.stringify([recording, `${subject}`, behavior, start, end]));
  const onDisk = ({ recording, subject }, behavior = BEHAVIOR) => blocksOnDisk(folder, recording, behavior, subject);
  const exported = async () =>
    JSON.parse(String(await downloadOf(page, 'Export labels'))).recordings.flatMap(({ bouts }) => bouts);

  await openForLabeling(page, folder);
  await press(page, 'Alt+3');
  await page.getByLabel('Reviewing as').fill('Rater A');
  await page.getByLabel('Order').selectOption('At random');
  await canvas.click();

  await test.step('accept with a trim, reject and skip, in the order that the command line gives', async () => {
    const [first, second, third] = queue;
    await shows(first);
    await press(page, 'Space');
    const paused = Number((await page.getByText(/^Frame \d+$/).innerText()).slice(6));
    const steps = first.start + 2 - paused;
    await press(page, ...Array(Math.abs(steps)).fill(steps > 0 ? 'ArrowRight' : 'ArrowLeft'), '[', 'a');
    await shows(second);
    await press(page, 'r');
    await shows(third);
    await press(page, 's');
    await saved(page);
    expect(onDisk(first)).toContainEqual([first.start, first.start + 1, false]);
    expect(onDisk(first)).toContainEqual([first.start + 2, first.end - 1, true]);
    expect(onDisk(second)).toContainEqual([second.start, second.end - 1, false]);
  });

  await test.step('undo goes back across recordings, and a verdict can be replaced', async () => {
    const second = queue[1];
    await press(page, 'Control+z', 'Control+z');
    await shows(second);
    await saved(page);
    expect(onDisk(second)).not.toContainEqual([second.start, second.end - 1, false]);
    await press(page, 'r');
    await shows(queue[2]);
    await press(page, 'ArrowUp');
    await shows(second);
    await press(page, 'a');
    await shows(queue[2]);
    await press(page, 's');
    await saved(page);
    expect(onDisk(second)).toContainEqual([second.start, second.end - 1, true]);
  });

  await test.step('a reload resumes past the judged and the skipped', async () => {
    await shows(queue[3]);
    await page.reload();
    await page.getByRole('button', { name: 'Review', exact: true }).click();
    await shows(queue[3]);
    await expect(progress).toContainText(`${queue.length - 2} to go`);
  });

  await test.step('a page of the gallery is accepted but for the tile struck out', async () => {
    await press(page, 'g');
    await expect(page.locator('canvas.bout-tile[data-frame]')).toHaveCount(12);
    await press(page, 'ArrowRight', 'x', 'a');
    await expect(progress).toContainText(`${queue.length - 14} to go`);
    await saved(page);
    expect(onDisk(queue[3])).toContainEqual([queue[3].start, queue[3].end - 1, true]);
    expect(onDisk(queue[4])).toContainEqual([queue[4].start, queue[4].end - 1, false]);
  });

  const labels = await exported();
  expect(labels.filter(({ review }) => review === 'accepted')).toHaveLength(13);
  expect(labels.find(({ review }) => review)).toMatchObject({ reviewedBy: 'Rater A', reviewedSource: 'filtered' });

  await test.step('an audit scores as on the command line, and adds no label', async () => {
    await press(page, 'b');
    await page.getByLabel('Behavior', { exact: true }).selectOption(BEHAVIOR);
    await page.getByLabel('Stretches').fill('3');
    await button(page, 'Start the audit').click();
    await canvas.waitFor();
    for (const [i, stretch] of readJson(folder, 'boutline/reviews/audit-1.json').stretches.entries()) {
      await shows(stretch, null);
      await press(page, ...(i === 1 ? [] : ['Shift+z']), 'a');
    }
    const [{ precision }] = (await saved(page).then(() => cli('audit'))).audits;
    await expect(page.getByRole('region', { name: 'Precision' })).toContainText(
      `${precision.low.toFixed(2)} to ${precision.high.toFixed(2)}, from 3 stretches`,
    );
    expect(await exported()).toEqual(labels);
  });
});
