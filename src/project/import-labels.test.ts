import { expect, it } from 'vitest';
import { memorySource } from '../core/bytes.ts';
import { swapAnimals } from '../core/labels/corrections.ts';
import { shiftLabels } from '../core/labels/retime.ts';
import { writeDeepLabCutCsv } from '../formats/deeplabcut/csv-writer.ts';
import { readLabelFile } from '../formats/label-file.ts';
import { randomPose, toBytes } from '../formats/pose-file.fixtures.ts';
import { exportLabels } from './export-labels.ts';
import { planImport } from './import-labels.ts';
import { readLabels } from './labels/recovery.ts';
import { openPage, spansOf } from './labels/store.fixtures.ts';
import { applyMerge, emptyRecord } from './merge/apply.ts';
import { openWorkspace } from './merge/workspace.ts';
import { openProject } from './project.ts';

async function twoMice() {
  const page = openPage();
  await page.folder.write('a.csv', writeDeepLabCutCsv(randomPose({ frames: 60, names: ['m1', 'm2'] })));
  await page.store.load('a');
  return page;
}

async function importInto(folder, name, content, fps) {
  const files = new Map([[name, await readLabelFile(memorySource(name, toBytes(content)))]]);
  const plan = await planImport(await openProject(folder), files, fps);
  await applyMerge(await openWorkspace(folder, '', undefined), plan, {
    strategy: 'destination-wins',
    what: 'Import',
    record: emptyRecord(),
  });
  return plan;
}

it('puts labels at 10 Hz on the nearest frames, and leaves blanks and skipped rows unlabeled', async () => {
  const { folder } = await twoMice();
  const table = 'Scored by eye\n\nTime (s);Groom;speed\n0;0;1,5\n0,1;1;2\n0,2;1;2\n0,3;;2\n0,4;0;2\n1,0;0;2\n1,1;1;3\n';
  const plan = await importInto(folder, 'A_labels.csv', table, 25);
  expect(spansOf(await readLabels(folder, 'a'))).toEqual([
    [0, 3, false],
    [3, 8, true],
    [10, 13, false],
    [25, 28, false],
    [28, 30, true],
  ]);
  expect(plan.remarks.join(' ')).toMatch(/“speed” is passed over.*25 fps.*cover 30 frames, and the recording has 60/);
});

it('keeps one frame of a bout that is shorter than a frame', async () => {
  const { folder } = await twoMice();
  await importInto(folder, 'a.csv', 'time,Groom\n1,0\n1.01,1\n1.02,0\n1.03,0\n', 10);
  expect(spansOf(await readLabels(folder, 'a'))).toEqual([[10, 11, true]]);
});

it('reads label JSON back without loss, across identity swaps', async () => {
  const [from, to] = [await twoMice(), await twoMice()];
  from.label(10, 20, true, { origin: 'accepted' });
  from.label(20, 30, false, { subject: '1' });
  from.label(0, 9, true, { behavior: '=1+1', subject: '1>0' });
  from.label(0, 9, true, { behavior: '__proto__', subject: 'scene' });
  from.store.edit('a', 'note', (labels) => ({
    ...labels,
    notes: [{ start: 16, end: 18, tag: 't', color: '#fff', animal: 1 }],
  }));
  to.store.edit('a', 'swap', (labels) => ({ ...labels, corrections: swapAnimals([], 0, 1, { start: 15, end: 25 }) }));
  await Promise.all([from.store.saved(), to.store.saved()]);
  const exported = async ({ folder }) => (await exportLabels(await openProject(folder))).labels;
  await importInto(to.folder, 'labels.json', JSON.stringify(await exported(from)));
  expect(await exported(to)).toEqual(await exported(from));
});

it('reports a disagreement as a conflict, and keeps the label that is there', async () => {
  const { folder, label, store } = await twoMice();
  label(0, 5, false);
  await store.saved();
  const plan = await importInto(folder, 'a.csv', 'time,Groom\n0,1\n0.5,1\n', 10);
  expect(plan.recordings[0].conflicts).toMatchObject([{ start: 0, end: 5 }]);
  expect(spansOf(await readLabels(folder, 'a'))).toEqual([
    [0, 5, false],
    [5, 10, true],
  ]);
});

it.each([
  ['b.csv', 'time,Groom\n0,1\n1,0\n', /b\.csv: no recording .* “b”/],
  ['a.csv', 'time,Groom\n0,1\n0:01,0\n', /a\.csv: line 3 .*“0:01”/],
  ['a.csv', 'frame,Groom\n0,1\n1,0\n', /a\.csv: it starts with “frame, Groom”/],
  ['a.json', '{"labels": {}}', /a\.json: .*not label JSON/],
  ['a.csv', '', /a\.csv: .*empty/],
])('refuses %s holding %j', async (name, content, message) => {
  await expect(importInto((await twoMice()).folder, name, content)).rejects.toThrow(message);
});

it('shifts labels, dropping what leaves the recording', async () => {
  const { label, store } = await twoMice();
  label(0, 5, true);
  label(8, 20, false);
  expect(spansOf(shiftLabels(store.get('a'), -10, 60))).toEqual([[0, 10, false]]);
});
