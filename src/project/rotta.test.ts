import { gzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { InputError } from '../core/errors.ts';
import { poseHash } from '../formats/jabs/hash.ts';
import { readJabsPredictions, writeOldJabsPredictions } from '../formats/jabs/predictions.ts';
import { encodeJson } from '../formats/json.ts';
import { hasSharedData } from '../shared-data.fixtures.ts';
import { listArchives, readArchive } from './behavior-labels.ts';
import { exportLabels } from './export-labels.ts';
import { withSource } from './files.ts';
import { block, editing, expectJabsCanRead, folderOf, FRAMES, micePose } from './jabs-project.fixtures.ts';
import { sharedProject, snapshot, touchedSince } from './jabs-project.fixtures.ts';
import { readLabels } from './labels/recovery.ts';
import { readJson, spansOf } from './labels/store.fixtures.ts';
import { readPredictions } from './predictions/read.ts';
import { openProject } from './project.ts';

const annotations = (id, labels) => ({ file: `${id}.mp4`, num_frames: FRAMES, labels });
const prediction = {
  predictedClass: Int8Array.from({ length: 2 * FRAMES }, (_, i) => i % 2),
  probabilities: new Float32Array(2 * FRAMES).fill(0.75),
};

const oldProject = (more = {}) =>
  folderOf({
    'a_pose_est_v5.h5': micePose(),
    'b_pose_est_v5.h5': micePose({ seed: 2 }),
    'rotta/project.json': {
      behaviors: ['Groom', 'Unused'],
      selected_behavior: 'Unused',
      window_sizes: [5, 12],
      window_size_pref: { Groom: 12 },
      optional_features: { social: { Groom: false } },
    },
    'rotta/annotations/a.json': annotations('a', { 0: { Groom: [block(10, 29)] } }),
    'rotta/annotations/b.json': annotations('b', { 1: { 'Rear (wall)': [block(0, 4, false)] } }),
    'rotta/archive/Dig_20210301_120000.json.gz': gzipSync(
      encodeJson({ 'a.mp4': { num_frames: FRAMES, Dig: { 1: [block(1, 2)] } } }),
    ),
    'rotta/predictions/Rear_wall/a.h5': writeOldJabsPredictions({ animals: 2, frames: FRAMES }, prediction, 4),
    ...more,
  });

/** Takes this many writes, and then no more. */
function failingAfter(folder, writes) {
  const write = (path, ...rest) =>
    writes-- > 0 ? folder.write(path, ...rest) : Promise.reject(new InputError(`${path}: the disk is read-only.`));
  return { ...folder, write };
}

async function expectCopied(folder) {
  await expectJabsCanRead(folder);
  expect(await readJson(folder, 'jabs/project.json')).toMatchObject({
    behavior: {
      Groom: { window_size: 12, social: false, cm_units: 1, static_objects: { corners: true, lixit: false } },
      'Rear (wall)': { window_size: 5, social: true },
      Unused: {},
    },
    selected_behavior: 'Unused',
    window_sizes: [5, 12],
  });
  expect(spansOf(await readLabels(folder, 'a'))).toEqual([[10, 30, true]]);
  expect(spansOf(await readLabels(folder, 'b'), 'Rear (wall)', '1')).toEqual([[0, 5, false]]);
  const { tracks } = await readArchive(folder, (await listArchives(folder))[0], []);
  expect(spansOf({ tracks: tracks.get('a') }, 'Dig', '1')).toEqual([[1, 3, true]]);
  const saved = await withSource(folder, 'jabs/predictions/a.h5', readJabsPredictions);
  expect(saved.behaviors.get('Rear_wall')).toMatchObject(prediction);
  expect(saved.poseHash).toBe(await withSource(folder, 'a_pose_est_v5.h5', poseHash));
}

describe('an old project', { timeout: 120_000 }, () => {
  it('is copied forward once, and rotta/ is left alone', async () => {
    const folder = await oldProject();
    const before = await snapshot(folder, 'rotta');
    expect((await openProject(folder)).notice).toMatch(/was copied from rotta\/ into jabs\//);
    await expectCopied(folder);
    await (await editing(folder)).edit('a', (labels) => ({ ...labels, tracks: new Map() }));
    const edited = await snapshot(folder);
    expect((await openProject(folder)).notice).toBeUndefined();
    expect(await snapshot(folder)).toEqual(edited);
    expect(await snapshot(folder, 'rotta')).toEqual(before);
  });

  it('is finished at the next opening, wherever the copy was cut short', async () => {
    for (let writes = 0; ; writes++) {
      const folder = await oldProject();
      const failure = await openProject(failingAfter(folder, writes), 'copy').catch((error) => error);
      if (!(failure instanceof Error)) return expect(writes).toBeGreaterThan(6);
      expect(failure.message).toMatch(/could not be copied.*read-only/);
      expect((await openProject(folder)).notice).toMatch(/left as it was\.$/);
      await expectCopied(folder);
    }
  });

  it('fills the empty jabs/ that a newer JABS made', async () => {
    const note = { start: 1, end: 2, tag: 'seen', color: 'red' };
    const folder = await oldProject({
      'jabs/project.json': { behavior: {}, version: '0.44.0', window_sizes: [5], metadata: { lab: 'B' } },
      'jabs/annotations/a.json': { ...annotations('a', {}), unfragmented_labels: {}, annotations: [note] },
    });
    expect((await openProject(folder)).jabs).toMatchObject({ version: '0.44.0', metadata: { lab: 'B' } });
    await expectCopied(folder);
    expect((await readJson(folder, 'jabs/annotations/a.json')).annotations).toEqual([note]);
  });

  it('never goes over labels or settings that jabs/ has, and says what it left', async () => {
    const folder = await oldProject({
      'jabs/project.json': { behavior: { Groom: { window_size: 3 } } },
      'jabs/annotations/a.json': annotations('a', { 0: { Groom: [block(12, 13, false)] } }),
      'rotta/annotations/c.json': Uint8Array.of(123),
    });
    const before = await snapshot(folder);
    const { notice, jabs } = await openProject(folder);
    expect(notice).toContain('jabs/annotations/a.json has labels of its own');
    expect(notice).toContain('rotta/annotations/c.json: it is not valid JSON');
    expect(jabs.behavior.Groom).toEqual({ window_size: 3 });
    expect(await touchedSince(before, folder, 'jabs/annotations')).toEqual(['jabs/annotations/b.json']);
  });

  it('shows its labels and predictions in a read-only folder', async () => {
    const project = await openProject(failingAfter(await oldProject(), 0));
    expect(project.notice).toMatch(/could not be copied.*read-only.*read from rotta\//);
    const [{ bouts }] = (await exportLabels(project)).labels.recordings;
    expect(bouts).toMatchObject([{ behavior: 'Groom', start: 10, end: 30 }]);
    expect([...(await readPredictions(project, 'a')).keys()]).toEqual(['Rear (wall)']);
    await expect(project.folder.write('boutline/x', Uint8Array.of(1))).rejects.toThrow('read-only');
  });

  it.skipIf(!hasSharedData)('that JABS 0.16.3 wrote comes over whole', async () => {
    const folder = await sharedProject('project-rotta');
    const old = await openProject(folder, 'read');
    const expected = await exportLabels(old, { source: 'all' });
    expect(await snapshot(folder, 'jabs')).toEqual(new Map());
    const project = await openProject(folder);
    expect(project.notice).toMatch(/left as it was\.$/);
    await expectJabsCanRead(folder);
    for (const id of ['group', 'single']) {
      const { labels } = await readJson(folder, `rotta/annotations/${id}.json`);
      expect((await readJson(folder, `jabs/annotations/${id}.json`)).unfragmented_labels).toEqual(labels);
    }
    expect(await exportLabels(project, { source: 'all' })).toEqual(expected);
    expect(project.jabs.defaults).toMatchObject({ social: false, cm_units: 0 });
    const { behaviors } = await withSource(folder, 'jabs/predictions/group.h5', readJabsPredictions);
    expect(behaviors.get('Locomotion').identityToTrack).toHaveLength(4 * 300);
    expect((await readArchive(folder, (await listArchives(folder))[0], [])).behavior.name).toBe('Scratch');
  });
});
