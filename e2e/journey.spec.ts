import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pointAt } from '../src/core/pose/pose.ts';
import { runsOf, subtract } from '../src/core/tracks/interval.ts';
import { boutsOf, toFrameStates } from '../src/core/tracks/track.ts';
import { SAMPLE_RECORDINGS } from '../src/demo/sample.ts';
import { simulate } from '../src/demo/simulate.ts';
import { labelJsonSchema } from '../src/formats/boutline/label-json.ts';
import { hasSharedData, sharedPath } from '../src/shared-data.fixtures.ts';
import { expect, test } from './support/browser-test.ts';
import * as user from './support/labeling.ts';
import { button, savedPrediction, trainAndWait } from './support/learning.ts';
import { runCli } from './support/server.ts';

const mediaOf = (folder) =>
  readdirSync(folder)
    .filter((name) => /\.(mp4|h5|slp|csv)$/.test(name))
    .map((name) => readFileSync(join(folder, name)).toString('base64'))
    .join();

/** Steps 6 to 8: train, judge two predicted bouts, train again, export. */
async function trainReviewAndExport(page, folder, recording, behavior) {
  await trainAndWait(page);
  await expect(page.getByRole('status', { name: 'Score' })).toContainText(/F1 [01]\.\d\d/);
  const models = () => readdirSync(join(folder, 'boutline', 'models')).filter((name) => name.endsWith('.onnx'));
  expect(models()).toHaveLength(1);
  const predicted = await savedPrediction(folder, recording, behavior);

  const hint = page.getByRole('group', { name: 'What the keys do now' });
  await expect(hint).toContainText(/Review \d+ predicted bouts/);
  await user.press(page, 'n');
  await expect(hint).toContainText(`${behavior}?`);
  await user.press(page, 'a', 'r', 'Escape');
  await user.saved(page);
  await trainAndWait(page);
  expect(models()).toHaveLength(2);

  const exported = labelJsonSchema.parse(JSON.parse(String(await user.downloadOf(page, 'Export labels'))));
  const { bouts, frames } = exported.recordings.find(({ name }) => name === recording);
  const judged = bouts.filter(({ review }) => review);
  expect(judged.map(({ review, present }) => `${review} ${present}`).sort()).toEqual([
    'accepted true',
    'rejected false',
  ]);
  for (const { subject, start, end, present } of judged) {
    const answers = [...predicted.predictedClass.subarray(subject * frames + start, subject * frames + end)];
    expect(new Set(answers.filter((answer) => answer !== -1))).toEqual(new Set([1]));
    const blocks = user.blocksOnDisk(folder, recording, behavior, subject);
    expect(blocks.some(([first, last, isPresent]) => first <= start && last >= end - 1 && isPresent === present)).toBe(
      true,
    );
  }
  const file = join(folder, '..', 'labels.json');
  expect((await runCli(['labels', 'export', folder, '--out', file])).code).toBe(0);
  expect(user.readJson(file)).toEqual(exported);
  return { predicted, bouts };
}

test('from a folder to label JSON: open, look, label, reload, train, review, export', async ({ page, tempProject }) => {
  const folder = tempProject();
  const media = mediaOf(folder);
  const { pose, tracks } = simulate(SAMPLE_RECORDINGS[3]);
  const recording = 'simulated-4';
  await user.openForLabeling(page, folder);
  await user.showRecording(page, recording);

  await test.step('the player', async () => {
    await user.press(page, 'ArrowUp', 'ArrowRight', 'ArrowRight', 'ArrowLeft');
    await user.showsFrame(page, 11);
    await user.press(page, 'Space');
    await expect.poll(async () => Number(await user.picture(page).getAttribute('data-frame'))).toBeGreaterThan(20);
    await user.press(page, 'Space');
    await user.goToFrame(page, 100);
    const pixels = () => user.picture(page).evaluate((canvas) => canvas.toDataURL());
    for (const key of ['p', 't', 'l']) {
      const before = await pixels();
      await user.press(page, key);
      expect((await pixels()) === before, `${key} changes the picture`).toBe(false);
      await user.press(page, key);
      expect((await pixels()) === before, `${key} changes it back`).toBe(true);
    }
    const box = await user.picture(page).boundingBox();
    const [x, y] = pointAt(pose, pose.animals[1], 6, 100).map((value) => ((value - 320) * box.height) / 640);
    await page.mouse.click(box.x + box.width / 2 + x, box.y + box.height / 2 + y);
    await expect(page.getByRole('combobox', { name: 'Subject' })).toHaveValue('1');
    await user.press(page, 'Shift+ArrowDown');
  });

  const truth = tracks.get('0').get('Locomotion');
  const longest = (runs) => runs.toSorted((a, b) => b.end - b.start - (a.end - a.start)).slice(0, 5);
  const moving = longest(boutsOf(truth));
  const still = longest(subtract([{ start: 0, end: 1800 }], boutsOf(truth)));
  const wanted = [
    ...moving.map(({ start, end }) => [start, end - 1, true]),
    ...still.map(({ start, end }) => [start, Math.min(start + 40, end - 2), false]),
  ].sort((a, b) => a[0] - b[0]);

  await test.step('labeling', async () => {
    await user.addBehavior(page, 'Walking');
    await user.labelFrames(page, 30, 10);
    await user.labelFrames(page, 15, 19, 'x');
    await user.press(page, 'c', 'ArrowUp', 'Escape');
    await user.expectCounts(page, [2, 16, 0, 0]);
    await user.saved(page);
    expect(user.blocksOnDisk(folder, recording, 'Walking')).toEqual([
      [10, 14, true],
      [20, 30, true],
    ]);
    await user.press(page, 'Control+z', 'Control+z', 'Control+Shift+z');
    await user.expectCounts(page, [1, 21, 0, 0]);
    await user.press(page, 'Control+z');
    await user.expectCounts(page, [0, 0, 0, 0]);

    for (const [first, last, present] of wanted) await user.labelFrames(page, first, last, present ? 'z' : 'c');
    await user.saved(page);
    expect(user.blocksOnDisk(folder, recording, 'Walking')).toEqual(wanted);
    expect(Object.keys(user.readJson(folder, 'jabs', 'project.json').behavior)).toContain('Walking');
  });

  await test.step('a reload, and the list of recent projects', async () => {
    const frames = (present) =>
      wanted.filter((block) => block[2] === present).reduce((sum, [a, b]) => sum + b - a + 1, 0);
    await page.reload();
    await user.showsFrame(page, wanted.at(-1)[1]);
    await user.expectCounts(page, [5, frames(true), 5, frames(false)]);
    await button(page, 'sample').click();
    await page.getByRole('menuitem', { name: 'Close the project' }).click();
    await page
      .getByRole('region', { name: 'Recent projects' })
      .getByRole('button', { name: /^sample/ })
      .click();
    await user.expectCounts(page, [5, frames(true), 5, frames(false)]);
  });

  const { predicted } = await trainReviewAndExport(page, folder, recording, 'Walking');
  // The other mouse has no label at all, so this is what the model has learned.
  const other = toFrameStates(tracks.get('1').get('Locomotion'), 1800).map((state) => Number(state === 1));
  const answers = predicted.predictedClass.subarray(1800);
  const hits = runsOf(other, 1).reduce(
    (sum, { start, end }) => sum + answers.subarray(start, end).filter((one) => one === 1).length,
    0,
  );
  const positives = (states) => states.filter((state) => state === 1).length;
  expect((2 * hits) / (positives(other) + positives(answers))).toBeGreaterThan(0.6);
  expect(mediaOf(folder) === media).toBe(true);
});

