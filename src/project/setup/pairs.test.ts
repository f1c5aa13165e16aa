import { describe, expect, it } from 'vitest';
import { toTracks } from '../../core/labels/labels.ts';
import { pointAt } from '../../core/pose/pose.ts';
import { animalSubject } from '../../core/tracks/subject.ts';
import { writeDeepLabCutCsv } from '../../formats/deeplabcut/csv-writer.ts';
import { randomPose, toBytes } from '../../formats/pose-file.fixtures.ts';
import { writeSlp } from '../../formats/sleap/slp.fixtures.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { listFiles } from '../files.ts';
import { writeLabels } from '../learning/project.fixtures.ts';
import { openProject, updateSettings } from '../project.ts';
import { loadRecording } from '../recording.ts';
import { applyChange, inverseOf } from './change.ts';
import { strayLabels } from './labeled.ts';
import { planPair, planReconnect } from './pairs.ts';
import { unusedPoses } from './pose-choices.ts';

const csv = writeDeepLabCutCsv(randomPose());
const tracks = toTracks([
  { behavior: 'Rear', subject: animalSubject(0), track: [{ start: 1, end: 3, present: true }] },
]);

async function projectOf(files, labeled = []) {
  const folder = memoryFolder();
  for (const file of files) await folder.write(...(Array.isArray(file) ? file : [file, csv]));
  for (const id of labeled) await writeLabels(folder, id, 5, { tracks });
  return openProject(folder);
}

const pairs = ({ recordings }) =>
  recordings.map(({ id, video, pose, poseVideo }) => [id, video ?? '-', pose ?? '-', poseVideo ?? []].flat().join(' '));

async function saved({ folder }, change) {
  await updateSettings(folder, (settings) => applyChange(settings, change));
  return openProject(folder);
}

/** Also checks that no file but the settings is touched, and that the change can be taken back. */
async function carriedOut(project, planning) {
  const { folder } = project;
  const contents = async () =>
    Promise.all((await listFiles(folder, '')).filter((path) => !path.endsWith('settings.json')).map(folder.read));
  const before = await contents();
  const { change, notes } = await planning;
  const undone = await saved(await saved(project, change), inverseOf(project.settings, change));
  expect(pairs(undone)).toEqual(pairs(project));
  const after = await saved(project, change);
  expect(await contents()).toEqual(before);
  expect(await strayLabels(after)).toEqual([]);
  return { ...after, notes: notes.join(' ') };
}

const pair = (project, video, pose, poseVideo = undefined) =>
  carriedOut(project, planPair(project, { video, choice: pose && { pose, poseVideo } }));

it('pairs the files of a messy folder', async () => {
  const project = await projectOf([
    'day 1/Souris-e\u0301.MP4',
    'day 1/._Souris-e\u0301.MP4',
    'day 1/souris-éDLC_resnet50_aOct1shuffle1_100.CSV',
    'day 1/souris-éDLC_resnet50_aOct1shuffle1_100_filtered.csv',
    'day 2/a.AVI',
    'day 2/a.mp4',
    'day 2/a.avi.csv',
    ['animals.csv', toBytes('video,sex\na,f\n')],
  ]);
  expect(pairs(project)).toEqual([
    'day 1/Souris-e\u0301 day 1/Souris-e\u0301.MP4 day 1/souris-éDLC_resnet50_aOct1shuffle1_100_filtered.csv',
    'day 2/a day 2/a.mp4 -',
    'day 2/a.AVI day 2/a.AVI day 2/a.avi.csv',
  ]);
  expect(unusedPoses(project)).toEqual([{ pose: 'day 1/souris-éDLC_resnet50_aOct1shuffle1_100.CSV' }]);
});

