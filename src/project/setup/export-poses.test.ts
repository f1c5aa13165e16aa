import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { writeDeepLabCutCsv } from '../../formats/deeplabcut/csv-writer.ts';
import { encodePose } from '../../formats/pose-export.ts';
import { pointsAt, randomPose, readContent, toBytes } from '../../formats/pose-file.fixtures.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { writeLabels } from '../learning/project.fixtures.ts';
import { poseStem } from '../pairing.ts';
import { openProject } from '../project.ts';
import { packPoses } from './export-poses.ts';

const HOSTILE = ['=1+1', '<img src=x>', '../x', '__proto__', 'a%2Fb', '.'];
const keypoints = ['snout', 'L_ear', 'R_ear', ...HOSTILE];
/** JABS's first three, and its center. */
const mapping = [['CENTER_SPINE', '=1+1']];

it.each(['deeplabcut', 'jabs'])('round-trips through %s, under the corrected identities', async (format) => {
  const names = fc.uniqueArray(fc.constantFrom(...HOSTILE), { minLength: 2, maxLength: 3 });
  const property = fc.asyncProperty(fc.nat(), names, fc.nat(8), fc.nat(8), async (seed, names, start, length) => {
    const pose = randomPose({ seed, frames: 20, keypoints, names, wholePixels: format === 'jabs' });
    pose.landmarks = names.map((name, i) => ({ name, points: [[i, 7]], polygon: false }));
    const folder = memoryFolder();
    await folder.write('day/a.csv', writeDeepLabCutCsv(pose));
    const swap = { start, end: start + length + 1, order: [1, 0] };
    await writeLabels(folder, 'day/a', 20, { corrections: [swap] });

    const { file, exported } = await packPoses(await openProject(folder), { ids: ['day/a'], format, mapping }, {});
    const read = (await readContent(file.name, file.bytes)).pose;
    expect([poseStem(file.name), exported[0].swaps, read.animals.map(({ name }) => name)]).toEqual(['a', 1, names]);
    expect(new Set(read.landmarks)).toEqual(new Set(pose.landmarks));
    for (let frame = 0; frame < 20; frame++) {
      for (const animal of names.keys()) {
        const inFile = frame >= swap.start && frame < swap.end ? (swap.order[animal] ?? animal) : animal;
        const [own, back] = [pointsAt(pose, inFile, frame), pointsAt(read, animal, frame)];
        if (format === 'jabs') expect([0, 1, 2, 6, 3].map((i) => back[i])).toEqual([...own.slice(0, 4), null]);
        else expect([read.keypoints, back]).toEqual([keypoints, own]);
      }
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 10 });
});

it('says what each format leaves out', async () => {
  const pose = {
    ...randomPose({ keypoints: keypoints.slice(0, 4), names: ['m', 'm'] }),
    edges: [[0, 1]],
    cmPerPixel: 2,
  };
  for (const { coordinates, confidence } of pose.animals) {
    coordinates.fill(100.5);
    confidence.fill(1);
  }
  pose.animals[0].confidence[0] = 0.3;
  pose.animals[1].coordinates[0] = -4;
  expect((await encodePose(pose, 'deeplabcut')).leftOut).toEqual([
    "the skeleton's lines",
    'the scale',
    "animals' names that clash (now m_1)",
    'the frame rate',
  ]);
  expect((await encodePose(pose, 'jabs')).leftOut).toEqual([
    'keypoints that JABS does not have (=1+1)',
    '1 point with a confidence of 0.3 or less',
    'the true place of 1 point outside the picture',
    'fractions of a pixel',
    "the skeleton's lines",
    'the frame rate',
  ]);
});

it("refuses poses that JABS's format would destroy", async () => {
  const meters = randomPose({ keypoints });
  meters.animals[0].coordinates.fill(0.25);
  await expect(encodePose(meters, 'jabs')).rejects.toThrow(/not in pixels/);
  await expect(encodePose(randomPose(), 'jabs')).rejects.toThrow(/three or more/);
  await expect(encodePose(randomPose({ keypoints, dimensions: 3 }), 'jabs')).rejects.toThrow(/3-D/);
  await expect(encodePose(meters, 'jabs', [['NOSE', 'beak']])).rejects.toThrow(/no keypoint "beak"/);
});

it('packs several recordings, of which a bad one fails alone', async () => {
  const folder = memoryFolder('lab');
  for (const path of ['x/a.csv', 'y/a.csv']) await folder.write(path, writeDeepLabCutCsv(randomPose()));
  await folder.write('bad.slp', toBytes(''));
  const options = { ids: ['x/a', 'bad', 'y/a'], format: 'deeplabcut' };
  const { file, failed } = await packPoses(await openProject(folder), options, {});
  expect(Object.keys(unzipSync(file.bytes))).toEqual(['x/aDLC_Boutline.csv', 'y/aDLC_Boutline.csv']);
  expect(failed).toEqual([{ recording: 'bad', problem: expect.stringMatching(/^bad.slp: it is empty/) }]);
});
