import { spawn } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { withCard } from '../src/formats/onnx/heatmap-file.ts';
import { darkMouseNetwork, onnxOf } from '../src/formats/onnx/heatmap.fixtures.ts';
import { readPoseFile } from '../src/formats/registry.ts';
import { clips, clipsDirectory, ffmpeg } from '../src/media/clips.fixtures.ts';
import { withFile } from '../src/storage/file-source.node.ts';
import { test as base, expect } from './support/browser-test.ts';
import { dropFolder, webGpuFlags } from './support/browser.ts';
import { makeTempProject, sampleProject } from './support/project.ts';
import { built, runCli, serveApp } from './support/server.ts';

const test = base.extend({
  harness: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use) => {
      const { path: outDir, remove } = makeTempProject(null);
      const rolldownOptions = { input: 'e2e/support/pose-worker-page.ts', output: { entryFileNames: 'page.js' } };
      await build({ publicDir: false, logLevel: 'error', build: { outDir, rolldownOptions } });
      writeFileSync(join(outDir, 'index.html'), '<!doctype html><script type="module" src="page.js"></script>');
      const server = await serveApp({ directory: outDir });
      await use(server.url);
      await server.close();
      remove();
    },
    { scope: 'worker' },
  ],
});
test.use({ chromiumFlags: webGpuFlags });

const poseIn = async (...path) => (await withFile(join(...path), readPoseFile)).pose;

async function enter(page, url, folder) {
  await page.goto(url);
  await dropFolder(page, folder);
  await page.waitForFunction(() => globalThis.ref);
  await page.evaluate(() => void (globalThis.pose = globalThis.start()));
}

/** The result, or the error's name. */
const track = (page, request, cancelAt = Infinity) =>
  page.evaluate(
    ([request, cancelAt]) => {
      const { pose, ref, proxy } = globalThis;
      const onEvent = ({ done }) => {
        globalThis.done = done ?? globalThis.done;
        if (done >= cancelAt) pose.api.cancel();
      };
      return pose.api
        .track(ref, { network: 'net.onnx', device: 'cpu', ...request }, proxy(onEvent))
        .catch((error) => `${error.name}: ${error.message}`);
    },
    [request, cancelAt],
  );

function mouseProject(folder) {
  copyFileSync(join(sampleProject, 'simulated-1.mp4'), join(folder, 'whole.mp4'));
  ffmpeg(folder, '-i whole.mp4 -frames:v 120 -vf scale=320:320 -preset ultrafast cage.mp4');
  writeFileSync(join(folder, 'net.onnx'), darkMouseNetwork());
  return folder;
}

function largestGap(a, b) {
  const [first, second] = [a, b].map(({ animals }) => animals[0].coordinates);
  expect(first.some(Number.isNaN)).toBe(false);
  return first.reduce((most, value, i) => Math.max(most, Math.abs(value - second[i])), 0);
}

test('in every container, each pose comes from its own frame', async ({ page, harness, tempProject }) => {
  const folder = tempProject(null);
  // Each map is one of the first ten cells of a clip's grid, so a keypoint's confidence is a bit of the frame's number.
  const bits = Array.from({ length: 10 }, (_, bit) => bit);
  const cellNetwork = (width, height) =>
    onnxOf(
      (graph) => {
        const at = (bit) =>
          Math.floor(((Math.floor(bit / 4) + 0.5) * height) / 5) * width + Math.floor((((bit % 4) + 0.5) * width) / 4);
        const cells = graph.op('Gather', [graph.reshape('image', [-1]), graph.tensor(Int32Array.from(bits, at))]);
        const ones = graph.tensor(new Float32Array(width * height).fill(1), [1, 1, height, width]);
        return graph.op('Mul', [graph.reshape(graph.op('Sigmoid', [cells]), [1, 10, 1, 1]), ones]);
      },
      [1, 3, height, width],
    );
  await enter(page, harness, folder);
  for (const { name, frames, width, height, first, lost, marred } of clips) {
    copyFileSync(join(clipsDirectory(), name), join(folder, name));
    writeFileSync(
      join(folder, 'net.onnx'),
      withCard(cellNetwork(width, height), { keypoints: bits.map((bit) => `bit${bit}`) }),
    );
    const tracked = await track(page, { video: name, stem: name });
    expect(tracked, name).toMatchObject({ frames });
    const [{ confidence, present }] = (await poseIn(folder, tracked.file)).animals;
    const sound = Array.from({ length: frames }, (_, frame) => frame).filter((frame) => !marred.includes(frame));
    const shown = (frame) =>
      bits.reduce((sum, bit) => sum + (Number(confidence[bit * frames + frame] > 0.5) << bit), 0);
    expect(
      sound.map((frame) => (present[frame] ? shown(frame) : null)),
      name,
    ).toEqual(sound.map((frame) => (lost.includes(frame) ? null : frame + first)));
  }
});

