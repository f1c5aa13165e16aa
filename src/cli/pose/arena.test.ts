import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decode } from 'fast-png';
import { expect, it, vi } from 'vitest';
import { parse } from 'yaml';
import { memorySource } from '../../core/bytes.ts';
import { packFrames } from '../../core/heatmaps/found-pose.ts';
import { describeWithH5py, hasH5py, writeWithH5py } from '../../formats/hdf5/h5py.fixtures.ts';
import { JABS_KEYPOINTS } from '../../formats/jabs/pose-skeleton.ts';
import { dotNetwork, dotPicture, objectNetwork } from '../../formats/onnx/heatmap.fixtures.ts';
import { writeFoundPoses } from '../../formats/pose-inference/found-poses.ts';
import { readFrame } from '../../media/frame.node.ts';
import { losslessVideo } from '../../media/frames.fixtures.ts';
import { probeVideo } from '../../media/probe.ts';
import { countArenaBoli, findArenaCorners, readArenaResults } from '../../project/pose-inference/arena-tasks.ts';
import { drawnSkeleton, PAIRED, trackColors } from '../../project/pose-inference/render-poses.ts';
import { saveOverlay } from '../../project/pose-inference/render.ts';
import { openProject } from '../../project/project.ts';
import { loadRecording } from '../../project/recording.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { networkBatch } from '../batch/network.ts';
import { workOf } from '../batch/work.ts';
import { runBoli } from './boli.ts';
import { runCorners } from './corners.ts';
import { runObjects } from './objects.ts';
import { runRender } from './render.ts';
import { runUnits } from './units.ts';

vi.mock('../command.ts', async (original) => ({ ...(await original()), warn: vi.fn() }));

const CORNERS = [[10, 8], [10, 48], [50, 8], [50, 48]]; // prettier-ignore
const CORNER_FILE = 'corner_coords:\n  xs: [10, 10, 50, 50]\n  ys: [8, 48, 8, 48]\n';
const picture = (places, radius?) => dotPicture(70, 56, places.map(([x, y]) => ({ x, y, color: 0, radius }))); // prettier-ignore
const arenaVideo = losslessVideo([picture(CORNERS), picture(CORNERS)], 25);
const dots = dotNetwork({ keypoints: 1 });

function folderOf(files) {
  const root = tempDirectory();
  const at = (path = '') => join(root, path);
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(at(path)), { recursive: true });
    writeFileSync(at(path), content);
  }
  const text = (path) => readFileSync(at(path), 'utf8');
  return { at, text, project: () => openProject(nodeFolder(root)), model: at('net.onnx') };
}

/** Keypoint k of the mouse lies in a grid of four columns, 14 pixels apart. */
const placeOf = (k) => [10 + 14 * (k % 4), 10 + 14 * Math.floor(k / 4)];
const mouse = Float32Array.from(JABS_KEYPOINTS.flatMap((_, k) => [...placeOf(k), 1, 0]));
const poseFile = (frames, task = 'single') =>
  writeFoundPoses({ task, keypoints: JABS_KEYPOINTS, edges: [] }, [packFrames(frames)]);
const pixel = ({ width }, rgba, [x, y]) => [...rgba.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)];

it('finds corners, and gives the project a scale only for a stated size', async () => {
  const pose = await poseFile([[mouse], [mouse]]);
  const { at, text, project, model } = folderOf({ 'a.avi': arenaVideo, 'a_pose_est_v2.h5': pose, 'net.onnx': dots });
  await runCorners(at('a.avi'), { model }, {});
  expect(parse(text('a_corners_v2.yaml'))).toEqual(parse(CORNER_FILE));
  const image = decode(readFileSync(at('a_corners_v2.png')));
  expect([14, 17].map((x) => String(pixel(image, image.data, [x, 48])))).toEqual(['255,0,0', '128,128,128']);
  expect(existsSync(at('boutline'))).toBe(false);

  await expect(runCorners(at('a.avi'), { model, arenaSizeCm: 20 }, {})).rejects.toThrow('exists already');
  await runCorners(at('a.avi'), { model, arenaSizeCm: 20, overwrite: true }, {});
  expect((await loadRecording(await project(), 'a')).pose).toMatchObject({
    cmPerPixel: 0.5,
    landmarks: [{ name: 'corners', points: [0, 2, 3, 1].map((corner) => CORNERS[corner]) }],
  });
  expect(new Uint8Array(readFileSync(at('a_pose_est_v2.h5')))).toEqual(pose);

  expect((await runUnits(at(), {}, {})).json.failed[0].error).toMatch('it has a scale of 0.5 cm per pixel');
  await runUnits(at(), { overwrite: true }, {});
  expect((await project()).settings.recordings[0].cmPerPixel).toBe(1.3);
});

