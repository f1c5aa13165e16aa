import { unzipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { diffLabels, revertChanges } from '../../core/labels/changes.ts';
import { swapAnimals } from '../../core/labels/corrections.ts';
import { stateAfter } from '../../core/labels/history.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { listFiles } from '../files.ts';
import { labelDisk } from './label-disk.ts';
import { LabelStore } from './label-store.ts';
import { readLabels } from './recovery.ts';
import { rescueArchive } from './rescue.ts';
import { context, openPage, readJson, spansOf, writeJson } from './store.fixtures.ts';

const FILE = 'jabs/annotations/a.json';
const block = (start, end, present = true) => ({ start, end, present });

async function loadedPage(folder = memoryFolder(), options = {}) {
  const page = openPage(folder, options);
  await page.store.load('a');
  return page;
}

describe('saving', () => {
  it("writes the first label of a recording in JABS's form, with gaps left out of what JABS counts", async () => {
    const { folder, store, label } = await loadedPage();
    expect(await listFiles(folder, '')).toEqual([]);
    label(10, 30, true);
    expect(store.status.state).toBe('saving');
    await store.saved();
    expect(await readJson(folder, FILE)).toMatchObject({
      version: 1,
      file: 'a.mp4',
      num_frames: 60,
      unfragmented_labels: { 0: { Groom: [block(10, 29)] } },
      labels: { 0: { Groom: [block(10, 19), block(25, 29)] } },
    });
  });

  it('keeps edits in the draft while it rests, and then saves them together', async () => {
    const rests = [];
    const rest = (ms) => new Promise((end) => rests.push({ ms, end }));
    const { folder, store, drafts, label } = await loadedPage(undefined, { rest });
    label(0, 5, true);
    label(10, 15, true);
    await expect.poll(() => rests.length).toBe(1);
    expect([rests[0].ms, store.status.state, drafts.get('a').edits.length]).toEqual([0, 'saving', 2]);
    expect(await listFiles(folder, '')).toEqual([]);
    rests[0].end();
    await store.idle();
    expect([rests.length, store.status.state, drafts.size]).toEqual([1, 'saved', 0]);
    expect(spansOf(await readLabels(folder, 'a'))).toHaveLength(2);
  });

  it('changes nothing but the edit, and carries unknown keys at every depth', async () => {
    const folder = memoryFolder();
    const marked = {
      0: { Groom: [{ ...block(0, 4), by: 'other tool' }], Rear: [block(9, 12), block(5, 10, false)] },
      unknown: { kept: 1 },
    };
    const notes = [{ start: 1, end: 2, tag: 'x', color: 'red', extra: true }, { broken: true }];
    const before = {
      version: 1,
      file: 'a.avi',
      num_frames: 60,
      labels: marked,
      unfragmented_labels: marked,
      annotations: notes,
      labeler: 'them',
      future: { a: [1] },
    };
    await writeJson(folder, FILE, before);
    const { store, label } = await loadedPage(folder);
    label(40, 50, false);
    await store.saved();
    const edited = { ...marked, 0: { ...marked[0], Groom: [...marked[0].Groom, block(40, 49, false)] } };
    expect(await readJson(folder, FILE)).toEqual({ ...before, labels: edited, unfragmented_labels: edited });
  });

  it('keeps pairs, the scene, point events and origins out of the file that JABS rewrites', async () => {
    const { folder, store, label } = await loadedPage();
    label(0, 5, true, { origin: 'accepted' });
    label(0, 5, true, { subject: '0>1', behavior: 'Chase' });
    label(0, 5, true, { subject: 'scene', behavior: 'Light' });
    label(7, 8, true, { behavior: 'Jump' });
    await store.saved();
    expect((await readJson(folder, FILE)).unfragmented_labels).toEqual({ 0: { Groom: [block(0, 4)] } });
    expect(diffLabels(await readLabels(folder, 'a'), store.get('a'))).toEqual([]);

    await writeJson(folder, FILE, {
      file: 'a.mp4',
      num_frames: 60,
      labels: { 0: { Groom: [block(0, 1), block(2, 4, false)] } },
    });
    expect((await readLabels(folder, 'a')).tracks.get('Groom').get('0')).toEqual([
      { start: 0, end: 2, present: true, origin: 'accepted' },
      { start: 2, end: 5, present: false },
    ]);
  });

  it.each(['__proto__', 'constructor', '../x', '<img src=x>'])(
    'stores a behavior called %s as text',
    async (behavior) => {
      const { folder, store, label } = await loadedPage();
      label(1, 3, true, { behavior });
      label(5, 6, true, { behavior });
      await store.saved();
      expect(spansOf(await readLabels(folder, 'a'), behavior)).toEqual([
        [1, 3, true],
        [5, 6, true],
      ]);
      expect(Object.keys((await readJson(folder, FILE)).labels[0])).toEqual([behavior]);
    },
  );

  it("stores labels under the pose file's identities across a swap", async () => {
    const { folder, store, label } = await loadedPage();
    store.edit('a', 'swap', (labels) => ({ ...labels, corrections: swapAnimals([], 0, 1, { start: 40, end: 60 }) }));
    label(35, 45, true);
    await store.saved();
    expect((await readJson(folder, FILE)).labels).toEqual({
      0: { Groom: [block(35, 39)] },
      1: { Groom: [block(40, 44)] },
    });
  });

  it('refuses a file from a newer release, and leaves it alone', async () => {
    const folder = memoryFolder();
    await writeJson(folder, 'boutline/labels/a.json', { formatVersion: 2 });
    await expect(openPage(folder).store.load('a')).rejects.toThrow(/boutline\/labels\/a.json.*newer/);
    expect(await listFiles(folder, '')).toEqual(['boutline/labels/a.json']);
  });
});

describe('two writers', () => {
  async function twoPages() {
    const mine = await loadedPage(memoryFolder(), { who: 'me' });
    return { mine, theirs: await loadedPage(mine.folder, { who: 'them' }), folder: mine.folder };
  }

  it('merges edits to different frames, even when they are saved at the same moment', async () => {
    const { mine, theirs, folder } = await twoPages();
    mine.label(0, 5, true);
    theirs.label(10, 15, false);
    await Promise.all([mine.store.saved(), theirs.store.saved()]);
    await Promise.all([mine.store.refresh('a'), theirs.store.refresh('a')]);
    for (const labels of [mine.store.get('a'), theirs.store.get('a'), await readLabels(folder, 'a')]) {
      expect(spansOf(labels)).toEqual([
        [0, 5, true],
        [10, 15, false],
      ]);
    }
  });

  it.each([
    [
      'mine',
      [
        [0, 10, true],
        [10, 15, false],
      ],
    ],
    [
      'theirs',
      [
        [0, 5, true],
        [5, 15, false],
      ],
    ],
  ])('writes nothing on a conflict until the user keeps %s', async (side, expected) => {
    const { mine, theirs, folder } = await twoPages();
    theirs.label(5, 15, false);
    await theirs.store.saved();
    mine.label(0, 10, true);
    await expect(mine.store.saved()).rejects.toThrow(/conflict/);
    expect(mine.store.status.report.conflicts).toMatchObject([{ start: 5, end: 10 }]);
    expect(spansOf(await readLabels(folder, 'a'))).toEqual([[5, 15, false]]);

    mine.store.resolve('a', side);
    await mine.store.saved();
    expect(spansOf(await readLabels(folder, 'a'))).toEqual(expected);
    expect(spansOf(mine.store.get('a'))).toEqual(expected);
    const history = await mine.disk.history('a');
    expect(history.entries.map(({ who }) => who)).toEqual(['them', 'me']);
    expect(spansOf(stateAfter(history, 1))).toEqual([[5, 15, false]]);
  });

  it('undoes only what nobody has relabeled since', async () => {
    const { mine, theirs } = await twoPages();
    const edit = mine.label(0, 10, true);
    await mine.store.saved();
    await theirs.store.refresh('a');
    theirs.label(5, 10, false);
    await theirs.store.saved();
    await mine.store.refresh('a');
    mine.store.edit('a', 'undo', (labels) => revertChanges(labels, edit.changes));
    expect(spansOf(mine.store.get('a'))).toEqual([[5, 10, false]]);
  });

  it("records another tool's change, so that the state before it can be restored", async () => {
    const { folder, store, disk, label } = await loadedPage();
    label(0, 5, true);
    await store.saved();
    await folder.remove(FILE);
    await store.refresh('a');
    expect(spansOf(store.get('a'))).toEqual([]);
    const history = await disk.history('a');
    expect(history.entries.at(-1).what).toBe('Changed outside Boutline');
    expect(spansOf(stateAfter(history, 1))).toEqual([[0, 5, true]]);
  });
});

describe('a damaged file', () => {
  it.each([
    ['cut off', '{"labels": {"0": {"Gro'],
    ['emptied', ''],
    ['holding a bad label', '{"labels": {"0": {"Groom": [{"start": 9}]}}}'],
  ])('%s is kept aside and restored with its other keys', async (_, content) => {
    const folder = memoryFolder();
    await writeJson(folder, FILE, {
      file: 'a.avi',
      num_frames: 60,
      labels: { 0: { Groom: [block(0, 4)] } },
      future: 7,
    });
    const first = await loadedPage(folder);
    first.label(10, 15, false);
    await first.store.saved();
    const whole = await readJson(folder, FILE);
    const damage = new TextEncoder().encode(content);
    await folder.write(FILE, damage);

    const warnings = [];
    expect(spansOf(await readLabels(folder, 'a', (warning) => warnings.push(warning)))).toHaveLength(2);
    expect(warnings[0]).toContain(FILE);
    expect(await folder.read(FILE)).toEqual(damage);

    const { notices } = await loadedPage(folder);
    expect(await readJson(folder, FILE)).toEqual(whole);
    const [copy] = await listFiles(folder, 'boutline/damaged');
    expect(await folder.read(copy)).toEqual(damage);
    expect(notices).toEqual([expect.stringMatching(/annotations\/a\.json.*restored from the history/)]);
  });

  it('with no history stays as it is until the next edit', async () => {
    const folder = memoryFolder();
    const damage = new TextEncoder().encode('{"labels');
    await folder.write(FILE, damage);
    await expect(readLabels(folder, 'a')).rejects.toThrow(/annotations\/a\.json.*not valid JSON/);
    const { store, label, notices } = await loadedPage(folder);
    expect(notices[0]).toMatch(/no history/);
    expect(await folder.read(FILE)).toEqual(damage);
    label(0, 5, true);
    await store.saved();
    expect(spansOf(await readLabels(folder, 'a'))).toEqual([[0, 5, true]]);
    expect(await folder.read((await listFiles(folder, 'boutline/damaged'))[0])).toEqual(damage);
  });
});

describe('a fault at every step of a save', () => {
  /** Fails the folder's call number `at` and all later ones; with `late`, that call first takes effect. */
  function failing(folder, at, late) {
    const state = { calls: 0, armed: false };
    const guard =
      (method) =>
      async (...args) => {
        if (!state.armed || state.calls++ < at) return folder[method](...args);
        if (late && state.calls === at + 1) await folder[method](...args);
        throw new InputError('the disk is full.');
      };
    return { state, folder: { ...folder, read: guard('read'), write: guard('write'), stat: guard('stat') } };
  }

  async function interruptedSave(at, late) {
    const disk = memoryFolder();
    const { folder, state } = failing(disk, at, late);
    const page = await loadedPage(folder);
    page.label(0, 5, true);
    await page.store.saved();
    state.armed = true;
    page.store.edit('a', 'swap', (labels) => ({
      ...labels,
      corrections: swapAnimals([], 0, 1, { start: 50, end: 60 }),
    }));
    page.label(30, 35, true, { origin: 'accepted' });
    page.label(30, 32, false);
    page.label(1, 2, true, { subject: '1>0' });
    await page.store.idle();
    return { ...page, disk, state, wanted: page.store.get('a') };
  }

  async function expectWhole(disk, wanted, drafts) {
    expect(diffLabels(await readLabels(disk, 'a'), wanted)).toEqual([]);
    expect(drafts.size).toBe(0);
    const { entries } = await openPage(disk).disk.history('a');
    expect(entries.map(({ what }) => what)).toEqual(['Groom 0', 'swap', 'Groom 30', 'Groom 30', 'Groom 1']);
  }

  it('is reported, and neither a retry nor a reload loses or doubles an edit', async () => {
    const steps = (await interruptedSave(Infinity, false)).state.calls;
    expect(steps).toBeGreaterThanOrEqual(8);
    for (let at = 0; at < steps; at++) {
      for (const late of [false, true]) {
        const retried = await interruptedSave(at, late);
        expect(retried.store.status).toMatchObject({ state: 'failed', edits: 4, message: 'the disk is full.' });
        expect(spansOf(await readLabels(retried.disk, 'a'))[0]).toEqual([0, 5, true]);
        retried.state.armed = false;
        retried.store.retry();
        await retried.store.idle();
        expect(retried.store.status.state).toBe('saved');
        await expectWhole(retried.disk, retried.wanted, retried.drafts);

        const crashed = await interruptedSave(at, late);
        const next = openPage(crashed.disk, { drafts: crashed.drafts });
        await next.store.adopt(crashed.drafts.get('a'));
        await next.store.saved();
        await expectWhole(crashed.disk, crashed.wanted, crashed.drafts);
      }
    }
  });

  it('saves recovered edits without waiting for the draft store', async () => {
    const { disk, drafts, wanted } = await interruptedSave(0, false);
    const stalled = { put: () => new Promise(() => {}), remove: async () => {} };
    const options = { disk: labelDisk(disk), drafts: stalled, contextOf: async () => context, who: () => '' };
    const store = new LabelStore(options);
    void store.adopt(drafts.get('a'));
    await expect.poll(async () => diffLabels(await readLabels(disk, 'a'), wanted)).toEqual([]);
  });

  it('leaves a download that puts the labels back', async () => {
    const { drafts, wanted } = await interruptedSave(0, false);
    const unpacked = memoryFolder();
    for (const [path, bytes] of Object.entries(unzipSync(rescueArchive([...drafts.values()]))))
      await unpacked.write(path, bytes);
    expect(diffLabels(await readLabels(unpacked, 'a'), wanted)).toEqual([]);
  });
});
