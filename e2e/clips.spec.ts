import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { column, emptyAnimal } from '../src/core/pose/pose.ts';
import { seededRandom } from '../src/core/random.ts';
import { JABS_KEYPOINTS } from '../src/formats/jabs/pose-skeleton.ts';
import { writeJabsPose } from '../src/formats/jabs/pose-writer.ts';
import { clips, clipsDirectory, readNumber } from '../src/media/clips.fixtures.ts';
import { expect, test } from './support/browser-test.ts';
import { addClips, checkDrawings, tryClip } from './support/clips.ts';
import { addBehavior } from './support/labeling.ts';
import { openInApp } from './support/learning.ts';
import { runCli } from './support/server.ts';
import { frameShown, goToFrame, numberIn, takeDrawings, watchStage } from './support/stage.ts';

const named = (...names) => names.map((name) => clips.find((clip) => clip.name === name));

const oneOfEachKind = named(
  'keys.avi',
  'mpeg4-reordered.avi',
  'mjpeg.avi',
  'cut-off.avi',
  'keys.mp4',
  'open-groups.mp4',
  'trimmed.mp4',
  'turned-90.mp4',
  'slowing.mp4',
  'bad-group.mp4',
  'hevc.mp4',
  'vp9.webm',
);
const others = clips.filter((clip) => !oneOfEachKind.includes(clip));

test('a clip of each kind shows its own frame number after seeks, steps and playback', ({ page, tempProject }) =>
  tryInApp(page, tempProject(null), oneOfEachKind));

test('so does every other clip', { tag: '@slow' }, ({ page, tempProject }) =>
  tryInApp(page, tempProject(null), others),
);

async function tryInApp(page, folder, clips) {
  const ids = addClips(folder, clips);
  const random = seededRandom(1);
  await openInApp(page, folder);
  for (const [i, clip] of clips.entries()) {
    await test.step(clip.name, async () => {
      await frameShown(page, 0, 0, ids[i]);
      await expect(page.getByText(`${clip.frames} frames ·`)).toBeVisible();
      await tryClip(page, clip, random);
      await page.keyboard.press('.');
    });
  }
}

test('a loop keeps to its frames, and 8× plays backward', async ({ page, tempProject }) => {
  const folder = tempProject(null);
  const chosen = named('open-groups.mp4', 'mpeg4-reordered.avi');
  const ids = addClips(folder, chosen);
  await openInApp(page, folder);
  await addBehavior(page, 'Grooming');

  for (const [i, clip] of chosen.entries()) {
    await frameShown(page, 0, 0, ids[i]);
    await goToFrame(page, 40);
    await page.keyboard.press('z');
    await goToFrame(page, 50);
    await watchStage(page, clip);
    await page.keyboard.press('/');
    const looped = [];
    const turns = () => looped.filter((frame, at) => frame < looped[at - 1]).length;
    while (turns() < 2) looped.push(...(await checkDrawings(page, clip, 'in a loop')));
    // A loop starts half a second early.
    expect([Math.min(...looped), Math.max(...looped)]).toEqual([25, 50]);

    await page.keyboard.press('k');
    await page.keyboard.press('Escape');
    await goToFrame(page, clip.frames - 1);
    await checkDrawings(page, clip, 'at the end');
    for (const key of ['j', 'j', 'j', 'j']) await page.keyboard.press(key);
    await frameShown(page, 0);
    await expect(page.getByRole('combobox', { name: 'Speed' })).toHaveValue('8');
    expect((await checkDrawings(page, clip, 'backward at 8×')).at(-1)).toBe(0);
    await page.keyboard.press('k');
    await page.keyboard.press('.');
  }
});

test('with an offset, each pose is drawn on its own picture', async ({ page, tempProject }) => {
  const folder = tempProject(null);
  const [clip] = named('groups.mp4');
  const [id] = addClips(folder, [clip]);
  // All the animal's points lie on one spot, which moves 3 pixels a frame.
  const [offset, markRow, xAt] = [7, 152, (frame) => 6 + 3 * frame];
  const shape = { frames: 60, dimensions: 2, keypoints: [...JABS_KEYPOINTS] };
  const animal = emptyAnimal(shape, '0');
  for (const keypoint of shape.keypoints.keys()) {
    column(shape, animal, keypoint, 0).forEach((_, frame, xs) => (xs[frame] = xAt(frame)));
    column(shape, animal, keypoint, 1).fill(markRow);
  }
  const pose = { ...shape, edges: [], animals: [animal], landmarks: [] };
  writeFileSync(join(folder, `${id}_pose_est_v5.h5`), await writeJabsPose(pose));

  await openInApp(page, folder);
  await expect(page.getByRole('alert')).toContainText('The video has 72 frames, and the pose file has 60.');
  await page.getByRole('button', { name: 'Align…' }).click();
  await page.getByLabel('Offset in frames').fill(String(offset));
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await page.reload();
  await expect(page.getByText(`video offset ${offset}`)).toBeVisible();

  await frameShown(page, 0);
  await watchStage(page, { ...clip, markRow });
  for (const frame of [33, 5, 59, 12]) await goToFrame(page, frame);
  await page.keyboard.press('Space');
  await frameShown(page, 30, 72);
  await page.keyboard.press('j');
  await frameShown(page, 0, 20);
  await page.keyboard.press('k');
  const drawings = (await takeDrawings(page)).filter(({ frame }) => frame < shape.frames);
  expect(drawings.length).toBeGreaterThan(5);
  expect(drawings.map(numberIn)).toEqual(drawings.map(({ frame }) => frame + offset));
  const wrong = drawings.filter(({ frame, markX }) => !(Math.abs(markX - xAt(frame)) < 1.5));
  expect(wrong.map(({ frame, markX }) => ({ frame, markX }))).toEqual([]);
});

test('boutline inspect saves the picture of the frame asked for', ({ tempProject }) =>
  inspectEach(tempProject(null), named('mpeg4-reordered.avi', 'turned-90.mp4', 'hevc.mp4')));

test('it does so for every clip', { tag: '@slow' }, ({ tempProject }) => inspectEach(tempProject(null), clips));

async function inspectEach(folder, clips) {
  const random = seededRandom(2);
  const waiting = clips.map((clip) => {
    const whole = [...Array(clip.frames).keys()].filter((frame) => ![...clip.lost, ...clip.marred].includes(frame));
    return { ...clip, frame: whole[Math.floor(random() * whole.length)] };
  });
  async function inspectInTurn() {
    for (let clip; (clip = waiting.pop());) {
      const { name, frame, first } = clip;
      const image = join(folder, `${name}.png`);
      const result = await runCli(['inspect', join(clipsDirectory(), name), '--frame', `${frame}`, '--image', image]);
      expect(result.code, result.stderr).toBe(0);
      const { data, width, height, channels } = decode(readFileSync(image));
      const rgba = Uint8Array.from({ length: 4 * width * height }, (_, i) => data[(i >> 2) * channels]);
      expect([width, height, readNumber(rgba, width, height)], name).toEqual([clip.width, clip.height, frame + first]);
    }
  }
  await Promise.all([inspectInTurn(), inspectInTurn()]);
}