it('goes through a list: skips what is done, and lets a bad video fail alone', async () => {
  const { at, model } = folderOf({
    'data/x/a.avi': arenaVideo,
    'data/y/a.avi': arenaVideo,
    'data/bad.avi': 'not a video',
    'data/empty.avi': losslessVideo([picture([])]),
    'list.txt': 'x/a.avi\r\nbad.avi\r\nempty.avi\r\ngone.avi\r\ny/a.avi\r\n',
    'out/x/a_corners_v2.yaml': 'mine',
    'net.onnx': dots,
  });
  const flags = { model, rootDir: at('data'), outDir: at('out'), arenaSizeCm: 20 };
  const { json, exitCode } = await runCorners(at('list.txt'), flags, {});
  expect(json.files).toEqual([at('out/y/a_corners_v2.png'), at('out/y/a_corners_v2.yaml')]);
  expect([json.skipped.length, json.failed.length, exitCode]).toEqual([1, 3, 1]);
  expect(json.failed[1].error).toMatch('sees no corner in the upper left');
  expect(readFileSync(at('out/x/a_corners_v2.yaml'), 'utf8')).toBe('mine');
  expect(existsSync(at('data/boutline'))).toBe(false);
});

it.skipIf(!hasH5py)('writes the scale into the newest pose file when asked, and changes nothing else', async () => {
  const older = await poseFile([[mouse], [mouse]], 'multi');
  const newest = writeWithH5py(`g = file.create_group('poseest')
g['points'], g['confidence'] = np.ones((2, 1, 12, 2), 'u2'), np.ones((2, 1, 12), 'f4')
g['instance_embed_id'], g['id_mask'], g['instance_id_center'] = np.ones((2, 1), 'u4'), np.zeros((2, 1), bool), [[0.0]]
g.attrs.update(version=[4, 0], cm_per_pixel=0.125, cm_per_pixel_source='manually_set')`);
  const { at } = folderOf({ 'a_corners_v2.yaml': CORNER_FILE, 'a_pose_est_v3.h5': older, 'a_pose_est_v4.h5': newest });
  const run = (flags) => runUnits(at('a_corners_v2.yaml'), flags, {});
  await expect(run({})).rejects.toThrow('it has a scale of 0.125');
  await expect(run({ updatePoseFile: true })).rejects.toThrow('it has a scale of 0.125');
  expect(new Uint8Array(readFileSync(at('a_pose_est_v4.h5')))).toEqual(newest);

  await run({ updatePoseFile: true, overwrite: true });
  expect(describeWithH5py(readFileSync(at('a_pose_est_v4.h5')))).toEqual({
    ...describeWithH5py(newest),
    'poseest@cm_per_pixel': ['float32', [], Math.fround(1.3)],
    'poseest@cm_per_pixel_source': ['utf-8', [], 'corner_detection'],
  });
  expect(new Uint8Array(readFileSync(at('a_pose_est_v3.h5')))).toEqual(older);
  expect(readdirSync(at())).toHaveLength(3);
});

it("counts boli at the video's rate, and leaves a damaged frame unknown", async () => {
  const frames = Array.from({ length: 10 }, (_, frame) => (frame === 6 ? null : picture(CORNERS.slice(0, frame / 3))));
  const { at, text, model, project } = folderOf({ 'a.avi': losslessVideo(frames, 2), 'net.onnx': dots });
  const { json } = await runBoli(at(), { model, sampleIntervalMin: 0.025, images: true }, {});
  expect(parse(text('a_fecal_boli_counts.yaml'))).toEqual({
    sample_interval_min: 0.025,
    fecal_boli_counts: [0, 1, null, 3],
  });
  expect(text('a_fecal_boli_counts.csv')).toMatch(/minute,frame,boli\s+0,0,0\s+0.025,3,1\s+0.05,6,\s+0.075,9,3\s+$/);
  expect(text('a_fecal_boli_counts.svg').match(/<circle/g)).toHaveLength(3);
  expect(json.results[0].notices).toEqual([expect.stringContaining('1 frame could not be decoded, from frame 6')]);
  const image = decode(readFileSync(at('a_fecal_boli/frame_0000003.png')));
  expect(pixel(image, image.data, [18, 8])).toEqual([255, 0, 0]);
  expect((await project()).recordings).toEqual([{ id: 'a', video: 'a.avi' }]);
});

it.skipIf(!hasH5py)('writes the masks of each arrangement, and nothing when cancelled', async () => {
  const scenes = [picture([[15, 15], [50, 40]], 10), picture([]), picture([[30, 15]], 10)]; // prettier-ignore
  const video = losslessVideo([0, 0, 0, 2, 1, 1, 2, 2].map((scene) => scenes[scene]), 1); // prettier-ignore
  const { at, model } = folderOf({ 'a.avi': video, 'net.onnx': objectNetwork() });
  const controller = new AbortController();
  const cancelled = { signal: controller.signal, progress: () => controller.abort() };
  await expect(runObjects(at('a.avi'), { model }, cancelled)).rejects.toMatchObject({ name: 'AbortError' });
  await expect(runObjects(at('a.avi'), { model, outDir: at('a.avi/x') }, {})).rejects.toThrow('this is a file');
  expect(readdirSync(at())).toEqual(['a.avi', 'net.onnx']);

  await runObjects(at('a.avi'), { model, minDurationSec: 2 }, {});
  const stored = describeWithH5py(readFileSync(at('a_obj_seg.h5')));
  const facts = [0, 1, 2].map((n) => {
    const [[type, shape, masks], first, last] = ['', '@start_frame', '@end_frame'].map(
      (part) => stored[`objectsegs/arrangement_${n}${part}`],
    );
    return `${type} ${shape} ${first[2]}-${last[2]} ${masks.map((mask) => mask.flat().filter(Boolean).length)}`;
  });
  expect(facts).toEqual(['uint8 2,56,70 0-2 441,441', 'uint8 0,56,70 4-5 ', 'uint8 1,56,70 6-7 441']);
  expect(stored['objectsegs/arrangement_2'][2][0][5].indexOf(1)).toBe(20);
});

