import { describe, expect, it } from 'vitest';
import { runsOfTrack, trackOfRuns } from '../../core/bouts/filter.ts';
import { runsIn } from '../../core/bouts/runs.fixtures.ts';
import { toTracks, trackOf } from '../../core/labels/labels.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { simulatedProject, writeLabels } from '../learning/project.fixtures.ts';
import { paths } from '../paths.ts';
import { predictionBytes } from '../postprocess/predictions.fixtures.ts';
import { openProject, updateSettings } from '../project.ts';
import { forOnePass } from './one-pass.ts';
import { describeRecording, eachRecording, findSource, readSource } from './sources.ts';

const FRAMES = 12;
const behavior = 'Locomotion';

async function project(corrections = []) {
  const folder = memoryFolder();
  await simulatedProject(folder, { frames: FRAMES, labeled: 0 });
  const track = trackOfRuns(runsIn('.00.......11'));
  await writeLabels(folder, 'cage-0', FRAMES, { tracks: toTracks([{ behavior, subject: '0', track }]), corrections });
  await folder.write(
    paths.predictions('cage-0'),
    await predictionBytes({ [behavior]: ['011011000100', '000000000000'] }),
  );
  const filter = { unit: 'frames', interpolate: 0, stitch: 2, minBout: 2 } as const;
  await updateSettings(folder, (settings) => ({ ...settings, behaviors: [{ ...settings.behaviors[0], filter }] }));
  return openProject(folder);
}

const read = async (opened, source, behaviors?) =>
  readSource(opened, await describeRecording(opened, 'cage-0'), source, behaviors);
const runsOf = ({ tracks }, subject) => runsOfTrack(trackOf(tracks, behavior, subject), FRAMES);

describe('sources of tracks', () => {
  it.each([
    ['manual', '.00.......11'],
    ['model', '011011000100'],
    ['filtered', '011111000000'],
    ['reviewed', '000111000011'],
  ])('%s', async (source, expected) => {
    expect(runsOf(await read(await project(), source), '0')).toEqual(runsIn(expected));
  });

  it('follow swapped identities, give confidence, and keep to the behaviors asked for', async () => {
    const opened = await project([{ start: 6, end: FRAMES, order: [1, 0] }]);
    const predicted = await read(opened, 'model');
    expect(runsOf(predicted, '1')).toEqual(runsIn('000000000100'));
    expect(runsOf(await read(opened, 'manual'), '1')).toEqual(runsIn('..........11'));
    expect(predicted.confidence?.(behavior, '0', { start: 1, end: 3 })).toBe(0.75);
    expect((await read(opened, 'reviewed', ['Other'])).tracks.size).toBe(0);
  });

  it('let a bad recording fail alone, and name the sources that there are', async () => {
    const opened = await project();
    await opened.folder.write(paths.predictions('cage-0'), new Uint8Array(9));
    const [ids, problems] = [[], []];
    for await (const { recording } of eachRecording(opened, { source: 'model' }, {}, (text) => problems.push(text)))
      ids.push(recording.id);
    expect({ ids, problems }).toEqual({ ids: ['cage-1'], problems: [expect.stringContaining('cage-0.h5')] });
    await expect(findSource(opened, 'oracle')).rejects.toThrow(/no source “oracle”.*manual, model/);
  });
});

it('one pass looks once for what is missing, and sees what it writes', async () => {
  const folder = memoryFolder();
  await folder.write('jabs/annotations/day 1/a.json', Uint8Array.of(1));
  const asked: string[] = [];
  const pass = forOnePass({ ...folder, read: (path) => (asked.push(path), folder.read(path)) });
  const absent = ['boutline/models/index.json', 'boutline/identities/a.links.json', 'boutline/labels/a.json'];
  for (const path of [...absent, ...absent]) expect(await pass.read(path)).toBeNull();
  expect(asked).toEqual([absent[0]]);
  expect(await pass.read('jabs/annotations/day 1/a.json')).toEqual(Uint8Array.of(1));
  for (const path of absent) {
    await pass.write(path, Uint8Array.of(2));
    expect(await pass.read(path)).toEqual(Uint8Array.of(2));
  }
});