describe('a corrected pair', () => {
  it("has the video's id, and the tags that the poses had", async () => {
    const tags = [{ name: 'sex', value: 'f' }];
    const project = await saved(await projectOf(['v.mp4', 'p.csv']), { recordings: [{ id: 'p', tags }] });
    const after = await pair(project, 'v.mp4', 'p.csv');
    expect(pairs(after)).toEqual(['v v.mp4 p.csv']);
    expect(after.settings.recordings.find(({ id }) => id === 'v').tags).toEqual(tags);
  });

  it('keeps the id of labeled poses, also when the video is taken away again', async () => {
    const after = await pair(await projectOf(['v.mp4', 'v.csv', 'p.csv'], ['p']), 'v.mp4', 'p.csv');
    expect(pairs(after)).toEqual(['p v.mp4 p.csv', 'v - v.csv']);
    expect((await loadRecording(after, 'p')).tracks).toEqual(tracks);
    expect(pairs(await saved(after, { recordings: [{ id: 'p', video: null }] }))).toEqual([
      'p - p.csv',
      'v v.mp4 v.csv',
    ]);
  });

  it('hides neither set of labels when both sides have some', async () => {
    const after = await pair(await projectOf(['v.mp4', 'p.csv'], ['p', 'v']), 'v.mp4', 'p.csv');
    expect(pairs(after)).toEqual(['p - p.csv', 'v v.mp4 p.csv']);
    expect(after.notes).toMatch(/p has labels of its own/);
  });

  it('takes the poses from another video, and warns of labels made on other poses', async () => {
    const first = await pair(await projectOf(['a.mp4', 'a.csv', 'b.mp4', 'b.csv'], ['a']), 'a.mp4', 'b.csv');
    expect(pairs(first)).toEqual(['a a.mp4 b.csv', 'b b.mp4 -']);
    expect(first.notes).toMatch(/b.mp4 has no pose file now. The labels of a keep their frames/);
    const second = await pair(first, 'b.mp4', 'a.csv');
    expect(pairs(second)).toEqual(['a a.mp4 b.csv', 'b b.mp4 a.csv']);
    expect(pairs(await pair(second, 'a.mp4', null))).toEqual(['a a.mp4 -', 'b b.mp4 a.csv']);
  });

  it('keeps the links of the pose file that it had', async () => {
    const slp = (frames) => writeSlp(frames.map((frame) => ({ frame, x: 1 })));
    const project = await projectOf(['a.mp4', ['a.slp', await slp([0, 1])], ['other.slp', await slp([0, 1, 2])]]);
    await loadRecording(project, 'a');
    const links = await project.folder.read('boutline/identities/a.links.json');
    await loadRecording(await pair(project, 'a.mp4', 'other.slp'), 'a');
    expect([links.length > 0, await project.folder.read('boutline/identities/a.links.json')]).toEqual([true, links]);
  });
});

describe('a SLEAP file with several videos', async () => {
  const videos = ['C:\\lab\\a.mp4', 'C:\\lab\\b.mp4', 'C:\\lab\\c.mp4'];
  const instances = videos.map((_, video) => ({ video, frame: 0, x: 10 + video, track: 0 }));
  const slp = ['labels.v001.slp', await writeSlp(instances, { videos, tracks: ['m'] })];
  async function noseOf(project, id) {
    const { pose } = await loadRecording(project, id);
    return pointAt(pose, pose.animals[0], 0, 0)[0];
  }

  it('gives each video its poses', async () => {
    const project = await projectOf([slp, 'videos/a.MP4', 'videos/b.mp4']);
    expect(pairs(project)).toEqual([
      'c - labels.v001.slp c.mp4',
      'videos/a videos/a.MP4 labels.v001.slp a.mp4',
      'videos/b videos/b.mp4 labels.v001.slp b.mp4',
    ]);
    expect(await Promise.all(['videos/a', 'videos/b', 'c'].map((id) => noseOf(project, id)))).toEqual([10, 11, 12]);
  });

  it('is paired with a renamed video by choosing one of them', async () => {
    const project = await projectOf([slp, 'a.mp4', 'renamed.mp4']);
    await expect(pair(project, 'renamed.mp4', slp[0])).rejects.toThrow(/Choose one of its videos: a.mp4, b.mp4, c.mp4/);
    const after = await pair(project, 'renamed.mp4', slp[0], 'c.mp4');
    expect(after.recordings.map(({ id }) => id)).toEqual(['a', 'b', 'renamed']);
    expect([await noseOf(after, 'a'), await noseOf(after, 'renamed')]).toEqual([10, 12]);
  });
});

it('finds labels whose files were moved, and gives them their files again', async () => {
  const project = await projectOf(['moved/a.mp4', 'moved/a.csv', 'b.csv'], ['a', 'b']);
  expect(await strayLabels(project)).toEqual(['a']);
  await expect(planReconnect(project, { labels: 'a', recording: 'b' })).rejects.toThrow(/b has labels of its own/);
  const after = await carriedOut(project, planReconnect(project, { labels: 'a', recording: 'moved/a' }));
  expect(pairs(after)).toEqual(['a moved/a.mp4 moved/a.csv', 'b - b.csv']);
  expect((await loadRecording(after, 'a')).tracks).toEqual(tracks);
});
