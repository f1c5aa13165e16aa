import { expect, it } from 'vitest';
import { offerOf } from '../../core/features/jabs/description.ts';
import { JABS_KEYPOINTS } from '../../formats/jabs/pose-skeleton.ts';
import { writeJabsPose } from '../../formats/jabs/pose-writer.ts';
import { randomPose } from '../../formats/pose-file.fixtures.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { tasks } from '../learning/tasks.ts';
import { Workbench } from '../learning/workbench.ts';
import { Workshop } from '../learning/workshop.ts';
import { openProject } from '../project.ts';
import { loadRecording } from '../recording.ts';
import { applyChange, landmarksFor, rateForAll, scaleFor, skeletonFor } from './change.ts';

const lixit = { name: 'lixit', points: [[5, 5]], polygon: false };
const corners = {
  name: 'corners',
  points: [0, 1, 2, 3].map((i) => [800 * (i >> 1), 800 * (i % 3 && 1)]),
  polygon: true,
};

async function setUp() {
  const folder = memoryFolder();
  const pose = { ...randomPose({ keypoints: [...JABS_KEYPOINTS], frames: 50 }), landmarks: [lixit] };
  await folder.write('a_pose_est_v5.h5', await writeJabsPose(pose));
  const project = await openProject(folder);
  return { project, change: (change) => (project.settings = applyChange(project.settings, change)) };
}

it("puts the user's scale, landmarks and skeleton over the pose file's", async () => {
  const { project, change } = await setUp();
  change(scaleFor(['a'], 0.25));
  change(landmarksFor(project.settings, ['a'], [corners, { ...lixit, points: [] }]));
  change(skeletonFor(project.settings, JABS_KEYPOINTS.toReversed(), [['NOSE', 'TIP_TAIL']]));
  change(skeletonFor(project.settings, ['NOSE', 'LEFT_EAR'], [['NOSE', 'LEFT_EAR']]));
  const { pose } = await loadRecording(project, 'a');
  expect(pose).toMatchObject({ cmPerPixel: 0.25, landmarks: [corners], edges: [[0, 11]] });
  expect(offerOf(pose)).toEqual({ hasScale: true, extras: expect.arrayContaining(['corners']) });
  expect(offerOf(pose).extras).not.toContain('lixit');
});

it("is noticed by what a training keeps for the next, but for the skeleton's lines", async () => {
  const { project, change } = await setUp();
  const bench = new Workbench(project.folder);
  const workshop = new Workshop({ run: (name, input) => tasks[name](bench, input) });
  const open = () => workshop.open(project, project.recordings[0], [], {});
  const first = await open();
  change(skeletonFor(project.settings, [...JABS_KEYPOINTS], []));
  expect(await open()).toBe(first);
  change(landmarksFor(project.settings, ['a'], [corners]));
  expect([first.survey.landmarks, (await open()).survey.landmarks]).toEqual([['lixit'], ['lixit', 'corners']]);
  change(scaleFor(['a'], 0.5));
  expect([first.cmPerPixel, (await open()).cmPerPixel]).toEqual([undefined, 0.5]);
  change(rateForAll(project.settings, 50));
  expect([first.fps, (await open()).fps]).toEqual([30, 50]);
});
