import { expect, test, vi } from 'vitest';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { readFacts, readOutline } from '../facts.ts';
import { writeLabels } from '../learning/project.fixtures.ts';
import { openProject } from '../project.ts';
import { describeRecording, readSource } from '../sources/sources.ts';
import { readResults } from './read.ts';
import { writeStudy } from './study.fixtures.ts';

test('the quick way through a project finds the same recordings and tracks, under swapped identities too', async () => {
  const folder = memoryFolder();
  await writeStudy(folder, { cages: 1, files: 1 });
  const project = await openProject(folder);
  const [files] = project.recordings;
  const { frames, animals } = (await readOutline(folder, files)).pose;
  expect((await readFacts(folder, files)).pose).toMatchObject({
    frames,
    animals,
    keypoints: expect.arrayContaining(['NOSE']),
  });

  const recording = await describeRecording(project, files.id);
  const read = async (tracksOnly) => (await readSource(project, recording, 'model', undefined, tracksOnly)).tracks;
  const before = await read(true);
  await writeLabels(folder, files.id, frames, { corrections: [{ start: 500, end: 900, order: [1, 0] }] });
  expect(await read(true)).toEqual(await read(false));
  expect(await read(true)).not.toEqual(before);
});

test('recordings keep their order, and the folder of predictions is not listed again for each', async () => {
  const listings = async (files) => {
    const folder = memoryFolder();
    await writeStudy(folder, { cages: 1, files });
    const project = await openProject(folder);
    const list = vi.spyOn(folder, 'list');
    const { recordings } = await readResults(project, {});
    expect(recordings.map(({ id }) => id)).toEqual(project.recordings.map(({ id }) => id));
    return list.mock.calls.length;
  };
  expect(await listings(5)).toBe(await listings(1));
});
