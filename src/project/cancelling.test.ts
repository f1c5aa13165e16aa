import { describe, expect, test } from 'vitest';
import { newBehavior } from '../core/labels/behavior.ts';
import { listTracks, toTracks } from '../core/labels/labels.ts';
import { memoryFolder } from '../storage/memory-folder.ts';
import { renameAnnotator } from './agreement/rename-annotator.ts';
import { archiveBehavior, listArchives, renameEverywhere, restoreBehavior } from './behavior-labels.ts';
import { listBehaviors, putBehavior } from './behaviors.ts';
import { applyImport } from './exchange/apply.ts';
import { changeAside } from './exchange/aside.ts';
import { labeledIds, readLabels } from './labels/recovery.ts';
import { context, openPage } from './labels/store.fixtures.ts';
import { applyMerge, emptyRecord, revertMerge } from './merge/apply.ts';
import { openProject, readSettings } from './project.ts';
import { applyConsensus } from './team/adopt.ts';
import { addAnnotator, annotatorFolder, listAnnotators } from './team/annotators.ts';

const IDS = ['a', 'b', 'c'];
const GROOM = { ...newBehavior('Groom', []), key: 'g' };
const REAR = newBehavior('Rear', [GROOM]);
const span = (start, end) => [{ start, end, present: true }];

async function labeledProject() {
  const folder = memoryFolder();
  const { store, disk, label } = openPage(folder);
  let listed = [];
  const reloadSettings = async () => void (listed = listBehaviors(await readSettings(folder)));
  await putBehavior(folder, GROOM, { listed });
  await reloadSettings();
  await addAnnotator(folder, 'Rater A');
  const rater = openPage(annotatorFolder(folder, 'Rater A'));
  for (const id of IDS) {
    await folder.write(`${id}.mp4`, new Uint8Array(1));
    await Promise.all([store.load(id), rater.store.load(id)]);
    label(0, 5, true, { id, origin: 'accepted' });
    label(5, 9, false, { id });
    rater.label(1, 4, true, { id });
  }
  await Promise.all([store.saved(), rater.store.saved()]);
  return {
    ...{ folder, store, disk, reloadSettings, listed: () => listed, contextOf: async () => context },
    describePoses: async () => undefined,
    reload: () => reloadSettings().then(async () => (await openProject(folder)).recordings),
    copy: (path) => folder.write(path, new Uint8Array(1)),
    aside: async (request) => changeAside(await openProject(folder), request),
  };
}

/** All that a user could notice, as it is on disk. */
async function stateOf({ folder }) {
  const annotators = await listAnnotators(folder);
  const labels = new Map();
  for (const [i, set] of [folder, ...annotators.map((name) => annotatorFolder(folder, name))].entries())
    for (const id of await labeledIds(set))
      for (const { behavior, subject, track } of listTracks((await readLabels(set, id)).tracks))
        labels.set(`${i} ${id} ${behavior} ${subject}`, track);
  const project = await openProject(folder);
  const recordings = project.recordings.map(({ id }) => id);
  return { annotators, labels, recordings, behaviors: listBehaviors(project), archives: await listArchives(folder) };
}

function mergePlan(annotator?) {
  const tracks = toTracks([
    { behavior: 'Groom', subject: '0', track: span(3, 12) },
    { behavior: 'Rear', subject: '0', track: span(30, 35) },
  ]);
  const planned = (id, more = {}) => ({
    files: { id, video: `${id}.mp4` },
    copies: [],
    labels: { tracks, notes: [], corrections: [] },
    ...more,
  });
  const added = ['d', 'e'].map((id) => planned(id, { isNew: true, copies: [{ path: `${id}.mp4`, size: 1 }] }));
  const others = annotator ? IDS.map((id) => planned(id, { annotator })) : added;
  return { behaviors: [{ behavior: REAR }], recordings: [...IDS.map((id) => planned(id)), ...others], predictions: [] };
}

const merging = () => ({ strategy: 'source-wins', what: 'Merged', record: { ...emptyRecord(), asides: [] } });

/** Each does what has to come first, and returns the change. */
const CHANGES = {
  'renaming a behavior': (space) => (job) => renameEverywhere(space, 'Groom', { ...GROOM, name: 'Wash' }, job),
  archiving: (space) => (job) => archiveBehavior(space, GROOM, job),
  async restoring(space) {
    const archive = await archiveBehavior(space, GROOM);
    return (job) => restoreBehavior(space, archive, job);
  },
  merging: (space) => (job) => applyMerge(space, mergePlan(), merging(), job),
  async 'undoing a merge'(space) {
    const options = merging();
    await applyMerge(space, mergePlan(), options);
    return (job) => revertMerge(space, options.record, 'Undid', job);
  },
  importing: (space) => (job) => applyImport(space, mergePlan('Rater A'), merging(), job),
  'saving a consensus': (space) => (job) => {
    const agreed = [{ behavior: 'Groom', subject: '0', track: span(30, 40), undecided: [] }];
    const recordings = IDS.map((id) => ({ id, agreed, effects: [{ added: 10, replaced: 0 }] }));
    return applyConsensus(space.store, { what: 'Consensus', recordings, behaviors: [GROOM], keep: false }, [], job);
  },
  'renaming an annotator': (space) => (job) => renameAnnotator(space, { from: 'Rater A', to: 'Rater B' }, job),
};

describe('cancelled at any step, a change to many recordings leaves all of them as they were', () => {
  test.each(Object.entries(CHANGES))('%s', async (_, prepare) => {
    const space = await labeledProject();
    const change = await prepare(space);
    const before = await stateOf(space);
    let cancelled = 0;
    for (; ; cancelled++) {
      const controller = new AbortController();
      let steps = 0;
      const progress = () => steps++ === cancelled && controller.abort();
      const error = await change({ signal: controller.signal, progress }).then(
        () => undefined,
        (thrown) => thrown,
      );
      if (!error) break;
      expect(error).toBe(controller.signal.reason);
      expect(await stateOf(space)).toEqual(before);
    }
    // The last cancel came too late, and the whole change was made, whatever the earlier tries had left.
    expect(cancelled).toBeGreaterThanOrEqual(2);
    const untried = await labeledProject();
    await (
      await prepare(untried)
    )({});
    const [after, expected] = await Promise.all([space, untried].map(stateOf));
    expect(after).not.toEqual(before);
    expect({ ...after, archives: after.archives.length }).toEqual({ ...expected, archives: expected.archives.length });
  });
});
