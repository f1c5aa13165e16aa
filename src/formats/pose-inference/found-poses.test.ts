import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packFrames, pointsOf } from '../../core/heatmaps/found-pose.ts';
import { decodeMulti } from '../../core/heatmaps/grouping.ts';
import { multiOptions } from '../../core/heatmaps/multi-options.ts';
import { hasSharedData, sharedPath } from '../../shared-data.fixtures.ts';
import { describeWithH5py, hasH5py } from '../hdf5/h5py.fixtures.ts';
import { readHdf5 } from '../hdf5/read.ts';
import { JABS_KEYPOINTS } from '../jabs/pose-skeleton.ts';
import { pointsAt, readContent, sharedSource, toBytes } from '../pose-file.fixtures.ts';
import { encodeCorners, parseCorners } from './corners.ts';
import { poseFileSuffix, writeFoundPoses } from './found-poses.ts';

const cardOf = (task, keypoints = JABS_KEYPOINTS) => ({ task, keypoints, edges: [] });
const animalAt = (x, y, keypoints = 12) =>
  Float32Array.from(Array.from({ length: keypoints }, (_, k) => [x + k, y, 0.75, 0.5]).flat());

async function writeAndRead(card, frames) {
  const bytes = await writeFoundPoses(card, [packFrames(frames)]);
  return { bytes, ...(await readContent(`cage${poseFileSuffix(card)}`, bytes)) };
}

it.skipIf(!hasSharedData || !hasH5py)("gives deep-hrnet-mouse's own file for a network's output", async () => {
  const folder = 'methods/pose-inference/multi_mouse';
  const found = await readHdf5(sharedSource(`${folder}/network_output.h5`), (root) => {
    const output = root.requireDataset('output');
    const [frames, channels, height, width] = output.shape;
    return Array.from({ length: frames }, (_, frame) => {
      const maps = { channels, width, height, values: new Float32Array(output.numbers([frame, frame + 1])) };
      return decodeMulti(maps, { scale: 1, width, height }, multiOptions(12));
    });
  });
  const joints = found.map((poses) => poses.map((pose) => pointsOf(pose).flatMap((at, k) => (at ? [[k, ...at]] : []))));
  expect(joints).toEqual(JSON.parse(readFileSync(sharedPath(folder, 'case.json'), 'utf8')).grouped_joint_x_y);
  expect(describeWithH5py(await writeFoundPoses(cardOf('multi'), [packFrames(found)]))).toEqual(
    describeWithH5py(readFileSync(sharedPath(folder, 'expected_pose_est_v3.h5'))),
  );
});

it.skipIf(!hasH5py)('writes one mouse as version 2, in (y, x), with a lost frame left empty', async () => {
  const { bytes, pose } = await writeAndRead(cardOf('single'), [[animalAt(10, 200)], [], [animalAt(30, 5)]]);
  const stored = describeWithH5py(bytes);
  expect(Object.entries(stored).map(([name, [type, shape]]) => `${name} ${type} ${shape}`)).toEqual([
    'poseest/confidence float32 3,12',
    'poseest/points uint16 3,12,2',
  ]);
  expect(stored['poseest/points'][2].map((frame) => String(frame[1]))).toEqual(['200,11', '0,0', '5,31']);
  expect([0, 1, 2].map((frame) => pointsAt(pose, 0, frame)[1])).toEqual([[11, 200], null, [31, 5]]);
});

it('writes several mice as version 3, even if none was found', async () => {
  const [a, b] = [animalAt(10, 20), animalAt(300, 20)];
  const { pose } = await writeAndRead(cardOf('multi'), [[a], [b, a], [a, b]]);
  expect(pose.jabs.version).toBe(3);
  expect(pose.animals.map(({ trackIds }) => String(trackIds))).toEqual(['0,0,0', '-1,1,1']);
  expect(pointsAt(pose, 1, 2)[0]).toEqual([300, 20]);
  expect((await writeAndRead(cardOf('multi'), [[], []])).pose).toMatchObject({ frames: 2, animals: [] });
});

it("writes other skeletons as DeepLabCut's CSV, with fractions and likelihoods", async () => {
  const [a, b] = [animalAt(10.25, 20, 2), animalAt(300, 20.5, 2)];
  const one = await writeAndRead(cardOf('single', ['snout', 'tail']), [[a], []]);
  expect(new TextDecoder().decode(one.bytes)).toContain('\n0,10.25,20,0.75,11.25,20,0.75\n1,,,,,,\n');
  const { pose, format } = await writeAndRead(cardOf('multi', ['snout', 'tail']), [[a, b], [b, a], [b]]);
  expect(format).toBe('deeplabcut-csv');
  expect([0, 1].map((animal) => [0, 1, 2].map((frame) => pointsAt(pose, animal, frame)[0]?.[0]))).toEqual([
    [10.25, 10.25, undefined],
    [300, 300, 300],
  ]);
});

it('reads the frames in which a network saw no animal as missing, but not those of other trackers', async () => {
  const withConfidence = (snout, tail) => [Float32Array.of(10, 20, snout, 0, 30, 40, tail, 0)];
  const frames = [withConfidence(0.9, 0.1), withConfidence(0.2, 0.1)];
  const { bytes, pose, notices } = await writeAndRead(cardOf('single', ['snout', 'tail']), frames);
  expect([...pose.animals[0].present]).toEqual([1, 0]);
  expect([0, 1].map((frame) => pointsAt(pose, 0, frame)[1])).toEqual([[30, 40], null]);
  expect(notices).toEqual(['No pose in 1 frame, where the network saw no animal.']);
  const other = new TextDecoder().decode(bytes).replaceAll('Boutline_single', 'DLC_resnet50');
  expect(pointsAt((await readContent('cage.csv', toBytes(other))).pose, 0, 1)[1]).toEqual([30, 40]);
});

it('reads corner files, and refuses those that would give a wrong scale', () => {
  const read = (xs, ys = '[5, 95, 6, 96]') => parseCorners(toBytes(`corner_coords: {xs: ${xs}, ys: ${ys}}`), 'a.yaml');
  const corners = read('[10, 11, "90", 91.5]');
  expect(corners.map(String)).toEqual(['10,5', '11,95', '90,6', '91.5,96']);
  expect(parseCorners(encodeCorners(corners), 'a.yaml')).toEqual(corners);
  expect(() => read('[10, 11, 90]')).toThrow('a.yaml: line 1: xs has 3 entries');
  expect(() => read('[10, 11, 90, .nan]')).toThrow('not a number');
  expect(() => read('[10, 90, 90, 10]', '[5, 5, 95, 95]')).toThrow('in that order');
  expect(() => parseCorners(toBytes('a: 1'), 'a.yaml')).toThrow('no list called xs');
});

it('keeps tracks across the pieces of a long video, and hears a cancel between them', async () => {
  const frames = Array.from({ length: 2100 }, (_, frame) => [animalAt(10 + (frame % 7), 20), animalAt(300, 200)]);
  const { pose } = await writeAndRead(cardOf('multi'), frames);
  expect(pose.animals).toHaveLength(2);
  for (const frame of [999, 1000, 2099]) expect(pointsAt(pose, 0, frame)[0]).toEqual([10 + (frame % 7), 20]);

  const controller = new AbortController();
  setTimeout(() => controller.abort());
  const writing = writeFoundPoses(
    cardOf('multi', ['a', 'b']),
    [packFrames(frames.map(() => []))],
    {},
    controller.signal,
  );
  await expect(writing).rejects.toMatchObject({ name: 'AbortError' });
});
