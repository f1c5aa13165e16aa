import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { toTracks } from '../src/core/labels/labels.ts';
import { ffmpeg } from '../src/media/clips.fixtures.ts';
import { drawNumber, readNumber } from '../src/media/frame-number.fixtures.ts';
import { writeLabels } from '../src/project/learning/project.fixtures.ts';
import { addAnnotator, annotatorFolder } from '../src/project/team/annotators.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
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
  const canvas = page.getByRole('img', { name: 'Bout', exact: true });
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
  await page.getByLabel('Order', { exact: true }).selectOption('At random');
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
    await press(page, 'v');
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
    await page.getByRole('spinbutton', { name: 'Stretches' }).fill('3');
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

/** The pictures of the canvases as they are now, shrunk to a few pixels, each with the frame that it claims to show. */
function readCanvases(canvases: HTMLCanvasElement[]) {
  return canvases.map((canvas) => {
    const width = canvas.height * 1.2;
    const context = new OffscreenCanvas(8, 10).getContext('2d');
    context.drawImage(canvas, (canvas.width - width) / 2, 0, width, canvas.height, 0, 0, 8, 10);
    return { frame: Number(canvas.dataset.frame), pixels: [...context.getImageData(0, 0, 8, 10).data] };
  });
}

test("loops and tiles show exactly their frames, for another annotator's bouts", async ({ page, tempProject }) => {
  const folder = tempProject(null);
  const pixels = Buffer.concat(Array.from({ length: 72 }, (_, frame) => drawNumber(frame, 192, 160)));
  const track = [{ start: 30, end: 50, present: true }];
  await addAnnotator(nodeFolder(folder), 'Rater B');
  // The browser decodes the first, and ffmpeg the second.
  for (const [id, encode] of [
    ['a', 'libx264 -g 24 -bf 3 a.mp4'],
    ['b', 'mpeg4 -q:v 3 -g 12 -bf 2 b.avi'],
  ]) {
    ffmpeg(folder, `-f rawvideo -pix_fmt gray -s 192x160 -r 30 -i - -pix_fmt yuv420p -c:v ${encode}`, pixels);
    const tracks = toTracks([{ behavior: 'Freezing', subject: 'scene', track }]);
    await writeLabels(annotatorFolder(nodeFolder(folder), 'Rater B'), id, 72, { tracks });
  }
  async function watch(selector: string, count: number) {
    await expect(page.locator(selector)).toHaveCount(count);
    const frames = new Set();
    while (frames.size < 8) {
      for (const { frame, pixels } of await page.locator(selector).evaluateAll(readCanvases)) {
        expect(readNumber(pixels, 8, 10)).toBe(frame);
        frames.add(frame);
      }
    }
  }

  await openForLabeling(page, folder);
  await press(page, 'Alt+3');
  await expect(page.getByRole('heading', { name: 'No bouts to review' })).toBeVisible();
  await page.getByLabel('Bouts from').selectOption('Labels by Rater B');
  await watch('canvas[data-bout^=\'["a"\']', 1);
  await press(page, 'ArrowDown');
  await watch('canvas[data-bout^=\'["b"\']', 1);
  await press(page, 'v');
  await watch('canvas.bout-tile[data-frame]', 2);
  await press(page, 'a');
  await expect(page.getByRole('heading', { name: 'The queue is done' })).toBeVisible();
  await saved(page);
  expect(readJson(folder, 'boutline/labels/b.json').tracks).toMatchObject([
    { subject: 'scene', spans: [[30, 50, true, expect.stringMatching(/^accepted\?at=/)]] },
  ]);
});
