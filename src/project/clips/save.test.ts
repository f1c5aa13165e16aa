import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { hasFfmpeg } from '../../media/clips/played.fixtures.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { openProject } from '../project.ts';
import { packClips, saveClips } from './save.ts';
import { writeRecording } from './study.fixtures.ts';

test.skipIf(!hasFfmpeg)('saved clips replace nothing, and do not become recordings', { timeout: 60_000 }, async () => {
  const folder = memoryFolder();
  await writeRecording(folder, 'day1/a');
  await folder.write('boutline/clips/day1/A_3_pose_est_v5.h5', Uint8Array.of(1));
  const project = await openProject(folder);
  const clips = [5, 100_000].map((end) => ({ recording: 'day1/a', start: 3, end }));
  const save = (more) => saveClips(project, { clips, look: { poses: false }, withPoses: true, ...more }, {});

  const saved = await save({});
  expect(saved).toMatchObject({
    directory: 'boutline/clips',
    files: ['day1/a_3-2.mp4', 'day1/a_3-2_pose_est_v5.h5'],
    problems: [expect.stringContaining('up to 18,000 frames')],
  });
  expect(Object.keys(unzipSync(await packClips(project, saved)))).toEqual(saved.files);
  expect((await save({ batch: '../x' })).directory).toBe('boutline/clips/__x');
  expect((await save({ batch: '../x' })).directory).toBe('boutline/clips/__x-2');
  expect((await openProject(folder)).recordings).toEqual(project.recordings);
});
