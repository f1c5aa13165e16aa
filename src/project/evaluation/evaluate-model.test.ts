import { beforeAll, expect, test } from 'vitest';
import { memorySource } from '../../core/bytes.ts';
import { cellBouts, pooledConfusion } from '../../core/evaluation/evaluation.ts';
import { classScores } from '../../core/evaluation/metrics.ts';
import { infoOf } from '../../core/learn/model.ts';
import { predict } from '../../core/learn/predict.ts';
import { runsOf, totalFrames } from '../../core/tracks/interval.ts';
import { encodeModel, parseModel } from '../../formats/onnx/model-file.ts';
import { memoryFolder } from '../../storage/memory-folder.ts';
import { classifyRecordings } from '../learning/classify.ts';
import { localPool } from '../learning/pool.ts';
import { DEFAULTS, simulatedProject } from '../learning/project.fixtures.ts';
import { reportsOf } from '../learning/reports.ts';
import { resmoothed } from '../learning/smoothing.ts';
import { trainProject } from '../learning/train.ts';
import { addVersion, addWithThreshold, importVersion, readVersion } from '../learning/versions.ts';
import { Workshop } from '../learning/workshop.ts';
import { paths } from '../paths.ts';
import { readPredictions } from '../predictions/read.ts';
import { openProject, updateSettings } from '../project.ts';
import { loadRecording } from '../recording.ts';
import { describeRecording, listSources, readSource } from '../sources/sources.ts';
import { heldOutCoverage } from './coverage.ts';
import { evaluateVersion } from './evaluate-model.ts';
import { evaluateTables } from './evaluate-tables.ts';

const FRAMES = 700;
const folder = memoryFolder();
const workshop = new Workshop(localPool(folder));
let project, plain;

async function train(settings = {}) {
  const trained = await trainProject(project, { settings: { ...DEFAULTS, learner: 'forest', ...settings } }, workshop);
  const version = await addVersion(folder, {
    ...trained,
    reports: reportsOf(trained),
    origin: 'trained',
    madeBy: 'forest',
  });
  return { ...trained, version };
}

const evaluate = ({ number }, request = {}) =>
  evaluateVersion(project, { version: number, behavior: 'Locomotion', wholeGroup: true, ...request }, {});

const f1Of = ({ series }) => classScores(pooledConfusion(series))[0].f1;

const fromSource = async (id) =>
  (await readSource(project, await describeRecording(project, id), 'held-out')).predictions;

beforeAll(async () => {
  await simulatedProject(folder, {
    recordings: 3,
    frames: FRAMES,
    behaviors: { Locomotion: 'animal', Rearing: 'animal' },
  });
  await folder.remove(paths.annotations('cage-2'));
  await updateSettings(folder, (own) => ({
    ...own,
    behaviors: own.behaviors.map((one) => ({ ...one, group: 'Posture' })),
  }));
  project = await openProject(folder);
  plain = await train();
});

test('the scores are those of cross-validation, and a cell leads to as many frames as it counts', async () => {
  const evaluation = await evaluate(plain.version);
  expect(evaluation.labels).toEqual(['Locomotion', 'Rearing', 'None of these']);
  expect(f1Of(evaluation)).toBeCloseTo(plain.model.behaviors[0].scores.frame.f1, 10);
  expect(f1Of(await evaluate(plain.version, { wholeGroup: false }))).toBeCloseTo(f1Of(evaluation), 10);
  const missed = pooledConfusion(evaluation.series)[0][2];
  expect(missed).toBeGreaterThan(0);
  expect(totalFrames(cellBouts(evaluation, evaluation.series, 0, 2))).toBe(missed);
});

test('the source answers by the fold that left a recording out, or by the final model', async () => {
  expect(await listSources(project)).toContainEqual(expect.objectContaining({ id: 'held-out' }));
  expect((await heldOutCoverage(project, 'Locomotion')).map(({ answered }) => answered)).toEqual([true, true, true]);
  const leftOut = plain.heldOut[0].find(({ recording, subject }) => recording === 'cage-0' && subject === '0');
  expect((await fromSource('cage-0')).get('Locomotion').get('0').probability).toEqual(leftOut.probability);
  const { pose, fps } = await loadRecording(project, 'cage-2');
  const [final] = await predict(plain.model, pose, fps, '0');
  expect((await fromSource('cage-2')).get('Locomotion').get('0').probability).toEqual(final.probability);
});

test('a moved threshold is scored as moved, and an imported model with a warning', async () => {
  const recall = async (version) => classScores(pooledConfusion((await evaluate(version)).series))[0].recall;
  expect(await recall(await addWithThreshold(folder, plain.version, 'Locomotion', 0.99))).toBeLessThan(
    await recall(plain.version),
  );
  const imported = await importVersion(folder, 'theirs.onnx', encodeModel(plain.model));
  expect((await evaluate(imported)).warnings).toEqual([expect.stringContaining('does not say what it learned from')]);
});

test('folds that share a recording are scored with a warning, and the source keeps silent about it', async () => {
  const { version, model } = await train({ foldsBy: 'animal' });
  const evaluation = await evaluate(version);
  expect(f1Of(evaluation)).toBeCloseTo(model.behaviors[0].scores.frame.f1, 10);
  expect(evaluation.warnings).toEqual([expect.stringContaining('flatters')]);
  const coverage = await heldOutCoverage(project, 'Locomotion');
  const { recording } = coverage.find(({ answered }) => !answered);
  expect((await fromSource(recording)).size).toBe(0);
});

test('an HMM is scored, kept in the model file, and used when classifying', async () => {
  const { version, model } = await train({ smoothing: [{ group: 'Posture', method: 'viterbi', stay: 'counted' }] });
  const evaluation = await evaluate(version);
  expect(evaluation.decoding).toEqual({ method: 'viterbi', stay: 'counted' });
  expect(f1Of(evaluation)).toBeCloseTo(model.behaviors[0].scores.frame.f1, 10);
  expect(f1Of(await evaluate(version, { decoding: { method: 'none' } }))).toBeCloseTo(
    f1Of(await evaluate(plain.version)),
    10,
  );

  const file = await readVersion(folder, version);
  await classifyRecordings(
    project,
    ['cage-2'],
    { file, info: infoOf(parseModel(file.bytes, '')), backend: 'cpu' },
    workshop,
  );
  const saved = (await readPredictions(project, 'cage-2')).get('Locomotion').get('0').states;
  const { pose, fps } = await loadRecording(project, 'cage-2');
  const states = async (own, options) => (await predict(own, pose, fps, '0', options))[0].states;
  expect(saved).toEqual(await states(model));
  expect(await states(model, { range: { start: 300, end: 320 } })).toEqual(saved.slice(300, 320));
  const unsmoothed = await states(resmoothed(model, { method: 'none' }));
  expect(unsmoothed).toEqual(await states(plain.model));
  expect(unsmoothed).not.toEqual(saved);
  expect(runsOf(saved, 1).length).toBeLessThanOrEqual(runsOf(unsmoothed, 1).length);

  model.behaviors[0].hmm.transitions.pop();
  expect(() => parseModel(encodeModel(model), 'cut.onnx')).toThrow(/damaged/);
});

test("a table's seconds lead to the frames of the recording that it is named after", async () => {
  const table = memorySource('Cage-1.csv', new TextEncoder().encode('second,gt,predicted\n2,a,a\n3,a,b\n4,a,b\n'));
  const evaluation = await evaluateTables([async () => table], { project });
  expect(cellBouts(evaluation, evaluation.series, 0, 1)).toMatchObject([{ recording: 'cage-1', start: 90, end: 150 }]);
});
