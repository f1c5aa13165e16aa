import { existsSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { animalDots, dotNetwork, dotPicture } from '../src/formats/onnx/heatmap.fixtures.ts';
import { losslessVideo } from '../src/media/frames.fixtures.ts';
import { expect, test } from './support/browser-test.ts';
import { addBehavior, blocksOnDisk, goToFrame, labelFrames, openForLabeling, saved } from './support/labeling.ts';
import { button } from './support/learning.ts';
import { addNetwork, networkInUse, pointsOnDisk, runToTheEnd, videoList } from './support/pose.ts';

const FRAMES = 300;

/** The animal is somewhere else in every frame, so a pose on the wrong frame shows. */
const dotsAt = (frame) => animalDots(8 + (frame % 50), 8 + 5 * Math.floor(frame / 50));

/** In the page, since a step from here might come after the last frame. */
function cancelOnceLive() {
  const observer = new MutationObserver(() => {
    if (!document.querySelector('.pose-live') || !(document.querySelector('progress')?.value > 0)) return;
    observer.disconnect();
    [...document.querySelectorAll('button')].find(({ textContent }) => textContent === 'Cancel').click();
  });
  observer.observe(document.body, { subtree: true, childList: true, attributes: true });
}

test('a bare video gets its poses, across a cancel and a reload, and then its first label', async ({
  page,
  tempProject,
}) => {
  const folder = tempProject(null);
  const poseFile = join(folder, 'cage_pose_est_v2.h5');
  const pictures = Array.from({ length: FRAMES }, (_, frame) => dotPicture(96, 64, dotsAt(frame)));
  writeFileSync(join(folder, 'cage.avi'), losslessVideo(pictures));
  await openForLabeling(page, folder);
  await expect(button(page, 'Train')).toHaveAttribute('title', /Pose screen/);
  await button(page, '1 video with no pose').click();

  await test.step('a network that does not fit is refused', async () => {
    await expect(button(page, 'Track this video')).toHaveAttribute('title', 'Add a network first.');
    await addNetwork(page, folder, { 'five.onnx': dotNetwork({ keypoints: 5 }) });
    await expect(page.getByRole('alert')).toContainText(/Expected .*\[batch, 12, H\/4, W\/4\].* Found .*\[1, 5, /);
    expect(existsSync(join(folder, 'boutline', 'networks'))).toBe(false);
  });

  await test.step('one that fits is tried on a frame', async () => {
    await addNetwork(page, folder, { 'dots.onnx': dotNetwork() });
    await expect(networkInUse(page)).toHaveText('One animal · runs on WebAssembly');
    await goToFrame(page, 70);
    await button(page, 'Try on this frame').click();
    await expect(page.getByRole('status', { name: 'Trial' })).toContainText('Frame 70: 12 of 12 points');
  });

  await test.step('tracking is cancelled, and resumed after a reload', async () => {
    await page.evaluate(cancelOnceLive);
    await button(page, 'Track this video').click();
    await expect(videoList(page)).toContainText('Stopped at');
    expect(existsSync(poseFile)).toBe(false);
    await page.reload();
    await button(page, 'Find poses').click();
    await runToTheEnd(page, /^Resume from \d+%/);
    await expect(videoList(page)).toContainText('Has a pose');
    expect(await pointsOnDisk(poseFile)).toEqual(pictures.map((_, frame) => dotsAt(frame).map(({ x, y }) => [x, y])));
  });

  await test.step('the pose file is not replaced unasked', async () => {
    const written = statSync(poseFile).mtimeMs;
    await button(page, 'Track again').click();
    await expect(page.getByRole('dialog')).toContainText('cage_pose_est_v2.h5 is overwritten.');
    await button(page, 'Keep them').click();
    await button(page, 'Label this video').click();
    await expect(page.getByText('Pose confidence')).toBeVisible();
    await addBehavior(page, 'Walking');
    await labelFrames(page, 10, 40);
    await saved(page);
    expect(blocksOnDisk(folder, 'cage', 'Walking')).toEqual([[10, 40, true]]);
    expect(statSync(poseFile).mtimeMs).toBe(written);
  });
});
