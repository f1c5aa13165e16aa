import { expect, it } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { swapAnimals } from '../../core/labels/corrections.ts';
import { shiftLabels } from '../../core/labels/retime.ts';
import { writeDeepLabCutCsv } from '../../formats/deeplabcut/csv-writer.ts';
import { writeJabsPredictions } from '../../formats/jabs/predictions.ts';
import { LABEL_FORMAT_NAMES } from '../../formats/labels/formats.ts';
import { randomPose, toBytes } from '../../formats/pose-file.fixtures.ts';
import { exportLabels } from '../export-labels.ts';
import { readLabels } from '../labels/recovery.ts';
import { openPage, spansOf } from '../labels/store.fixtures.ts';
import { emptyRecord } from '../merge/apply.ts';
import { openWorkspace } from '../merge/workspace.ts';
import { openProject } from '../project.ts';
import { reviewQueue } from '../review/queue.ts';
import { listSources } from '../sources/sources.ts';
import { applyImport, revertImport } from './apply.ts';
import { changeAside } from './aside.ts';
import { exportFiles } from './export-files.ts';
import { planImport } from './plan-import.ts';
import { readForImport } from './read-file.ts';

async function twoMice() {
  const page = openPage();
  await page.folder.write('a.csv', writeDeepLabCutCsv(randomPose({ frames: 60, names: ['m1', 'm2'] })));
  await page.store.load('a');
  return page;
}

const read = (path, content) => readForImport({ id: path, path }, async () => memorySource(path, toBytes(content)));

async function importFiles(folder, files, options, strategy = 'destination-wins') {
  const project = await openProject(folder);
  const plan = await planImport(project, await Promise.all(files.map((file) => read(...file))), options);
  const space = { ...(await openWorkspace(folder, '', undefined)), aside: (change) => changeAside(project, change) };
  const record = { ...emptyRecord(), asides: [] };
  await applyImport(space, plan, { strategy, what: 'Import', record });
  return { ...plan, undo: () => revertImport(space, record, 'Undo') };
}

const importInto = (folder, name, content, fps, options) => importFiles(folder, [[name, content]], { fps, ...options });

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
  expect(plan.remarks.join(' ')).toMatch(/“speed” is passed over.*cover 30 frames, and the recording has 60/);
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

const GROOM = 'behavior,start_frame,end_frame\nGroom,10,20\n';

const bouts = async (folder, source) =>
  (await exportLabels(await openProject(folder), { source })).labels.recordings[0].bouts.map(
    ({ subject, start, end, present }) => [subject, start, end, present],
  );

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
  ['a.csv', 'time,Groom\n0,1\n1x,0\n', /a\.csv: line 3 .*“1x”/],
  ['a.csv', 'mouse,sex\nm1,f\n', /a\.csv: it is a table that starts with “mouse, sex”/],
  ['a.json', '{"labels": {}}', /a\.json: .*not label JSON/],
  ['a.csv', '', /a\.csv: .*empty/],
])('lets %s holding %j fail alone', async (name, content, message) => {
  const { folder } = await twoMice();
  const plan = await importFiles(folder, [
    [name, content],
    ['a_labels.csv', GROOM],
  ]);
  expect(plan.files[0].problem).toMatch(message);
  expect(await bouts(folder)).toEqual([[0, 10, 20, true]]);
});

it('shifts labels, dropping what leaves the recording', async () => {
  const { label, store } = await twoMice();
  label(0, 5, true);
  label(8, 20, false);
  expect(spansOf(shiftLabels(store.get('a'), -10, 60))).toEqual([[0, 10, false]]);
});

it('only suggests a recording with a like name, and takes a correction', async () => {
  const { folder } = await twoMice();
  const { parts, behaviors } = await importInto(folder, 'a second try.csv', GROOM);
  expect([parts[0].recording, parts[0].suggestion, behaviors]).toEqual([undefined, 'a', []]);
  await importInto(folder, 'a second try.csv', GROOM, 30, { parts: new Map([[parts[0].key, { recording: 'a' }]]) });
  expect(await bouts(folder)).toEqual([[0, 10, 20, true]]);
});

