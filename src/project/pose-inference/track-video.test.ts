import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import { ModelProtoSchema, StringStringEntryProtoSchema } from 'onnx-buf';
import { describe, expect, test } from 'vitest';
import { pointsOf } from '../../core/heatmaps/found-pose.ts';
import { BOOSTING, fit, prepare } from '../../core/learn/fit.ts';
import { simulatedTable } from '../../core/learn/trees/table.fixtures.ts';
import { pointAt } from '../../core/pose/pose.ts';
import { encodeJson } from '../../formats/json.ts';
import { withCard } from '../../formats/onnx/heatmap-file.ts';
import { withNetwork } from '../../formats/onnx/heatmap-network.ts';
import {
  animalDots,
  dotNetwork,
  dotPicture,
  onnxOf,
  twoAnimalNetwork,
  twoStageNetwork,
} from '../../formats/onnx/heatmap.fixtures.ts';
import { writeOnnx } from '../../formats/onnx/write.ts';
import { readPoseFile } from '../../formats/registry.ts';
import { clips } from '../../media/clips.fixtures.ts';
import { checkFrames } from '../../media/frames-check.fixtures.ts';
import { losslessVideo } from '../../media/frames.fixtures.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { withSource } from '../files.ts';
import { posesIn } from './frame-poses.ts';
import { describeNetwork, trackInProject, tryFrame, unfinishedVideos } from './in-project.ts';

const upTo = (count) => Array.from({ length: count }, (_, i) => i);
const cpu = { device: 'cpu', threads: 1 } as const;
const placesOf = (dots) => dots.map(({ x, y }) => [x, y]);

test.each(clips.filter(({ name, lost }) => /^(open-groups.avi|vp9.webm)$/.test(name) || lost.length > 0))(
  '$name gives each frame once, in order',
  checkFrames,
);