for (const [name, recording] of [
  ['two-mice', 'mice'],
  ['two-mice-dlc', 'mice'],
  ['openfield', 'm3v1mp4'],
]) {
  test(`the same journey on the real recording ${name}`, { tag: '@slow' }, async ({ page, tempProject }) => {
    test.skip(!hasSharedData, 'skipped: the shared data is absent');
    const folder = tempProject(sharedPath('data', 'video', name));
    await user.openForLabeling(page, folder);
    if (name === 'two-mice') await expect(page.getByRole('note')).toContainText(/link/);
    await user.addBehavior(page, 'Exploring');
    // Arbitrary stretches: this tries the path through real files, not accuracy.
    for (let i = 0; i < 8; i++) await user.labelFrames(page, 100 * i, 100 * i + 39, i % 2 ? 'c' : 'z');
    const { bouts } = await trainReviewAndExport(page, folder, recording, 'Exploring');
    expect(bouts).toContainEqual(expect.objectContaining({ subject: 0, start: 200, end: 240, present: true }));
  });
}

test('a real JABS project opens with its labels, and trains to a useful score', async ({ page, tempProject }) => {
  test.skip(!hasSharedData, 'skipped: the shared data is absent');
  const folder = tempProject(sharedPath('data', 'benchmark', 'jabs-turn'));
  await user.openForLabeling(page, folder);
  await expect(page.getByRole('navigation', { name: 'Recordings' })).toContainText('Recordings 13');
  await expect(button(page, 'turn_left')).toContainText('44');
  const { stdout } = await runCli([
    'train',
    folder,
    join(folder, '..', 'model.onnx'),
    '--behavior',
    'turn_left',
    '--json',
  ]);
  expect(JSON.parse(stdout).behaviors[0].f1).toBeGreaterThanOrEqual(0.73);
});

test('the sample project is one click away, and says that it is simulated', async ({ page }) => {
  await page.goto('/');
  await page.getByRole('button', { name: /Try the sample project/ }).click();
  await user.showsFrame(page, 0);
  await expect(page.getByRole('banner').first()).toContainText('Simulated');
  await user.expectCounts(page, [2, 245, 3, 192]);
  await user.labelFrames(page, 1000, 1009);
  await user.saved(page);
  await page.reload();
  await user.expectCounts(page, [3, 255, 3, 192]);
});

test('a corrupt video or pose file is named with its cause, and the rest opens', async ({ page, tempProject }) => {
  const folder = tempProject();
  const cut = (name) => writeFileSync(join(folder, name), readFileSync(join(folder, name)).subarray(0, 600));
  cut('simulated-1.mp4');
  cut('simulated-2_pose_est_v5.h5');
  await user.openForLabeling(page, folder);
  await expect(page.getByRole('alert')).toContainText(/simulated-1\.mp4: .*(cut|damaged)/);
  await user.expectCounts(page, [2, 245, 3, 192]);
  await user.showRecording(page, 'simulated-2');
  await expect(page.getByRole('alert')).toContainText(/simulated-2_pose_est_v5\.h5: .*(cut|damaged)/);
  await user.showRecording(page, 'simulated-3');
  await expect(page.getByRole('alert')).toBeHidden();

  const list = page.getByRole('navigation', { name: 'Recordings' });
  await list.getByRole('combobox').selectOption('Problems');
  await expect(list.getByRole('listitem')).toHaveText([/simulated-1/, /simulated-2/]);
  await user.showRecording(page, 'simulated-1');
  await button(page, 'Replace or remove…').click();
  await button(page, 'Remove from project').click();
  await expect(list.getByRole('listitem')).toHaveText([/simulated-2/]);
  expect(existsSync(join(folder, 'simulated-1.mp4'))).toBe(true);
});
