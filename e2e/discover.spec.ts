import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeJabsPose } from '../src/formats/jabs/pose-writer.ts';
import { readPose } from '../src/project/poses.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { expect, test } from './support/browser-test.ts';
import { blocksOnDisk, goToFrame, openForLabeling, picture, press, saved, showRecording } from './support/labeling.ts';
import { button } from './support/learning.ts';

const [RECORDING, RESTING, NAME] = ['simulated-2', 'simulated-4', 'Scurry <b>'];
const REST = { start: 600, end: 1200 };

/** One recording to map, without its video, which is quicker; and one with video, whose animals rest for a while. */
async function prepare(folder: string): Promise<void> {
  for (const file of readdirSync(folder)) if (/^simulated-([13]|2\.mp4)/.test(file)) rmSync(join(folder, file));
  const path = `${RESTING}_pose_est_v5.h5`;
  const { pose } = await readPose(nodeFolder(folder), { id: RESTING, pose: path });
  for (const { coordinates, confidence, present } of pose.animals)
    for (const values of [coordinates, confidence!, present])
      for (let row = 0; row < values.length; row += pose.frames)
        values.fill(values[row + REST.start], row + REST.start, row + REST.end);
  writeFileSync(join(folder, path), await writeJabsPose(pose));
}

test('make a map, name a cluster, review it, find more like a bout, and skip the still parts', async ({
  page,
  tempProject,
}) => {
  const folder = tempProject();
  await prepare(folder);
  const labeled = () => [0, 1].flatMap((animal) => blocksOnDisk(folder, RECORDING, NAME, animal));
  const map = page.getByRole('img', { name: 'Behavior map' });
  const gallery = page.getByRole('region', { name: 'Gallery' });

  await openForLabeling(page, folder);
  await press(page, 'Alt+5');
  await button(page, 'Settings…').click();
  await page.getByRole('checkbox', { name: RESTING }).uncheck();
  await button(page, 'Save').click();
  await button(page, 'Make a map').click();
  expect(readFileSync(join(folder, 'boutline/maps/map.yaml'), 'utf8')).toContain(`recordings: [${RECORDING}]`);

  await test.step('the playhead is on the map, where pointing and a click lead back to about that frame', async () => {
    await map.waitFor({ timeout: 60_000 });
    await goToFrame(page, 400);
    await expect(map).toHaveAttribute('data-playhead', /\d/);
    const [x, y] = (await map.getAttribute('data-playhead'))!.split(',').map(Number);
    await goToFrame(page, 0);
    await map.hover({ position: { x, y } });
    await expect(page.getByRole('img', { name: 'Skeleton loop' })).toHaveAttribute('data-frame', /\d/);
    const frame = await page.locator('.map-hover').getAttribute('data-frame');
    await map.click({ position: { x, y } });
    await expect(picture(page)).toHaveAttribute('data-frame', frame!);
    await expect
      .poll(async () => {
        const [left, top] = (await map.getAttribute('data-playhead'))!.split(',').map(Number);
        return Math.hypot(left - x, top - y);
      })
      .toBeLessThan(3);
  });

  await test.step('a lasso has a gallery', async () => {
    const { x, y, width, height } = (await map.boundingBox())!;
    await page.mouse.move(x + 5, y + 50);
    await page.keyboard.down('Shift');
    await page.mouse.down();
    await page.mouse.move(x + width - 5, y + 50);
    await page.mouse.move(x + width / 2, y + height - 5);
    await page.mouse.up();
    await page.keyboard.up('Shift');
    await expect(gallery.getByRole('heading')).toHaveText('Region');
  });

  await test.step('a cluster, picked and named by keyboard, becomes labels only in Review', async () => {
    await page.getByLabel('Color by').focus();
    await press(page, 'Tab', 'Home');
    await expect(gallery.getByRole('heading')).toHaveText('Cluster 0');
    await press(page, 'Enter');
    await page.getByRole('textbox', { name: 'Behavior name' }).fill(NAME);
    await press(page, 'Enter');
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(NAME);
    await expect(gallery.getByText('Decoding…')).toHaveCount(0);
    const tiles = await gallery.locator('canvas').count();
    await saved(page);
    expect(labeled()).toEqual([]);
    await press(page, 'x', 'a');
    await saved(page);
    expect(
      labeled()
        .map(([, , present]) => present)
        .sort(),
    ).toEqual([false, ...Array(tiles - 1).fill(true)]);
  });

  await test.step('more like a selection goes to Review too', async () => {
    await press(page, 'Alt+1');
    await goToFrame(page, 100);
    await press(page, 'z');
    await goToFrame(page, 130);
    await press(page, 'Shift+M');
    await expect(page.getByText(`${RECORDING}, frames 100–130`)).toBeVisible();
    await button(page, 'Name and review').click();
    await page.getByRole('textbox', { name: 'Behavior name' }).fill('Alike');
    await press(page, 'Enter');
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('Alike');
    await expect(page.getByLabel('Bouts from')).toHaveValue('proposals:similar');
  });

  await test.step('playback jumps over a still part, both ways', async () => {
    await press(page, 'Alt+1');
    await showRecording(page, RESTING);
    await press(page, 'Shift+K');
    await expect(page.getByRole('status', { name: 'Skipping' })).toContainText('Skipping the still parts');
    for (const [from, to, key] of [
      [REST.start - 3, REST.end, 'Space'],
      [REST.end + 3, REST.start, 'j'],
    ] as const) {
      await goToFrame(page, from);
      const shown = await picture(page).evaluateHandle((canvas) => {
        const frames: number[] = [];
        new MutationObserver(() => frames.push(Number(canvas.dataset.frame))).observe(canvas, { attributes: true });
        return frames;
      });
      await press(page, key);
      await expect.poll(async () => (await shown.jsonValue()).some((frame) => Math.abs(frame - to) < 60)).toBe(true);
      await press(page, 'k');
      expect((await shown.jsonValue()).filter((frame) => frame > REST.start + 60 && frame < REST.end - 60)).toEqual([]);
    }
  });
});
