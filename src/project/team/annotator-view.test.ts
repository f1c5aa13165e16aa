import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { swapAnimals } from '../../core/labels/corrections.ts';
import { newBehavior } from '../../core/labels/behavior.ts';
import { viewOf } from '../../storage/folder-view.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { putBehavior } from '../behaviors.ts';
import { listFiles } from '../files.ts';
import { readLabels } from '../labels/recovery.ts';
import { rescueArchive } from '../labels/rescue.ts';
import { openPage, spansOf, writeJson } from '../labels/store.fixtures.ts';
import { tagsOf } from '../learning/tags.ts';
import { paths } from '../paths.ts';
import { openProject, updateSettings } from '../project.ts';
import { annotatorView, blinded, SHARED_FILES } from './annotator-view.ts';
import { addAnnotator, annotatorDirectory, annotatorFolder } from './annotators.ts';
import { markDone, updateTeam } from './team-files.ts';

const swap = (start, end) => (labels) => ({
  ...labels,
  corrections: swapAnimals(labels.corrections, 0, 1, { start, end }),
});

/** A project with a label and an identity swap of its own. */
async function sharedFolder() {
  const { folder, store, label } = openPage(memoryFolder());
  await store.load('a');
  label(0, 5, true);
  store.edit('a', 'Swap', swap(50, 55));
  await store.saved();
  return folder;
}

function sessionOf(shared, name, blind = true) {
  const written = new Set();
  const watched = {
    ...shared,
    write: (path, ...rest) => (written.add(path), shared.write(path, ...rest)),
    remove: (path) => (written.add(path), shared.remove(path)),
  };
  return { ...openPage(viewOf(watched, annotatorView({ name, blind })), { who: name }), written };
}

test.each([true, false])('two annotators never write the same file (blind: %s)', async (blind) => {
  const shared = await sharedFolder();
  const before = await readLabels(shared, 'a');
  const names = ['Rater A', 'rater a', '../../jabs', '__proto__'];
  for (const [i, name] of names.entries()) {
    const { folder, store, label, written } = sessionOf(shared, name, blind);
    await addAnnotator(folder, name);
    expect(await store.load('a')).toMatchObject({ tracks: new Map(), corrections: before.corrections });
    label(10 + i, 20, true);
    label(1, 2, true, { subject: 'scene', behavior: 'Light' });
    store.edit('a', 'Swap', swap(30, 31 + i));
    await store.saved();
    await markDone(folder, name, { recording: 'a' }, true);
    for (const path of [paths.facts('a'), paths.links('a'), 'boutline/cache/other']) await writeJson(folder, path, {});
    await folder.write(paths.annotations('a'), new Uint8Array([1]));
    await store.refresh('a');

    await expect(updateSettings(folder, (settings) => ({ ...settings, fps: 1 }))).rejects.toThrow(SHARED_FILES);
    await expect(putBehavior(folder, newBehavior('New', []), { listed: [] })).rejects.toThrow(SHARED_FILES);
    await expect(updateTeam(folder, (team) => team)).rejects.toThrow(SHARED_FILES);
    await expect(markDone(folder, 'Someone else', { recording: 'a' }, true)).rejects.toThrow(SHARED_FILES);
    for (const path of [paths.predictions('a'), 'boutline/models/index.json', 'boutline/reviews/a.json', 'a.mp4']) {
      await expect(writeJson(folder, path, {})).rejects.toThrow(SHARED_FILES);
      await expect(folder.remove(path)).rejects.toThrow(SHARED_FILES);
    }

    const own = `${annotatorDirectory(name)}/`;
    expect([...written].filter((path) => !path.startsWith(own))).toEqual([]);
    expect([...new Set([...written].map((path) => path.slice(own.length).split('/')[0]))].sort()).toEqual([
      'annotations',
      'annotator.json',
      'cache',
      'damaged',
      'history',
      'identities',
      'labels',
      'progress.json',
    ]);
    expect((await readLabels(folder, 'a')).corrections).toHaveLength(2);
  }
  expect(new Set(names.map((name) => annotatorDirectory(name).toLowerCase())).size).toBe(names.length);
  expect(await readLabels(shared, 'a')).toEqual(before);
  for (const [i, name] of names.entries()) {
    const labels = await readLabels(annotatorFolder(shared, name), 'a');
    expect([spansOf(labels), labels.corrections]).toEqual([[[10 + i, 20, true]], before.corrections]);
  }
});

test('blind mode shows no file with predictions or with labels of others, and no tag', async () => {
  const shared = await sharedFolder();
  await addAnnotator(shared, 'Rater B');
  const secrets = [
    paths.predictions('a'),
    'boutline/predictions/a.h5',
    'boutline/models/index.json',
    'boutline/reviews/a.json',
    'boutline/archive/Groom.json',
    `${annotatorDirectory('Rater B')}/annotations/a.json`,
  ];
  for (const path of [...secrets, 'a.mp4']) await writeJson(shared, path, {});
  await writeJson(shared, paths.jabsProject, { video_files: { 'a.mp4': { metadata: { sex: 'F' } } } });
  await updateSettings(shared, (settings) => ({
    ...settings,
    behaviors: [{ ...newBehavior('Still', []), rule: 'a rule' }],
    recordings: [{ id: 'a', fps: 25, tags: [{ name: 'genotype', value: 'KO' }] }],
  }));
  const [blind, sighted] = [true, false].map((isBlind) => sessionOf(shared, 'Rater A', isBlind).folder);
  for (const path of secrets) {
    expect([
      await blind.read(path),
      await blind.stat(path),
      await listFiles(blind, path.replace(/\/[^/]+$/, '')),
    ]).toEqual([null, null, []]);
    await expect(blind.open(path)).rejects.toThrow(path);
    expect(await sighted.read(path)).not.toBeNull();
  }
  const project = await openProject(blind);
  expect(tagsOf(project, project.recordings[0]).size).toBe(2);
  expect(tagsOf(blinded(project), project.recordings[0]).size).toBe(0);
  expect(blinded(project).settings).toMatchObject({ behaviors: [{ rule: undefined }], recordings: [{ fps: 25 }] });
});

test('an old project’s labels are not copied forward as an annotator’s', async () => {
  const shared = memoryFolder();
  await writeJson(shared, 'rotta/project.json', { behaviors: ['Groom'] });
  const { folder, written } = sessionOf(shared, 'Rater A', false);
  expect((await openProject(folder, 'copy')).notice).toBeUndefined();
  expect(written.size).toBe(0);
});

test('rescued edits unpack into the annotator’s own files', async () => {
  const { store, label } = sessionOf(await sharedFolder(), 'Rater A');
  await store.load('a');
  label(10, 20, true);
  const own = annotatorDirectory('Rater A');
  expect(Object.keys(unzipSync(rescueArchive(store.unsaved, 'Rater A')))).toEqual([
    'README.txt',
    `${own}/identities/a.swaps.json`,
    `${own}/annotations/a.json`,
  ]);
});
