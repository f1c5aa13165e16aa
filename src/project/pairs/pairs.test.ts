import { beforeAll, expect, test } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { matricesOf, totalsOf } from '../../core/pairs/who-to-whom.ts';
import { boutsOf } from '../../core/tracks/track.ts';
import { encodeJson } from '../../formats/json.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { applyImport } from '../exchange/apply.ts';
import { planImport } from '../exchange/plan-import.ts';
import { readForImport } from '../exchange/read-file.ts';
import { exportLabels } from '../export-labels.ts';
import { emptyRecord } from '../merge/apply.ts';
import { openWorkspace } from '../merge/workspace.ts';
import { openProject } from '../project.ts';
import { readResults } from '../results/read.ts';
import { addPairBehaviors, addPairRecording, trainAndPredict } from './pairs.fixtures.ts';

const FOUR = { seed: 21, animals: 4, frames: 900 };
const folder = memoryFolder();
const truths = new Map();
let project;

beforeAll(async () => {
  await addPairBehaviors(folder);
  truths.set(4, await addPairRecording(folder, 'of-4', { ...FOUR, labeled: true }));
  for (const [animals, frames] of [
    [2, 1200],
    [3, 600],
    [6, 300],
  ])
    truths.set(animals, await addPairRecording(folder, `of-${animals}`, { seed: 30 + animals, animals, frames }));
  project = await openProject(folder);
});

const bouts = (tracks, behavior) => [...tracks.get(behavior).values()].flatMap((track) => boutsOf(track));

test('a model that learned from four animals answers for every pair of 2, 3 and 6', async () => {
  const predicted = await trainAndPredict(project, ['of-2', 'of-3', 'of-6'], { folds: 2 });
  expect(predicted.map((tracks) => tracks.get('Sniffing').size)).toEqual([2, 6, 30]);
  expect(predicted.map((tracks) => tracks.get('Contact').size)).toEqual([1, 3, 15]);
  for (const tracks of predicted) expect(bouts(tracks, 'Sniffing').length).toBeGreaterThan(0);
}, 60_000);

test('results have zeros where a pair was fully labeled, and count a mutual bout once', async () => {
  const { recordings, notices } = await readResults(project, {
    source: 'manual',
    fps: 30,
    recordings: ['of-3', 'of-4'],
  });
  const matrices = matricesOf(recordings);
  expect(matrices.map(({ scope, behavior }) => `${behavior} ${scope.name}`)).toEqual(['Sniffing of-4', 'Contact of-4']);
  for (const matrix of matrices) {
    const { values } = totalsOf(matrix).at(-1);
    expect(values).toMatchObject({ bouts: bouts(truths.get(4), matrix.behavior).length, unknown_s: 0 });
  }
  const { subjects } = recordings.find(({ id }) => id === 'of-4');
  const inContact = subjects.filter(({ tracks }) => tracks.some(({ behavior }) => behavior === 'Contact'));
  expect(inContact.map(({ name }) => name.includes('↔'))).toEqual(Array(6).fill(true));
  expect(notices).toEqual([]);
});

test('label JSON carries what is mutual and fully labeled, even without the implied absences', async () => {
  const { labels } = await exportLabels(project, { recordings: ['of-4'] });
  const [own] = labels.recordings;
  expect(own.fullyLabeled).toHaveLength(12 + 6);
  const short = { ...labels, recordings: [{ ...own, bouts: own.bouts.filter(({ present }) => present) }] };
  for (const json of [labels, short]) {
    const other = memoryFolder();
    await other.write('of-4_pose_est_v5.h5', await folder.read('of-4_pose_est_v5.h5'));
    const file = await readForImport({ id: 'a.json', path: 'a.json' }, async () =>
      memorySource('a.json', encodeJson(json)),
    );
    const plan = await planImport(await openProject(other), [file]);
    const options = { strategy: 'destination-wins', what: 'Import', record: { ...emptyRecord(), asides: [] } };
    await applyImport(await openWorkspace(other, '', undefined), plan, options);
    const again = (await exportLabels(await openProject(other))).labels;
    const inOrder = (list) => list.map((one) => JSON.stringify(one)).sort();
    expect(again.behaviors).toEqual(labels.behaviors);
    for (const key of ['bouts', 'fullyLabeled']) expect(inOrder(again.recordings[0][key])).toEqual(inOrder(own[key]));
  }
});
