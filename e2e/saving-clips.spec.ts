import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { play, upTo } from '../src/media/clips/played.fixtures.ts';
import { writeRecording } from '../src/project/clips/study.fixtures.ts';
import { writeJson } from '../src/project/labels/store.fixtures.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { expect, test } from './support/browser-test.ts';
import { button, openInApp } from './support/learning.ts';
import { runCli } from './support/server.ts';

test('sample clips, save them and one bout, and get the same pixels from the CLI', async ({ page, tempProject }) => {
  const folder = tempProject(null);
  await writeRecording(nodeFolder(folder), 'a', 'jabs/predictions/a.h5');
  await writeJson(nodeFolder(folder), 'jabs/project.json', { behavior: { 'Self groom': {} } });
  const saved = page.getByRole('status', { name: 'Saved clips' });
  await openInApp(page, folder);

  await test.step('the list follows the choices, and its clips are saved', async () => {
    await button(page, 'Results').click();
    await button(page, 'Clips').click();
    await page.getByLabel('Extra frames').fill('2');
    await button(page, 'Save 2 clips').click();
    await expect(saved).toContainText('Saved 2 clips', { timeout: 60_000 });
    expect(readdirSync(join(folder, 'boutline/clips/Self groom bouts'))).toEqual(['a_18.mp4', 'a_48.mp4']);
  });

  await test.step('the command line gives the same pictures', async () => {
    const out = join(folder, '..', 'out');
    const flags = ['--behavior', 'Self groom', '--pad-length', '2', '--overlay-behavior', '--longest-bouts', '1'];
    await runCli([
      'postprocess',
      'sample-uncertain',
      '--input-video-folder',
      folder,
      '--output-video-folder',
      out,
      ...flags,
    ]);
    const [inApp, byCli] = [join(folder, 'boutline/clips/Self groom bouts'), out].map((at) =>
      play(join(at, 'a_18.mp4')),
    );
    expect(inApp.numbers).toEqual(upTo(18, 32));
    expect(Buffer.concat(inApp.frames).equals(Buffer.concat(byCli.frames))).toBe(true);
  });

  await test.step('a row opens its frames, and the selection is saved by keyboard', async () => {
    await button(page, '48').click();
    await expect(page.getByRole('group', { name: 'What the keys do now' })).toContainText('10 frames');
    await page.keyboard.press('Shift+S');
    await expect(page.getByRole('dialog')).toContainText('frames 48–57');
    await page.keyboard.press('Enter');
    await expect(saved).toContainText('boutline/clips/a_48.mp4', { timeout: 60_000 });
    expect(play(join(folder, 'boutline/clips/a_48.mp4')).numbers).toEqual(upTo(48, 58));
  });

  await test.step('the browser plays the downloaded file', async () => {
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download').click()]);
    const file = join(folder, '..', download.suggestedFilename());
    await download.saveAs(file);
    await page.goto(`file://${file}`);
    const video = page.locator('video');
    await expect.poll(() => video.evaluate((element) => element.ended)).toBe(true);
    expect(await video.evaluate(({ duration }) => duration)).toBeCloseTo(10 / 30, 2);
  });
});