it('maps names, moves labels, and counts what it drops', async () => {
  const { folder } = await twoMice();
  const table = `${GROOM}lick,20,25\nrear,0,5\nlick,50,58\nlick,58,70\n`;
  const behaviors = new Map([
    ['lick', 'Groom'],
    ['rear', null],
  ]);
  const plan = await importInto(folder, 'a.csv', table, 30, { behaviors, offset: 5 });
  expect(await bouts(folder)).toEqual([
    [0, 15, 30, true],
    [0, 55, 60, true],
  ]);
  expect(plan.behaviors).toHaveLength(1);
  expect(plan.parts[0].fit).toMatchObject({ bouts: 3, length: { frames: 70 }, dropped: [{ bouts: 1 }, { bouts: 1 }] });
});

it.each([
  [undefined, 20, 40],
  ['frames', 10, 20],
])('shows a rate that differs, and keeps %s', async (keep, start, end) => {
  const { folder } = await twoMice();
  const plan = await importInto(folder, 'a.csv', 'behavior,start_frame,end_frame,fps\nGroom,10,20,15\n', 30, { keep });
  expect(plan.remarks.join()).toContain('made at 15 fps, and the recording has 30');
  expect(await bouts(folder)).toEqual([[0, start, end, true]]);
});

it('keeps raters apart, and takes them back with their behaviors', async () => {
  const { folder } = await twoMice();
  const table = 'annotator,behavior,start_frame,end_frame\n../x,Groom,10,20\nRater B,Groom,12,22\n';
  const { undo } = await importInto(folder, 'a.csv', table);
  expect([await bouts(folder), await bouts(folder, 'annotator:../x')]).toEqual([[], [[0, 10, 20, true]]]);
  const { files } = await exportFiles(await openProject(folder), { format: 'anvil', source: 'annotators' });
  expect(files.map(({ name }) => name)).toEqual(['a_.._x.anvil', 'a_Rater B.anvil']);
  await undo();
  const project = await openProject(folder);
  expect((await listSources(project)).filter(({ byPeople }) => byPeople)).toHaveLength(1);
  expect((await exportLabels(project)).labels.behaviors).toEqual([]);
});

it('keeps a file of predictions for review, on the body that they were made on, and exports the verdicts', async () => {
  const { folder, store, label } = await twoMice();
  label(0, 1, false, { behavior: 'Dig hole' });
  store.edit('a', 'swap', (labels) => ({ ...labels, corrections: swapAnimals([], 0, 1, { start: 30, end: 60 }) }));
  await store.saved();
  const predictedClass = new Int8Array(120).fill(1, 10, 20).fill(1, 40, 50);
  const behaviors = new Map([
    ['Dig_hole', { predictedClass, probabilities: new Float32Array(120).fill(0.75), appVersion: '', date: '' }],
  ]);
  const bytes = await writeJabsPredictions({ poseFile: '', poseHash: '', animals: 2, frames: 60, behaviors });
  const { undo } = await importInto(folder, 'a_behavior.h5', bytes);
  const project = await openProject(folder);
  expect((await reviewQueue(project, { source: 'imported', offer: 'bouts', order: 'time' })).bouts).toMatchObject([
    { behavior: 'Dig hole', subject: '0', start: 10, end: 20, confidence: 0.75 },
    { behavior: 'Dig hole', subject: '1', start: 40, end: 50 },
  ]);
  label(10, 20, false, { behavior: 'Dig hole', origin: 'rejected' });
  await store.saved();
  const [{ bouts: judged }] = (await exportLabels(project, { source: 'imported' })).labels.recordings;
  expect(judged.map(({ review }) => review)).toEqual(['rejected', undefined]);
  expect(judged.filter((bout) => 'predictedBy' in bout)).toEqual([]);
  expect(await bouts(folder, 'imported:reviewed')).toEqual([
    [0, 0, 1, false],
    [0, 10, 20, false],
    [1, 40, 50, true],
  ]);
  await undo();
  await expect(bouts(folder, 'imported')).rejects.toThrow('no source');
});

it.each(LABEL_FORMAT_NAMES)('carries hostile names from project to project as %s', async (format) => {
  const [from, to] = [await twoMice(), await twoMice()];
  ['=1+1', '<img src=x>', '../x', '__proto__'].forEach((behavior, i) =>
    from.label(10 * i, 10 * i + 5, true, { behavior, subject: String(i % 2) }),
  );
  await from.store.saved();
  const { files } = await exportFiles(await openProject(from.folder), { format });
  await importFiles(
    to.folder,
    files.map(({ name, bytes }) => [name, bytes]),
    { gaps: 'unknown', to: { kind: 'labels' } },
  );
  const found = async ({ folder }) =>
    (await exportLabels(await openProject(folder))).labels.recordings[0].bouts.filter(({ present }) => present);
  expect(await found(to)).toEqual(await found(from));
});