describe('a network', async () => {
  const dots = animalDots(61, 30);
  const picture = dotPicture(101, 59, dots);
  const look = (source) =>
    withNetwork({ file: 'net.onnx', ...source }, cpu, async (network) => ({
      card: network.card,
      poses: posesIn(await network.look(picture), network.card).map(pointsOf),
    }));

  test.each([
    ['full size', { bytes: dotNetwork() }, 'single', 0],
    ['quarter size', { bytes: dotNetwork({ outputScale: 4 }) }, 'single', 1],
    ['a fixed batch and size', { bytes: dotNetwork({ input: [3, 3, 70, 110] }) }, 'single', 0],
    ['embeddings', { bytes: twoAnimalNetwork() }, 'multi', 0],
  ])('with %s and no card finds the dots', async (_, source, task, tolerance) => {
    const { card, poses } = await look(source);
    expect(card).toMatchObject({ task, mean: [0.45, 0.45, 0.45], sd: [0.225, 0.225, 0.225] });
    expect(poses).toHaveLength(1);
    const errors = poses[0].flatMap(([x, y], k) => [Math.abs(x - dots[k].x), Math.abs(y - dots[k].y)]);
    expect(Math.max(...errors)).toBeLessThanOrEqual(tolerance);
  });

  test('with a finder sees only the square around the animal', async () => {
    const withDecoy = dotPicture(200, 90, [
      ...animalDots(190, 80, 0, 1),
      { x: 170, y: 70, color: 1 },
      { x: 9, y: 9, color: 1 },
    ]);
    await withNetwork({ file: 'net.onnx', bytes: twoStageNetwork(['snout', 'tail']) }, cpu, async (network) => {
      const sight = await network.look(withDecoy);
      expect(sight.window).toEqual({ left: 136, top: 26, width: 64, height: 64 });
      expect(pointsOf(posesIn(sight, network.card)[0])).toEqual([
        [190, 80],
        [170, 70],
      ]);
    });
  });

  test('is fed by its flags, then its side file, then its own card', async () => {
    const bytes = withCard(
      onnxOf(() => 'image'),
      { keypoints: ['r', 'g', 'b'], mean: [0, 0, 0], sd: [9, 9, 9], shrink: 8 },
    );
    const side = encodeJson({ mean: [0.1, 0.2, 0.3], sd: 2, shrink: 4 });
    const two = { width: 2, height: 1, pixels: Uint8Array.of(255, 0, 0, 255, 255, 102, 0, 255) };
    const source = { file: 'net.onnx', bytes, side, overrides: { shrink: 2, sd: undefined } };
    const { maps, scale } = await withNetwork(source, cpu, (network) => network.look(two));
    expect(scale).toBe(2);
    expect([...maps.values]).toEqual([0.45, 0, -0.15].map((value) => expect.closeTo(value, 6)));
  });

  function external() {
    const model = fromBinary(ModelProtoSchema, dotNetwork());
    const externalData = [create(StringStringEntryProtoSchema, { key: 'location', value: 'net.onnx.data' })];
    Object.assign(model.graph.initializer[0], { dataLocation: 1, externalData, rawData: new Uint8Array() });
    return toBinary(ModelProtoSchema, model);
  }
  const flat = onnxOf((graph) => graph.op('Flatten', [graph.op('GlobalAveragePool', ['image'])]));
  const table = simulatedTable(50, 3);
  const trees = await fit(prepare(table.source, BOOSTING.kind), table, { ...BOOSTING, rounds: 1 }, 1);
  const card = (fields) => ({ bytes: dotNetwork(), side: encodeJson(fields) });

  test.each([
    [
      { bytes: dotNetwork({ keypoints: 5 }) },
      /\[batch, 12, H\/4, W\/4\].*\[batch, 24, H, W\].*Found.*\[1, 5, 64, 128\]/,
    ],
    [{ bytes: dotNetwork({ input: [1, 1, 'h', 'w'] }) }, 'float32 [batch, 3, H, W]. Found float32 [1, 1, h, w]'],
    [{ bytes: dotNetwork({ input: [1, 3, 32, 32] }) }, 'takes [1, 3, 32, 32], and the frames need [1, 3, 59, 101]'],
    [{ bytes: flat }, 'Found an output of [1, 3]'],
    [{ bytes: onnxOf((graph) => graph.op('Guess', ['image'])) }, 'cannot be loaded'],
    [{ bytes: dotNetwork().subarray(0, 500) }, 'damaged or incomplete'],
    [{ bytes: new Uint8Array() }, 'empty'],
    [{ bytes: new TextEncoder().encode('PK\x03\x04archive/data.pkl') }, 'PyTorch checkpoint'],
    [{ bytes: external() }, 'kept apart, in net.onnx.data'],
    [{ bytes: writeOnnx({ columns: 3, heads: [trees], metadata: new Map() }) }, 'behavior classifier'],
    [card({ outputScale: 4 }), /H\/4, W\/4.*Found an output of \[1, 12, 64, 128\]/],
    [card({ task: 'boli' }), 'this network finds fecal boli'],
    [card({ std: 0.2 }), 'net.card.json: a card has no field “std”'],
    [card({ sd: 0 }), 'net.card.json: “sd” is wrong'],
    [card({ edges: [[0, 12]] }), 'from 0 to 11'],
    [card({ formatVersion: 2 }), 'newer Boutline'],
  ])('that does not fit is refused: %#', async (source, message) => {
    const error = await look(source).catch((thrown) => thrown);
    expect(error.name).toBe('InputError');
    expect(error.message).toMatch(/^net\./);
    expect(error.message).toMatch(message);
  });

  test('with one map is for what it is wanted for', async () => {
    const source = { file: 'net.onnx', bytes: dotNetwork({ keypoints: 1 }) };
    expect((await describeNetwork(source, { ...cpu, tasks: ['boli'] })).card.task).toBe('boli');
  });
});

