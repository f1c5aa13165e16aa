import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { randomNormal, seededRandom } from '../src/core/random.ts';
import {
  animalDots,
  dotNetwork,
  dotPicture,
  objectNetwork,
  onnxOf,
  twoAnimalNetwork,
} from '../src/formats/onnx/heatmap.fixtures.ts';
import { losslessVideo } from '../src/media/frames.fixtures.ts';
import { expect, test } from './support/browser-test.ts';
import { webGpuFlags } from './support/browser.ts';
import {
  addBehavior,
  blocksOnDisk,
  downloadOf,
  goToFrame,
  openForLabeling,
  press,
  readJson,
  saved,
  showsFrame,
} from './support/labeling.ts';
import { button } from './support/learning.ts';
import {
  addNetwork,
  chooseGoal,
  networkInUse,
  pointsOnDisk,
  poseOnDisk,
  runToTheEnd,
  videoList,
} from './support/pose.ts';
import { countDispatches } from './support/webgpu.ts';

test.use({ chromiumFlags: webGpuFlags });

/** A small residual network with random weights, whose maps are a quarter of the picture's size. */
function convolutionalNetwork(random) {
  return onnxOf((graph) => {
    const convolve = (from, inputs, outputs, stride, bias = 0) => {
      const weights = Float32Array.from(
        { length: outputs * inputs * 9 },
        () => randomNormal(random) * Math.sqrt(2 / (9 * inputs)),
      );
      const tensors = [
        graph.tensor(weights, [outputs, inputs, 3, 3]),
        graph.tensor(new Float32Array(outputs).fill(bias)),
      ];
      return graph.op('Conv', [from, ...tensors], { pads: [1, 1, 1, 1], strides: [stride, stride] });
    };
    const layer = (...options) => graph.op('Relu', [convolve(...options)]);
    const quarter = layer(layer('image', 3, 8, 2), 8, 16, 2);
    const residual = graph.op('Add', [quarter, layer(layer(quarter, 16, 16, 1), 16, 16, 1)]);
    return convolve(residual, 16, 12, 1, 10);
  });
}

function writeDots(path, frames, fps, dotsAt) {
  const pictures = Array.from({ length: frames }, (_, frame) => dotPicture(128, 96, dotsAt(frame)));
  writeFileSync(path, losslessVideo(pictures, fps));
}

test('through `boutline open`, WebGPU and the CPU agree within a pixel', async ({
  page,
  tempProject,
  boutlineOpen,
}) => {
  const [folder, random] = [tempProject(null), seededRandom(1)];
  const poseFile = join(folder, 'noise_pose_est_v2.h5');
  const noise = () => new Uint8Array(4 * 128 * 96).map((_, i) => (i % 4 === 3 ? 255 : 256 * random()));
  writeFileSync(
    join(folder, 'noise.avi'),
    losslessVideo(Array.from({ length: 20 }, () => ({ width: 128, height: 96, pixels: noise() }))),
  );
  await page.goto((await boutlineOpen(folder)).url);
  await button(page, 'Find poses').click();
  await addNetwork(page, folder, { 'random.onnx': convolutionalNetwork(random) });

  const trackOn = async (device, start) => {
    await page.getByLabel('Run on').selectOption({ label: device });
    await expect(networkInUse(page)).toContainText(`runs on ${device}`);
    const worker = page.workers().findLast((one) => /\/pose-(?!frames)/.test(one.url()));
    await worker.evaluate(countDispatches);
    await start();
    return {
      dispatches: await worker.evaluate(() => globalThis.dispatches),
      points: (await pointsOnDisk(poseFile)).flat(),
    };
  };
  const cpu = await trackOn('WebAssembly', () => runToTheEnd(page, 'Track this video'));
  const gpu = await trackOn('WebGPU', async () => {
    await button(page, 'Track again').click();
    await button(page, 'Replace').waitFor();
    rmSync(poseFile);
    await runToTheEnd(page, 'Replace');
  });

  expect(cpu.dispatches).toBe(0);
  expect(gpu.dispatches).toBeGreaterThanOrEqual(5 * 20);
  expect(new Set(cpu.points.map(String)).size).toBeGreaterThan(150);
  const distances = cpu.points.map(([x, y], i) => Math.hypot(x - gpu.points[i][0], y - gpu.points[i][1]));
  expect(distances).toHaveLength(20 * 12);
  expect(Math.max(...distances)).toBeLessThanOrEqual(1);
});

test('a queue goes on beside the labeling, past a bad video, and never cuts a bout short', async ({
  page,
  tempProject,
}) => {
  const folder = tempProject(null);
  const pair = (frame) => [...animalDots(8 + (frame % 20), 8), ...animalDots(80, 60, 1)];
  writeDots(join(folder, 'a.avi'), 400, 30, pair);
  writeFileSync(join(folder, 'b.mp4'), 'not a video');
  writeDots(join(folder, 'c.avi'), 20, 30, pair);
  await openForLabeling(page, folder);
  await addBehavior(page, 'Walking');
  await button(page, 'Find its poses').click();
  await addNetwork(page, folder, { 'two.onnx': twoAnimalNetwork() });
  await expect(networkInUse(page)).toContainText('Several animals');
  await button(page, 'Tick all').click();
  await button(page, 'Track 3 videos').click();
  await expect(page.getByRole('progressbar')).toBeVisible();

  await press(page, 'Alt+1');
  await goToFrame(page, 5);
  await press(page, 'z');
  expect(existsSync(join(folder, 'a_pose_est_v3.h5'))).toBe(false);
  await expect.poll(() => existsSync(join(folder, 'c_pose_est_v3.h5')), { timeout: 180_000 }).toBe(true);
  await expect(page.getByText(/^b\.mp4: /)).toBeVisible();
  await goToFrame(page, 25);
  await press(page, 'z');
  await expect(page.getByRole('navigation', { name: 'Recordings' }).getByRole('listitem')).toContainText([
    '2 animals',
    'no pose',
    '2 animals',
  ]);
  await saved(page);
  expect(blocksOnDisk(folder, 'a', 'Walking')).toEqual([[5, 25, true]]);
  await press(page, 'Alt+6');
  await expect(videoList(page).getByRole('listitem')).toContainText(['Has a pose', 'Failed', 'Has a pose']);
});

