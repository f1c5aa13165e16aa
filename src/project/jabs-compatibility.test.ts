import { gunzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { OBJECTS } from '../core/features/jabs/poses.fixtures.ts';
import { excludedBy, newBehavior } from '../core/labels/behavior.ts';
import { isExcludedFromTraining, withExclusion } from '../formats/jabs/project.ts';
import { sharedSource } from '../formats/pose-file.fixtures.ts';
import { hasSharedData } from '../shared-data.fixtures.ts';
import { archiveBehavior, listArchives, renameEverywhere, restoreBehavior } from './behavior-labels.ts';
import { listBehaviors, putBehavior } from './behaviors.ts';
import { readFacts } from './facts.ts';
import { block, editing, expectJabsCanRead, folderOf, micePose } from './jabs-project.fixtures.ts';
import { sharedProject, snapshot, touchedSince } from './jabs-project.fixtures.ts';
import { labelDisk } from './labels/label-disk.ts';
import { readLabels } from './labels/recovery.ts';
import { readJson, spansOf } from './labels/store.fixtures.ts';
import { readPredictions } from './predictions/read.ts';
import { findRecording, jabsVideoKey, openProject, updateJabsProject } from './project.ts';
import { saveContext } from './timing.ts';

async function open(folder) {
  const space = await editing(folder);
  const project = await openProject(folder);
  return {
    ...space,
    disk: labelDisk(folder),
    reloadSettings: space.reload,
    async contextOf(id) {
      const files = findRecording(project, id);
      return saveContext(files, await readFacts(folder, files), space.listed());
    },
    async add(name) {
      await space.reload();
      await space.describePoses();
      await putBehavior(folder, newBehavior(name, space.listed()), { listed: space.listed() });
      await space.reload();
      return (await readJson(folder, 'jabs/project.json')).behavior[name];
    },
  };
}

describe('a project that we start', { timeout: 120_000 }, () => {
  it('has all that JABS needs', async () => {
    const folder = await folderOf({
      'a_pose_est_v5.h5': micePose({ names: ['tag-1', 'tag-2'], staticObjects: OBJECTS }),
      'b_pose_est_v5.h5': micePose({ staticObjects: OBJECTS.slice(0, 2) }),
    });
    const space = await open(folder);
    expect(await space.add('Groom')).toMatchObject({
      cm_units: 1,
      social: true,
      segmentation: false,
      static_objects: { corners: true, lixit: true, food_hopper: false },
    });
    await space.label('a', 'Groom', '0', 10, 30);
    await space.label('b', 'Groom', '0', 21, 23);
    await expectJabsCanRead(folder);
    const [a, b] = [
      await readJson(folder, 'jabs/annotations/a.json'),
      await readJson(folder, 'jabs/annotations/b.json'),
    ];
    expect(a.labels).toEqual({ 0: { Groom: [block(10, 19), block(25, 29)] } });
    expect(a.external_identities).toEqual({ 0: 'tag-1', 1: 'tag-2' });
    expect([b.labels, b.external_identities]).toEqual([{ 0: {} }, undefined]);
  });

  it('narrows its defaults for a pose file that comes later, and is not stopped by a damaged one', async () => {
    const folder = await folderOf({ 'a_pose_est_v5.h5': micePose(), 'bad_pose_est_v5.h5': Uint8Array.of(1, 2) });
    const space = await open(folder);
    await space.add('Groom');
    await folder.write('b_pose_est_v5.h5', await micePose({ cmPerPixel: 0, staticObjects: OBJECTS }));
    expect(await space.add('Rear')).toMatchObject({ cm_units: 0, static_objects: { corners: true, lixit: false } });
    expect((await readJson(folder, 'jabs/project.json')).behavior.Groom.cm_units).toBe(1);
  });

  it('excludes one of two videos of the same name from training', () => {
    const [one, other] = ['day1/cage', 'day2/cage'].map((id) => jabsVideoKey({ id, video: `${id}.mp4` }));
    const jabs = withExclusion({ video_files: { [one]: { identities: 2, metadata: { sex: 'f' } } } }, one, true);
    expect(jabs.video_files).toEqual({ [one]: { identities: 2, metadata: { sex: 'f', exclude_from_training: true } } });
    expect(isExcludedFromTraining(jabs, other)).toBe(false);
  });
});

describe('a multi-class project', { timeout: 120_000 }, () => {
  async function multiclass() {
    const jabs = { settings: { classifier_mode: 'multiclass' } };
    const space = await open(await folderOf({ 'a_pose_est_v5.h5': micePose(), 'jabs/project.json': jabs }));
    for (const name of ['Groom', 'Rear']) await space.add(name);
    const named = (name) => space.listed().find((behavior) => behavior.name === name);
    const mark = (name, start, end) =>
      space.label('a', name, '1', start, end, true, excludedBy(named(name), space.listed()));
    const bouts = async (name) => spansOf(await readLabels(space.folder, 'a'), name, '1').filter(([, , is]) => is);
    return { space, named, mark, bouts };
  }

  it('gives a frame one class, with "None" for the background and off the list', async () => {
    const { space, named, mark, bouts } = await multiclass();
    await mark('None', 0, 30);
    await mark('Groom', 10, 40);
    await mark('Rear', 35, 50);
    expect(await Promise.all(['None', 'Groom', 'Rear'].map(bouts))).toEqual([
      [[0, 10, true]],
      [[10, 35, true]],
      [[35, 50, true]],
    ]);
    await putBehavior(space.folder, { ...named('None'), color: '#123456' }, { listed: space.listed() });
    expect(Object.keys((await openProject(space.folder)).jabs.behavior)).toEqual(['Groom', 'Rear']);
    await expect(renameEverywhere(space, 'None', { ...named('None'), name: 'Rest' })).rejects.toThrow('background');
    await expectJabsCanRead(space.folder);

    await updateJabsProject(space.folder, (jabs) => ({ ...jabs, settings: { classifier_mode: 'binary' } }));
    expect(listBehaviors(await openProject(space.folder)).map(({ group }) => group)).toEqual([undefined, undefined]);
  });

  it('restores an archive only into frames that no other class has taken', async () => {
    const { space, named, mark, bouts } = await multiclass();
    await mark('Groom', 10, 40);
    const archive = await archiveBehavior(space, named('Groom'));
    await mark('Rear', 30, 50);
    await restoreBehavior(space, archive);
    expect(await bouts('Groom')).toEqual([[10, 30, true]]);
  });
});

describe.skipIf(!hasSharedData)('a project that JABS wrote', { timeout: 120_000 }, () => {
  it('opens whole, and an edit changes nothing but the edit', async () => {
    const folder = await sharedProject('project');
    const [before, expected] = [await snapshot(folder), await readJson(folder, 'jabs/annotations/cage_a.json')];
    const space = await open(folder);
    expect(space.listed().map(({ name }) => name)).toEqual(['Locomotion', 'Rear (wall)']);
    expect((await space.store.load('cage_a')).notes).toMatchObject([
      { tag: 'hidden', animal: 0, end: 113 },
      { tag: 'lights_on' },
    ]);
    expect((await readPredictions(await openProject(folder), 'cage_b')).get('Locomotion').size).toBe(3);
    const touched = async () => (await touchedSince(before, folder)).filter((path) => !path.startsWith('boutline/'));
    expect(await touched()).toEqual([]);

    await space.label('cage_a', 'Locomotion', '0', 200, 210);
    for (const key of ['labels', 'unfragmented_labels']) expected[key][0].Locomotion.push(block(200, 209));
    expect(await readJson(folder, 'jabs/annotations/cage_a.json')).toEqual(expected);
    expect(await touched()).toEqual(['jabs/annotations/cage_a.json']);
  });

  it('gives a new behavior the defaults that JABS worked out, and keeps the rest of its settings', async () => {
    const folder = await sharedProject('project');
    const before = await readJson(folder, 'jabs/project.json');
    await updateJabsProject(folder, (jabs) => ({ ...jabs, defaults: undefined }));
    await (await open(folder)).add('Dig');
    expect(await readJson(folder, 'jabs/project.json')).toEqual({
      ...before,
      behavior: { ...before.behavior, Dig: before.defaults },
      video_files: expect.anything(),
    });
    await expectJabsCanRead(folder);
  });

  it("restores JABS's archive, and archives it again in the same layout", async () => {
    const folder = await sharedProject('project');
    const unpack = async (name) =>
      JSON.parse(new TextDecoder().decode(gunzipSync(await folder.read(`jabs/archive/${name}.json.gz`))));
    const space = await open(folder);
    const [theirs] = await listArchives(folder);
    await space.describePoses();
    const behavior = await restoreBehavior(space, theirs);
    await expectJabsCanRead(folder);
    const labeled = Object.entries(await unpack(theirs)).filter(
      ([, { labels }]) => Object.keys(labels.Scratch ?? {}).length,
    );
    expect(labeled).not.toEqual([]);
    expect(await unpack(await archiveBehavior(space, behavior))).toEqual(Object.fromEntries(labeled));
  });

  it.each([
    [2, { social: false, cm_units: 0 }],
    [3, { social: true, static_objects: { corners: false } }],
    [6, { segmentation: true, cm_units: 1 }],
    [7, { segmentation: false, static_objects: { lixit: true } }],
  ])('gets defaults true to a pose file of version %i', async (version, expected) => {
    const name = `sample_pose_est_v${version}.h5`;
    const folder = await folderOf({ [name]: sharedSource(`jabs/poses/${name}`).read(0, Infinity) });
    expect(await (await open(folder)).add('Groom')).toMatchObject(expected);
    await expectJabsCanRead(folder);
  });
});