it('draws each pose on its own frame, where it is not taken for a recording', async () => {
  const video = losslessVideo(Array(3).fill(picture([])), 25);
  const pose = await poseFile([[], [mouse], []]);
  const { at, project } = folderOf({ 'a.avi': video, 'a_pose_est_v2.h5': pose, 'b.avi': video });
  const { json } = await runRender(at(), { excludeForepaws: true }, {});
  expect([json.files, json.skipped.length]).toEqual([[at('boutline/overlays/a_overlay.mp4')], 1]);
  const source = memorySource('a.mp4', readFileSync(json.files[0]));
  expect(await probeVideo(source)).toMatchObject({ frames: 3, fps: 25 });
  const drawnIn = async (frame) => {
    const image = await readFrame(source, frame);
    return [...JABS_KEYPOINTS.keys()].filter((k) => pixel(image, image.rgba, placeOf(k))[1] > 200);
  };
  expect([await drawnIn(0), await drawnIn(1)]).toEqual([[], [0, 1, 2, 3, 6, 7, 8, 9, 10, 11]]);
  await expect(runRender(at('a.avi'), {}, {})).rejects.toThrow('exists already');
  await expect(runRender(at('b.avi'), {}, {})).rejects.toThrow('no pose file');

  const part = await saveOverlay(await project(), { recording: 'a', range: { start: 1, end: 3 } }, {});
  expect(await probeVideo(memorySource(part.file, part.bytes))).toMatchObject({ frames: 2 });
  expect((await project()).recordings).toHaveLength(2);
});

it('colors tracks apart, and knows ears and forepaws in any skeleton', () => {
  expect(trackColors([11, 0, 1, 21])).toEqual([2, 0, 1, 10].map((entry) => PAIRED[entry]));
  expect(new Set(trackColors([...Array(12).keys()]).flat())).toEqual(new Set([255]));
  const pose = { keypoints: ['leftear', 'Ear_R', 'left_rear_paw', 'forepawL', 'snout'], edges: [] };
  const { shown } = drawnSkeleton(pose, { excludeEars: true, excludeForepaws: true });
  expect(shown).toEqual([false, false, true, false, true]);
});

it("keeps the app's results in the project, and replaces them only when asked", async () => {
  const project = await folderOf({ 'day 1/a.avi': arenaVideo, 'net.onnx': dots }).project();
  const run = { recording: 'day 1/a', network: 'net.onnx' };
  const corners = await findArenaCorners(project, run, {});
  const boli = await countArenaBoli(project, run, {});
  expect([corners.corners, boli.samples[0].points.length]).toEqual([CORNERS, 4]);
  expect(await readArenaResults(project, run)).toEqual({ formatVersion: 1, corners, boli });
  await expect(countArenaBoli(project, run, {})).rejects.toThrow('found before');
  expect((await countArenaBoli(project, { ...run, replace: true, minHeatmapVal: 2 }, {})).samples[0].points).toEqual(
    [],
  );
});

it('finds corners and boli in a batch, and replaces only when asked', async () => {
  const { at, text, model } = folderOf({ 'x/a.avi': arenaVideo, 'y/a.avi': arenaVideo, 'net.onnx': dots });
  mkdirSync(at('out'));
  const workFor = async (flags) => workOf(await networkBatch(model, flags, at('out')));
  const corners = await workFor({ find: 'corners' });
  const [x, y] = await corners.inputsOf([at('x/a.avi'), at('y/a.avi')]);
  const { result } = await corners.process(x, 1, {});
  expect(parse(text(`out/${result.files.at(-1)}`))).toEqual(parse(CORNER_FILE));
  expect(await corners.finished(y)).toBe(null);
  expect((await corners.process(y, 1, {})).result.files.at(-1)).not.toBe(result.files.at(-1));
  expect(await corners.process(x, 1, {})).toMatchObject({ status: 'skipped', result });

  const countsWith = async (flags) => {
    const { files } = (await (await workFor({ find: 'boli', ...flags })).process(x, 1, {})).result;
    return parse(text(`out/${files.find((file) => file.endsWith('.yaml'))}`)).fecal_boli_counts;
  };
  expect(await countsWith({})).toEqual([4]);
  await expect(countsWith({ minHeatmapVal: 99 })).rejects.toThrow('exists already');
  expect(await countsWith({ minHeatmapVal: 99, overwrite: true })).toEqual([0]);
  await expect(workFor({ find: 'corners', minHeatmapVal: 1 })).rejects.toThrow('--min-heatmap-val does not go with');
});