test('a reload in the middle of a video loses only its last moments', async ({ page, tempProject }) => {
  const folder = tempProject(null);
  const dotsAt = (frame) => animalDots(8 + (frame % 80), 8 + (frame % 53));
  writeDots(join(folder, 'long.avi'), 2000, 30, dotsAt);
  await openForLabeling(page, folder);
  await button(page, 'Find poses').click();
  await addNetwork(page, folder, { 'dots.onnx': dotNetwork() });
  await button(page, 'Track this video').click();
  const checkpoints = join(folder, 'boutline', 'cache', 'pose');
  const isSaved = () =>
    existsSync(checkpoints) &&
    readdirSync(checkpoints, { recursive: true, withFileTypes: true }).some(
      (entry) =>
        entry.isFile() && !/crswap|^\./.test(entry.name) && statSync(join(entry.parentPath, entry.name)).size > 0,
    );
  await expect.poll(isSaved, { timeout: 120_000 }).toBe(true);
  page.once('dialog', (dialog) => dialog.accept());
  await page.reload();
  await button(page, 'Find poses').click();
  await runToTheEnd(page, /^Resume from/);
  const points = await pointsOnDisk(folder, 'long_pose_est_v2.h5');
  expect(points).toEqual(Array.from({ length: 2000 }, (_, frame) => dotsAt(frame).map(({ x, y }) => [x, y])));
});

test('corners give a scale, boli are counted, objects are masked, and an overlay is saved', async ({
  page,
  tempProject,
}) => {
  const folder = tempProject(null);
  const poseFile = join(folder, 'arena_pose_est_v2.h5');
  const marks = (places) => places.map(([x, y, radius]) => ({ x, y, radius, color: 0 }));
  writeDots(join(folder, 'arena.avi'), 6, 1, () =>
    marks([
      [20, 8],
      [20, 88],
      [100, 8],
      [100, 88],
    ]),
  );
  writeDots(join(folder, 'boli.avi'), 4, 1, (frame) =>
    marks(
      [
        [20, 20],
        [50, 60],
        [90, 30],
      ].slice(0, frame),
    ),
  );
  writeDots(join(folder, 'objects.avi'), 8, 1, (frame) => marks([[frame < 4 ? 30 : 80, 40, 12]]));
  const one = { 'one.onnx': dotNetwork({ keypoints: 1 }) };
  const type = (label, text) => page.getByLabel(label).fill(text);
  const cells = (table, column) => page.getByRole('region', { name: table }).locator(`td:nth-child(${column})`);
  await openForLabeling(page, folder);
  await button(page, 'Find poses').click();
  await addNetwork(page, folder, { 'dots.onnx': dotNetwork() });
  await runToTheEnd(page, 'Track this video');
  await button(page, 'Overlay video…').click();
  expect((await downloadOf(page, 'Save the video')).toString('latin1', 4, 8)).toBe('ftyp');

  const before = readFileSync(poseFile);
  await chooseGoal(page, 'Arena');
  await addNetwork(page, folder, one);
  await type('Side of the arena', '40');
  await runToTheEnd(page, 'Find corners in this video');
  await button(page, 'Use this scale and these corners').click();
  await expect(page.getByRole('region', { name: 'Scale' })).toContainText('The project uses this scale');
  expect(readJson(folder, 'boutline', 'settings.json').recordings).toMatchObject([
    { id: 'arena', cmPerPixel: 0.5, landmarks: [{ name: 'corners' }] },
  ]);
  expect(readFileSync(poseFile).equals(before)).toBe(true);
  await button(page, 'Write it into the pose file…').click();
  await button(page, 'Change the file').click();
  await expect(page.getByText('The scale is in')).toBeVisible();
  expect((await poseOnDisk(poseFile)).cmPerPixel).toBe(0.5);

  await videoList(page).getByTitle('boli').click();
  await chooseGoal(page, 'Boli');
  await addNetwork(page, folder, one);
  await type('Count every', '0.0167');
  await runToTheEnd(page, 'Count boli in this video');
  await expect(cells('Counts', 3)).toHaveText(['0', '1', '2', '3']);
  await cells('Counts', 3).getByRole('button', { name: '2' }).click();
  await showsFrame(page, 2);

  await videoList(page).getByTitle('objects').click();
  await chooseGoal(page, 'Objects');
  await addNetwork(page, folder, { 'objects.onnx': objectNetwork() });
  await type('Shortest arrangement', '2');
  await runToTheEnd(page, 'Find objects in this video');
  await expect(cells('Arrangements', 2)).toHaveText(['0', '4']);
});
