import { readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { newBehavior } from '../core/labels/behavior.ts';
import { diffLabels } from '../core/labels/changes.ts';
import { swapAnimals } from '../core/labels/corrections.ts';
import { column } from '../core/pose/pose.ts';
import { labelJsonSchema } from '../formats/boutline/label-json.ts';
import { writeDeepLabCutCsv } from '../formats/deeplabcut/csv-writer.ts';
import { randomPose, toBytes } from '../formats/pose-file.fixtures.ts';
import { hasSharedData, sharedPath } from '../shared-data.fixtures.ts';
import { memoryFolder } from '../storage/memory-folder.ts';
import { archiveBehavior, listArchives, renameEverywhere, restoreBehavior } from './behavior-labels.ts';
import { listBehaviors, newNameProblem, putBehavior } from './behaviors.ts';
import { exportLabels } from './export-labels.ts';
import { readFacts } from './facts.ts';
import { readLabels } from './labels/recovery.ts';
import { context, openPage, readJson, spansOf, writeJson } from './labels/store.fixtures.ts';
import { readPose } from './poses.ts';
import { openProject } from './project.ts';
import { skeletonOf } from './skeleton.ts';
import { mismatchesOf, timingOf } from './timing.ts';
import { addAudit, listAudits } from './review/audit-files.ts';

async function labeledProject() {
  const page = openPage();
  const { folder, store, label } = page;
  for (const id of ['a', 'sub/a']) {
    await folder.write(`${id}.csv`, writeDeepLabCutCsv(randomPose({ frames: 60, names: ['m1', 'm2'] })));
    await store.load(id);
    label(10, 20, true, { id, origin: 'accepted' });
    label(20, 30, false, { id });
  }
  await store.saved();
  await writeJson(folder, 'jabs/project.json', {
    behavior: { Groom: { window_size: 9 } },
    selected_behavior: 'Groom',
    future: 1,
  });
  let project = await openProject(folder);
  const reloadSettings = async () => void (project = await openProject(folder));
  const space = {
    ...page,
    contextOf: async (id) => ({ ...context, videoName: `${id.split('/').at(-1)}.mp4` }),
    listed: () => listBehaviors(project),
    reloadSettings,
  };
  return { ...page, space };
}

describe('opening', () => {
  it('lets a bad file fail alone, and passes over tables that are not poses', async () => {
    const { folder } = await labeledProject();
    await folder.write('cut.mp4', toBytes('not a video'));
    await folder.write('cut_pose_est_v5.h5', new Uint8Array());
    await folder.write('notes.csv', toBytes('mouse,weight\n1,20\n2,22\n'));
    await folder.write('._a.csv', toBytes('x'));
    await folder.write('boutline/settings.json', toBytes('{'));
    const project = await openProject(folder);
    expect(project.recordings.map(({ id }) => id)).toEqual(['a', 'cut', 'sub/a']);
    expect(project.problems).toEqual([expect.stringContaining('boutline/settings.json')]);
    const [good, bad] = await Promise.all(project.recordings.map((files) => readFacts(folder, files)));
    expect(good).toMatchObject({ pose: { frames: 60, animals: ['m1', 'm2'] } });
    expect(bad).toEqual({
      videoProblem: expect.stringMatching(/^cut\.mp4: /),
      poseProblem: expect.stringMatching(/^cut_pose_est_v5\.h5: .*empty/),
    });
  });

  it('does not answer from the cache once a file has changed', async () => {
    const { folder } = await labeledProject();
    await readFacts(folder, { id: 'a', pose: 'a.csv' });
    await folder.write('a.csv', writeDeepLabCutCsv(randomPose({ frames: 7 })));
    expect((await readFacts(folder, { id: 'a', pose: 'a.csv' })).pose.frames).toBe(7);
  });

  it("takes a skeleton's lines from the DeepLabCut project above the pose file", async () => {
    const folder = memoryFolder();
    await folder.write('videos/a.csv', writeDeepLabCutCsv(randomPose({ keypoints: ['nose', 'ear', 'tail'] })));
    await folder.write('config.yaml', toBytes('skeleton:\n- [tail, nose]\n'));
    const file = await readPose(folder, { id: 'videos/a', pose: 'videos/a.csv' });
    expect(await skeletonOf(folder, 'videos/a.csv', file)).toEqual([[2, 0]]);
  });

  it('shows both figures when video and pose disagree, and aligns nothing by itself', () => {
    const facts = {
      video: { frames: 1000, fps: 58.83, width: 640, height: 480 },
      pose: { frames: 1200, extent: { right: 1270, bottom: 950 } },
    };
    expect(mismatchesOf(facts).map(({ message }) => message)).toEqual([
      'The video has 1,000 frames, and the pose file has 1,200.',
      'The video is 640 × 480 pixels, and the poses reach 1,270 × 950.',
    ]);
    expect(timingOf('a', facts, { recordings: [] }, 25)).toEqual({
      frames: 1200,
      fps: 58.83,
      fpsAssumed: false,
      offset: 0,
    });
  });

  it.skipIf(!hasSharedData)('keeps to the stored links of untracked instances', async () => {
    const folder = memoryFolder();
    await folder.write('mice.slp', readFileSync(sharedPath('data/video/two-mice/mice.slp')));
    const files = { id: 'mice', pose: 'mice.slp' };
    const first = await readPose(folder, files);
    const stored = await readJson(folder, 'boutline/identities/mice.links.json');
    await writeJson(folder, 'boutline/identities/mice.links.json', {
      ...stored,
      links: stored.links.map((animal) => (animal < 0 ? -1 : 1 - animal)),
    });
    const second = await readPose(folder, files);
    const trunk = ({ pose }, animal) => column(pose, pose.animals[animal], 10, 0).subarray(1, 200);
    expect(trunk(second, 1)).toEqual(trunk(first, 0));
    expect(trunk(first, 1)).not.toEqual(trunk(first, 0));
  });
});

describe('behaviors', () => {
  it('keep their labels and settings when renamed', async () => {
    const { folder, space } = await labeledProject();
    await renameEverywhere(space, 'Groom', { ...space.listed()[0], name: 'Self groom' });
    expect(space.listed()).toMatchObject([{ name: 'Self groom', key: '1' }]);
    expect(await readJson(folder, 'jabs/project.json')).toMatchObject({
      behavior: { 'Self groom': { window_size: 9 } },
      selected_behavior: 'Self groom',
      future: 1,
    });
    for (const id of ['a', 'sub/a']) {
      const labels = await readLabels(folder, id);
      expect([...labels.tracks.keys()]).toEqual(['Self groom']);
      expect(spansOf(labels, 'Self groom')).toEqual([
        [10, 20, true],
        [20, 30, false],
      ]);
    }
  });

  it('keep their audits when renamed', async () => {
    const { folder, space } = await labeledProject();
    const answer = { bouts: [{ start: 2, end: 4 }], state: 'done', by: 'Rater A', at: '' } as const;
    const stretches = [{ recording: 'a', subject: '0' as const, start: 0, end: 9, corrections: [], answer }];
    for (const behavior of ['Groom', 'Rear'])
      await addAudit(folder, { behavior, seconds: 1, seed: 1, created: '', stretches });
    await renameEverywhere(space, 'Groom', { ...space.listed()[0], name: 'Self groom' });
    expect((await listAudits(folder)).audits).toMatchObject([
      { behavior: 'Self groom', stretches },
      { behavior: 'Rear', stretches },
    ]);
  });

  it("come back whole from an archive, which is also written in JABS's layout", async () => {
    const { folder, space } = await labeledProject();
    const before = await readLabels(folder, 'sub/a');
    const name = await archiveBehavior(space, space.listed()[0]);
    expect(space.listed()).toEqual([]);
    expect((await readLabels(folder, 'sub/a')).tracks.size).toBe(0);
    const theirs = JSON.parse(new TextDecoder().decode(gunzipSync(await folder.read(`jabs/archive/${name}.json.gz`))));
    expect(theirs['a.mp4'].unfragmented_labels.Groom[0][0]).toEqual({ start: 10, end: 19, present: true });

    expect(await listArchives(folder)).toEqual([name]);
    await restoreBehavior(space, name);
    expect(diffLabels(await readLabels(folder, 'sub/a'), before)).toEqual([]);
    expect((await readJson(folder, 'jabs/project.json')).behavior.Groom).toMatchObject({ window_size: 9 });
  });

  it('are listed when only a label file has them', () => {
    const lists = { settings: { behaviors: [] }, jabs: { behavior: { Groom: {} } } };
    expect(listBehaviors(lists, [{ name: 'Chase', subject: 'pair' }])).toMatchObject([
      { name: 'Groom' },
      { name: 'Chase', subject: 'pair', key: '2' },
    ]);
  });

  it.each(['', '???', 'Rear (wall)', 'rear wall'])('cannot be called %j beside "Rear (wall)"', (name) => {
    expect(newNameProblem(name, [newBehavior('Rear (wall)', [])])).toBeDefined();
  });
});

describe('label JSON', () => {
  it('has every kind of label, with exclusive ends, under the corrected identities', async () => {
    const { folder, store, label } = await labeledProject();
    await putBehavior(folder, { ...newBehavior('Jump', []), kind: 'point' }, { listed: [] });
    label(3, 5, true, { behavior: 'Jump' });
    label(0, 2, true, { behavior: 'Chase', subject: '1>0' });
    store.edit('a', 'swap', (labels) => ({ ...labels, corrections: swapAnimals([], 0, 1, { start: 15, end: 60 }) }));
    await store.saved();
    const { labels, warnings } = await exportLabels(await openProject(folder), { fps: 10 });
    expect(warnings).toEqual([]);
    expect(
      labelJsonSchema
        .parse(labels)
        .behaviors.map(({ name }) => name)
        .sort(),
    ).toEqual(['Chase', 'Groom', 'Jump']);
    expect(labels.recordings[0]).toMatchObject({
      name: 'a',
      fps: 10,
      frames: 60,
      bouts: [
        { behavior: 'Chase', subject: 1, target: 0, start: 0, end: 2 },
        { behavior: 'Jump', start: 3, end: 4 },
        { behavior: 'Jump', start: 4, end: 5 },
        {
          subject: 0,
          start: 10,
          end: 15,
          startSeconds: 1,
          endSeconds: 1.5,
          present: true,
          source: 'manual',
          review: 'accepted',
        },
        { subject: 1, start: 15, end: 20, present: true },
        { subject: 1, start: 20, end: 30, present: false },
      ],
    });
  });

  it('says when it assumes a rate or leaves labels out', async () => {
    const { folder } = await labeledProject();
    await folder.remove('sub/a.csv');
    expect((await exportLabels(await openProject(folder))).warnings).toEqual([
      expect.stringContaining('30 fps was assumed'),
      expect.stringContaining('sub/a'),
    ]);
  });

  it('matches its published schema', () => {
    const path = new URL('../../docs/label-json.schema.json', import.meta.url);
    const schema = z.toJSONSchema(labelJsonSchema, { io: 'input' });
    if (process.env.BOUTLINE_UPDATE_DOCS) writeFileSync(path, `${JSON.stringify(schema, null, 2)}\n`);
    expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual(schema);
  });
});