describe('tracking a video', () => {
  const FRAMES = 9;
  const LOST = 6;
  const dotsAt = (frame, animal) => animalDots(6 + 2 * frame, 5 + 32 * animal, animal);
  const video = (shift = 0) =>
    losslessVideo(
      upTo(FRAMES).map((frame) =>
        frame === LOST ? null : dotPicture(62, 64, [...dotsAt(frame + shift, 0), ...dotsAt(frame, 1)]),
      ),
    );
  const request = { video: 'day/cage.avi', network: 'net.onnx', device: 'cpu' } as const;

  async function project(network) {
    const folder = memoryFolder('project');
    await folder.write(request.video, video());
    await folder.write(request.network, network);
    return folder;
  }
  const poseIn = async (folder, file) => (await withSource(folder, file, readPoseFile)).pose;
  const checkpoints = async (folder) =>
    (await folder.list('boutline/cache/pose')).map(({ name }) => `boutline/cache/pose/${name}`);

  /** Each frame seems to take long enough to be saved. */
  async function interrupt(folder, done, changes = {}) {
    const controller = new AbortController();
    let time = 0;
    const onEvent = (event) => event.done >= done && controller.abort();
    const means = { signal: controller.signal, onEvent, now: () => (time += 2000) };
    await expect(trackInProject(folder, { ...request, ...changes }, means)).rejects.toThrow('abort');
  }

  test.each([
    ['_pose_est_v2.h5', dotNetwork({ input: [4, 3, 'h', 'w'] }), 12],
    ['DLC_Boutline.csv', withCard(dotNetwork({ keypoints: 2 }), { keypoints: ['snout', 'tail'] }), 2],
  ])('writes one animal to %s, each pose on its frame', async (suffix, network, keypoints) => {
    const folder = await project(network);
    const events = [];
    const { file, notices } = await trackInProject(folder, request, { onEvent: (event) => events.push(event) });
    expect(file).toBe(`day/cage${suffix}`);
    expect(notices).toContainEqual(expect.stringContaining('1 frame could not be decoded'));
    const pose = await poseIn(folder, file);
    expect(upTo(FRAMES).map((frame) => upTo(keypoints).map((k) => pointAt(pose, pose.animals[0], k, frame)))).toEqual(
      upTo(FRAMES).map((frame) =>
        placesOf(dotsAt(frame, 0).slice(0, keypoints)).map((at) => (frame === LOST ? null : at)),
      ),
    );
    const preview = events.find(({ kind }) => kind === 'preview');
    expect(preview).toEqual({ kind: 'preview', ...(await tryFrame(folder, { ...request, frame: preview.frame })) });
    expect(events.at(-1)).toMatchObject({ done: FRAMES, total: FRAMES, device: 'cpu' });
    expect(await checkpoints(folder)).toEqual([]);
  });

  test('resumes to the same poses, also past a torn checkpoint', async () => {
    const [whole, folder] = [await project(twoAnimalNetwork()), await project(twoAnimalNetwork())];
    const smoothed = { ...request, options: { poseSmoothing: true } };
    const straight = await trackInProject(whole, smoothed);
    expect(straight).toMatchObject({ file: 'day/cage_pose_est_v3.h5', animals: 2, resumedFrom: 0 });

    await interrupt(folder, 5);
    expect(await folder.stat(straight.file)).toBeNull();
    const torn = (await checkpoints(folder)).find((path) => path.endsWith('-3.poses'));
    await folder.write(torn, (await folder.read(torn)).subarray(0, 100));
    expect(await unfinishedVideos(folder, [request.video, 'gone.avi'], request)).toEqual([
      { video: request.video, done: 3, total: FRAMES },
    ]);
    await interrupt(folder, 8);
    expect(await trackInProject(folder, smoothed)).toEqual({ ...straight, resumedFrom: 8 });
    expect(await poseIn(folder, straight.file)).toEqual(await poseIn(whole, straight.file));
  });

  test('does not resume with another video, network, card or option', async () => {
    const folder = await project(twoAnimalNetwork());
    const found = async (changes = {}) =>
      (await unfinishedVideos(folder, [request.video], { ...request, ...changes })).length;
    await interrupt(folder, 2);
    await folder.write('other.onnx', twoAnimalNetwork({ outputScale: 2 }));
    expect([
      await found(),
      await found({ options: { minJointCount: 3 } }),
      await found({ network: 'other.onnx' }),
    ]).toEqual([1, 0, 0]);
    await folder.write('net.card.json', encodeJson({ mean: 0.485 }));
    expect(await found()).toBe(0);
    await folder.remove('net.card.json');
    await folder.write(request.video, video(1));
    expect(await found()).toBe(0);
  });

  test('leaves a pose file alone, even one that appears on the way, unless asked', async () => {
    const folder = await project(dotNetwork());
    const [file, theirs] = ['day/cage_pose_est_v2.h5', Uint8Array.of(1, 2, 3)];
    const onEvent = ({ done }) => done === 0 && folder.write(file, theirs);
    await expect(trackInProject(folder, request, { onEvent })).rejects.toThrow('already exists');
    await expect(trackInProject(folder, request)).rejects.toThrow('already exists');
    expect(await folder.read(file)).toEqual(theirs);
    expect(await trackInProject(folder, { ...request, replace: true })).toMatchObject({ resumedFrom: FRAMES });
    expect((await poseIn(folder, file)).frames).toBe(FRAMES);
  });
});
