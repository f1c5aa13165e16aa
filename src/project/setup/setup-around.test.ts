import { join } from 'node:path';
import { expect, it } from 'vitest';
import { JABS_KEYPOINTS } from '../../formats/jabs/pose-skeleton.ts';
import { writeJabsPose } from '../../formats/jabs/pose-writer.ts';
import { randomPose } from '../../formats/pose-file.fixtures.ts';
import { nodeFolder } from '../../storage/node-folder.node.ts';
import { tempDirectory } from '../../storage/temp-directory.fixtures.ts';
import { updateSettings } from '../project.ts';
import { setupAround } from './setup-around.node.ts';

it("finds a pose file's own set-up in the project above it, and none for a stranger", async () => {
  const root = tempDirectory();
  const folder = nodeFolder(root);
  const bytes = await writeJabsPose(randomPose({ keypoints: [...JABS_KEYPOINTS], frames: 5 }));
  for (const name of ['a', 'b']) await folder.write(`day 1/${name}_pose_est_v5.h5`, bytes);
  const around = (name) => setupAround(join(root, 'day 1', `${name}_pose_est_v5.h5`));
  expect(await around('a')).toBeUndefined();

  const own = { fps: 60, cmPerPixel: 0.25, landmarks: [{ name: 'lixit', points: [[5, 5]], polygon: false }] };
  await updateSettings(folder, (settings) => ({ ...settings, fps: 25, recordings: [{ id: 'day 1/a', ...own }] }));
  expect([await around('a'), await around('b'), await around('c')]).toEqual([own, { fps: 25 }, undefined]);
});
