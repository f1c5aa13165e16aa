import { describe, expect, it } from 'vitest';
import { newBehavior } from '../../core/labels/behavior.ts';
import { diffLabels } from '../../core/labels/changes.ts';
import { putBehavior } from '../behaviors.ts';
import { block, editing, expectJabsCanRead, folderOf, micePose, snapshot } from '../jabs-project.fixtures.ts';
import { labelDisk } from '../labels/label-disk.ts';
import { readLabels } from '../labels/recovery.ts';
import { readJson, spansOf } from '../labels/store.fixtures.ts';
import { openProject } from '../project.ts';
import { applyMerge, emptyRecord, revertMerge, withCopyLimit } from './apply.ts';
import { describeAdditions, describeConflicts, describeLeftOut } from './describe.ts';
import { planMerge } from './plan.ts';

const note = { start: 3, end: 6, tag: 'check', color: 'tomato' };

// Made once, since an HDF5 file holds the time at which it was written.
const POSES = [0, 1, 2, 3, 4].map((seed) => micePose({ seed }));

/** Labels `[id, behavior, subject, start, end, present]` in a project of pose files made from these seeds. */
async function project(seeds, behaviors, labels) {
  const poses = Object.entries(seeds).map(([id, seed]) => [`${id}_pose_est_v5.h5`, POSES[seed]]);
  const space = await editing(await folderOf(Object.fromEntries(poses)));
  await space.describePoses();
  for (const [name, { jabsSettings, ...more }] of Object.entries(behaviors)) {
    await putBehavior(space.folder, { ...newBehavior(name, space.listed()), ...more }, { listed: [], jabsSettings });
    await space.reload();
  }
  for (const label of labels) await space.label(...label);
  return space;
}

async function pair() {
  const ours = await project({ b: 2, c: 3 }, { Groom: {}, Dig: {} }, [['b', 'Groom', '0', 0, 10]]);
  const theirs = await project(
    { a: 1, b: 2, c: 4 },
    {
      Groom: {},
      Rear: { jabsSettings: { window_size: 8 } },
      Chase: { subject: 'pair' },
      Jump: { kind: 'point' },
      Dig: { kind: 'point' },
    },
    [
      ['a', 'Rear', '0', 15, 30],
      ['b', 'Groom', '0', 5, 15, false],
      ['b', 'Chase', '1>0', 1, 4],
      ['b', 'Jump', '1', 7, 8],
      ['b', 'Dig', '1', 9, 10],
      ['c', 'Groom', '0', 0, 10],
    ],
  );
  await theirs.edit('b', (labels) => ({ ...labels, notes: [note] }));
  return { to: ours.folder, from: theirs.folder };
}

const plan = async (to, from) => planMerge(await openProject(to, 'read'), await openProject(from, 'read'));

async function merge(to, from, strategy = 'destination-wins') {
  const [space, record] = [await editing(to, from), emptyRecord()];
  await applyMerge(space, await plan(to, from), { strategy, what: 'Merged', record });
  return { space, record };
}

describe('merging', { timeout: 120_000 }, () => {
  it('plans by name and pose file, and changes neither project', async () => {
    const { to, from } = await pair();
    const before = [await snapshot(to), await snapshot(from)];
    const planned = await plan(to, from);
    expect(describeAdditions(planned)).toEqual([
      'Rear: new behavior',
      'Chase: new behavior',
      'Jump: new behavior',
      'a: new recording, a_pose_est_v5.h5 to copy, 15 labeled frames',
      'b: 9 labeled frames, 1 note',
    ]);
    expect(describeConflicts(planned)).toEqual([
      { where: 'b, animal 0, frames 5–9', destination: 'Groom', source: 'Not Groom', isOpen: true },
    ]);
    expect(describeLeftOut(planned.leftOut)).toEqual([
      expect.stringMatching(/“Dig”.*state.*point event/),
      expect.stringMatching(/“c”: the two pose files differ/),
    ]);
    expect(describeLeftOut(withCopyLimit(planned, 100).leftOut)[2]).toMatch(/“a”: copy a_pose_est_v5.h5 into/);
    expect([await snapshot(to), await snapshot(from)]).toEqual(before);
  });

  it('brings every kind of label over, into the history, and adds nothing the second time', async () => {
    const { to, from } = await pair();
    const before = await snapshot(from);
    const { space } = await merge(to, from, 'not-behavior-wins');
    const b = await readLabels(to, 'b');
    expect(spansOf(b)).toEqual([
      [0, 5, true],
      [5, 15, false],
    ]);
    expect([spansOf(b, 'Chase', '1>0'), spansOf(b, 'Jump', '1'), spansOf(b, 'Dig', '1')]).toEqual([
      [[1, 4, true]],
      [[7, 8, true]],
      [],
    ]);
    expect(b.notes).toEqual([note]);
    expect(Object.keys((await readJson(to, 'jabs/annotations/b.json')).labels)).toEqual(['0']);
    expect(spansOf(await readLabels(to, 'a'), 'Rear')).toEqual([[15, 30, true]]);
    expect((await readLabels(to, 'c')).tracks.size).toBe(0);
    expect((await openProject(to)).jabs.behavior.Rear.window_size).toBe(8);
    expect(new Set(space.listed().map(({ key }) => key)).size).toBe(5);
    expect((await labelDisk(to).history('b')).entries.at(-1).what).toBe('Merged');
    await expectJabsCanRead(to);
    expect(await snapshot(from)).toEqual(before);
    expect(await plan(to, from)).toMatchObject({ behaviors: [], recordings: [] });
  });

  it('is taken back, and can then be made again', async () => {
    const { to, from } = await pair();
    const before = await readLabels(to, 'b');
    const { space, record } = await merge(to, from, 'not-behavior-wins');
    await revertMerge(space, record, 'Undid');
    expect(diffLabels(await readLabels(to, 'b'), before)).toEqual([]);
    expect(space.listed().map(({ name }) => name)).toEqual(['Groom', 'Dig']);
    expect((await openProject(to)).recordings.map(({ id }) => id)).toEqual(['b', 'c']);
    await merge(to, from);
    expect((await openProject(to)).recordings.map(({ id }) => id)).toEqual(['a', 'b', 'c']);
    expect(spansOf(await readLabels(to, 'a'), 'Rear')).toEqual([[15, 30, true]]);
  });

  it('reads an old source without copying it forward, and leaves out only what is damaged', async () => {
    const { folder: to } = await project({ a: 1, b: 2 }, {}, []);
    const from = await folderOf({
      'a_pose_est_v5.h5': POSES[1],
      'b_pose_est_v5.h5': POSES[2],
      'rotta/annotations/a.json': { file: 'a.avi', num_frames: 60, labels: { 0: { Groom: [block(1, 2)] } } },
      'jabs/annotations/b.json': Uint8Array.of(123),
    });
    const before = await snapshot(from);
    expect(describeLeftOut((await plan(to, from)).leftOut)).toEqual([
      expect.stringMatching(/in the source.*valid JSON/),
    ]);
    await merge(to, from);
    expect(spansOf(await readLabels(to, 'a'))).toEqual([[1, 3, true]]);
    expect(await snapshot(from)).toEqual(before);
  });
});
