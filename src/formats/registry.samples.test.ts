import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { pointAt } from '../core/pose/pose.ts';
import { hasSharedData, sharedPath } from '../shared-data.fixtures.ts';
import { poseHash } from './jabs/hash.ts';
import { readJabsSegmentation } from './jabs/pose-segmentation.ts';
import { readJabsPredictions } from './jabs/predictions.ts';
import { pointsAt, sharedSource } from './pose-file.fixtures.ts';
import { readPoseFile, sniffPoseFormat } from './registry.ts';

const entries = (file) => (hasSharedData ? Object.entries(JSON.parse(readFileSync(sharedPath(file), 'utf8'))) : []);
const facts = entries('data/formats/facts.json');
const read = (file) => readPoseFile(sharedSource(file));
const count = (values, test) => values.reduce((total, value) => total + Number(test(value)), 0);

describe.skipIf(!hasSharedData)('real files', () => {
  it.each(facts.filter(([, { kind }]) => kind === 'pose'))(
    '%s agrees with an independent reader',
    async (file, fact) => {
      const { format, pose } = await read(`data/formats/${file}`);
      expect({ format, frames: pose.frames, animals: pose.animals.length, keypoints: pose.keypoints }).toEqual({
        format: fact.format,
        frames: fact.frames,
        animals: fact.animals,
        keypoints: fact.keypoints,
      });
      if (fact.landmarks) expect(pose.landmarks.map(({ name }) => name)).toEqual(fact.landmarks);
      const { frame, animal, keypoint, x, y, z } = fact.probe;
      const place = [x, y, z].filter((value) => value !== undefined);
      expect(pointAt(pose, pose.animals[animal], keypoint, frame)).toEqual(
        place.map((value) => expect.toSatisfy((found) => Math.abs(found - value) < 6e-4)),
      );
      expect(await sniffPoseFormat(sharedSource(`data/formats/${file}`))).toBe(format);
    },
  );

  it('are not taken for poses when they are something else', async () => {
    const others = [
      ...facts.filter(([, { kind }]) => kind !== 'pose').map(([file]) => `data/formats/${file}`),
      'data/video/keypoints-openfield/CollectedData_Pranav.csv',
      'data/video/two-mice/mice.mp4',
      'data/benchmark/jabs-turn/labels.csv',
      'jabs/expected/sample_behavior.h5',
      'jabs/expected/v2_animal0_px_features.h5',
      'jabs/project/Locomotion_training_20261221_151318.h5',
    ];
    for (const file of others) expect([file, await sniffPoseFormat(sharedSource(file))]).toEqual([file, null]);
  });

  it.each(entries('jabs/expected/poses.json'))('%s agrees with JABS', async (file, expected) => {
    const { pose } = await read(`jabs/poses/${file}`);
    const { animals, frames } = pose;
    const nested = ({ points, pointsPerItem }) =>
      pointsPerItem === 1 ? points : [points.slice(0, 3), points.slice(3)];
    const sampled = ({ samples }) => ({
      frames: samples.map(({ frame }) => frame),
      points: samples.map(({ objects }) => objects.flat()),
    });
    const box = ({ boxes }) => [0, 2].map((side) => [boxes[side * frames + 150], boxes[(side + 1) * frames + 150]]);
    expect({
      hash: await poseHash(sharedSource(`jabs/poses/${file}`)),
      frames,
      identities: animals.length,
      cmPerPixel: pose.cmPerPixel ?? null,
      framesPresent: animals.map(({ present }) => count(present, Boolean)),
      validPoints: animals.map(({ coordinates }) => count(coordinates, Number.isFinite) / 2),
      pointsAtFrame150: animals.map((_, animal) => pointsAt(pose, animal, 150)),
      staticObjects: Object.fromEntries(pose.jabs.staticObjects.map((object) => [object.name, nested(object)])),
      dynamicObjects:
        pose.dynamicObjects && Object.fromEntries(pose.dynamicObjects.map((object) => [object.name, sampled(object)])),
      externalIdentities: pose.jabs.externalIds && animals.map(({ name }) => name),
      boxesAtFrame150: animals[0].boxes && animals.map(box),
    }).toEqual(expected);
  });

  it("give each animal JABS's tracks", async () => {
    const { behaviors } = await readJabsPredictions(
      sharedSource('jabs/project-rotta/rotta/predictions/Locomotion/group.h5'),
    );
    const { pose } = await read('jabs/project-rotta/group_pose_est_v3.h5');
    expect(pose.animals.flatMap(({ trackIds }) => [...trackIds])).toEqual([
      ...behaviors.get('Locomotion').identityToTrack,
    ]);
  });

  it('have outlines around their own animal', async () => {
    const { pose } = await read('jabs/poses/sample_pose_est_v6.h5');
    for (const animal of [0, 1, 2]) {
      const [[outline]] = await readJabsSegmentation(sharedSource('jabs/poses/sample_pose_est_v6.h5'), animal, {
        start: 150,
        end: 151,
      });
      pointAt(pose, pose.animals[animal], 6, 150).forEach((spine, axis) => {
        const values = outline.points.filter((_, i) => i % 2 === axis);
        expect(Math.min(...values) < spine && spine < Math.max(...values)).toBe(true);
      });
    }
  });

  it('link untracked mice into two, which seldom swap', async () => {
    const { pose, links, notices } = await read('data/video/two-mice/mice.slp');
    expect(pose.animals.map(({ name }) => name)).toEqual(['mouse1', 'mouse2']);
    expect([links.length, count(links, (animal) => animal < 0), pose.edges.length > 0]).toEqual([2515, 0, true]);
    expect(notices.join()).toMatch(/linked into 2 animals/);
    // A swap shows as a frame in which both trunks would have moved far less the other way round.
    const trunk = (animal, frame) =>
      pointAt(pose, pose.animals[animal], pose.keypoints.indexOf('trunk'), frame) ?? [NaN];
    const step = (from, to, frame) =>
      Math.hypot(...trunk(from, frame - 1).map((value, axis) => value - trunk(to, frame)[axis]));
    const savings = Array.from(
      { length: pose.frames },
      (_, t) => step(0, 0, t) + step(1, 1, t) - step(0, 1, t) - step(1, 0, t),
    );
    expect(count(savings, (saving) => saving > 100)).toBeLessThan(pose.frames / 200);
  });

  it('are read when gzipped and 3-D', async () => {
    const { pose } = await read('data/benchmark/mouse-posture/adult_6112.csv.gz');
    expect(pointAt(pose, pose.animals[0], 0, 1)).toEqual([7.62, 6.19, 1.16].map(Math.fround));
  });

  it('are read from yolo3r', async () => {
    const { pose, imageSize } = await read('methods/openfield/loaders/yolo3r.csv');
    expect([5, 6, 7].map((frame) => pointsAt(pose, 0, frame)[0])).toEqual([[10.5, 20], [11.5, 21], null]);
    expect(imageSize).toEqual({ width: 640, height: 480 });
  });
});
