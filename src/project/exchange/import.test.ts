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

async function importInto(folder, name, content, fps, options) {
  const files = new Map([[name, await readLabelFile(memorySource(name, toBytes(content)))]]);
  const plan = await planImport(await openProject(folder), files, { fps, ...options });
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

const bouts = async (folder) =>
  (await exportLabels(await openProject(folder))).labels.recordings[0].bouts.map(({ subject, start, end, present }) => [
    subject,
    start,
    end,
    present,
  ]);

it("finds a BORIS observation's recording by its video, and its subjects by name", async () => {
  const { folder } = await twoMice();
  const rows = ['M2,Groom,STATE,10.5,11.0', 'm1,Groom,STATE,9.0,10.2', 'm1,Groom,STATE,15.9,16.004'];
  const header = 'Observation id,Source,Media duration (s),FPS,Subject,Behavior,Behavior type,Start (s),Stop (s)';
  const table = [header, ...rows.map((row) => `day 1,player #1:C:/v/z.mp4;C:/v/a_reencode.mp4,10;6,10;10,${row}`)].join(
    '\n',
  );
  const plan = await importInto(folder, 'export.csv', table);
  expect(await bouts(folder)).toEqual([
    [0, 0, 2, true],
    [1, 5, 10, true],
    [0, 59, 60, true],
  ]);
  expect(plan.leftOut).toMatchObject([{ kind: 'recording', name: 'z' }]);
});

it('says which animal it takes a name for, takes a correction, and fills gaps when told', async () => {
  const table = 'subject,behavior,start_frame,end_frame\nresident,Groom,10,20\n';
  const guessed = await importInto((await twoMice()).folder, 'a.csv', table);
  expect(guessed.remarks.join(' ')).toMatch(/“resident” is taken to be animal 0/);
  const { folder } = await twoMice();
  await importInto(folder, 'a.csv', table, 30, { gaps: 'absent', animals: new Map([['resident', 1]]) });
  expect(await bouts(folder)).toEqual([
    [1, 0, 10, false],
    [1, 10, 20, true],
    [1, 20, 60, false],
  ]);
});

it('keeps frames as they are where a file rounds the rate', async () => {
  const { folder } = await twoMice();
  await importInto(folder, 'a.csv', 'behavior,start_frame,end_frame,fps\nGroom,55,59,30.25\n', 29.97);
  expect(await bouts(folder)).toEqual([[0, 55, 59, true]]);
});

it.each([
  ['b.csv', 'time,Groom\n0,1\n1,0\n', /b\.csv: no recording .* “b”/],
  ['a.csv', 'time,Groom\n0,1\n1x,0\n', /a\.csv: line 3 .*“1x”/],
  ['a.csv', 'mouse,sex\nm1,f\n', /a\.csv: it is a table that starts with “mouse, sex”/],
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