test('a run resumes after a reload', async ({ page, harness, tempProject }) => {
  const folder = mouseProject(tempProject(null));
  await enter(page, harness, folder);
  const cpu = await poseIn(folder, (await track(page, { video: 'cage.mp4', stem: 'cpu' })).file);

  expect(await track(page, { video: 'cage.mp4' }, 1)).toMatch(/^AbortError/);
  await enter(page, harness, folder);
  const resumed = await track(page, { video: 'cage.mp4' });
  expect(resumed.resumedFrom).toBeGreaterThan(0);
  expect(await poseIn(folder, resumed.file)).toEqual(cpu);
});

test('WebGPU agrees with the CPU', async ({ page, harness, tempProject }) => {
  const folder = mouseProject(tempProject(null));
  ffmpeg(folder, '-i cage.mp4 -vf select=not(mod(n\\,20)) -vsync passthrough short.mp4');
  await enter(page, harness, folder);
  const cpu = await poseIn(folder, (await track(page, { video: 'short.mp4', stem: 'cpu' })).file);
  const gpu = await track(page, { video: 'short.mp4', stem: 'gpu', device: 'webgpu' });
  expect(gpu).toMatchObject({ device: 'webgpu', resumedFrom: 0 });
  expect(largestGap(await poseIn(folder, gpu.file), cpu)).toBeLessThanOrEqual(1);
});

test('a lost GPU costs no finished frame', async ({ page, harness, tempProject }) => {
  const folder = mouseProject(tempProject(null));
  await enter(page, harness, folder);
  const cpu = await poseIn(folder, (await track(page, { video: 'cage.mp4', stem: 'cpu' })).file);
  await page
    .workers()
    .find((worker) => /\/pose-(?!frames)/.test(worker.url()))
    .evaluate(() => {
      const create = GPUDevice.prototype.createCommandEncoder;
      let calls = 0;
      GPUDevice.prototype.createCommandEncoder = function (...args) {
        if (++calls === 40) this.destroy();
        return create.apply(this, args);
      };
    });
  expect(await track(page, { video: 'cage.mp4', device: 'webgpu' })).toMatch(/^GpuError/);
  await page.evaluate(() => (globalThis.pose.end(), void (globalThis.pose = globalThis.start())));
  const resumed = await track(page, { video: 'cage.mp4' });
  expect(resumed.resumedFrom).toBeGreaterThan(0);
  expect(largestGap(await poseIn(folder, resumed.file), cpu)).toBeLessThanOrEqual(1);
});

test('the command line resumes after it was killed', async ({ tempProject }) => {
  const cwd = mouseProject(tempProject(null));
  ffmpeg(cwd, '-stream_loop 5 -i cage.mp4 -c copy long.mp4');
  const args = (out) => ['pose', 'infer', 'long.mp4', '--model', 'net.onnx', '--out-dir', out, '--json'];
  const child = spawn(process.execPath, [built('node', 'boutline.js'), ...args('killed')], { cwd, stdio: 'ignore' });
  const saved = () =>
    existsSync(join(cwd, 'killed/.pose-checkpoints')) &&
    readdirSync(join(cwd, 'killed/.pose-checkpoints')).some((name) => name.endsWith('.poses'));
  await expect.poll(saved, { intervals: [20], timeout: 60_000 }).toBe(true);
  child.kill('SIGKILL');
  const [resumed, whole] = await Promise.all(
    ['killed', 'whole'].map(async (out) => JSON.parse((await runCli(args(out), { cwd })).stdout)),
  );
  expect(resumed.resumedFrom).toBeGreaterThan(0);
  expect(await poseIn(cwd, resumed.files[0])).toEqual(await poseIn(cwd, whole.files[0]));
});
