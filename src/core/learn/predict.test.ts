import { beforeAll, describe, expect, it } from 'vitest';
import { FEW_TREES, labeledRecording, lose, simulate } from './animals.fixtures.ts';
import { checkFit } from './check-fit.ts';
import { smooth } from './decoding.ts';
import { modelColumns } from './model.ts';
import { featureRow, predict, sourceOf } from './predict.ts';
import { margins } from './predictor.ts';
import { findCandidates, suggest } from './suggest.ts';
import { train } from './training/train.ts';

let model;
beforeAll(async () => {
  const recordings = [1, 2].map((seed) => labeledRecording({ seed, animals: 2 }));
  const trained = (await train(recordings, [{ name: 'run' }], { learner: FEW_TREES })).model;
  model = { ...trained, behaviors: [{ ...trained.behaviors[0], decoding: { smoothingSeconds: 0.2, threshold: 0.5 } }] };
});

describe('predict', () => {
  it('gives a range the very values of the whole, and no answer without a pose', async () => {
    const { pose } = simulate({ seed: 5, seconds: 300 });
    lose(pose, 0, 4000, 4010);
    const [whole] = await predict(model, pose, 15, '0');
    expect([whole.states[4005], whole.probability[4005], whole.states[4010] >= 0]).toEqual([-1, NaN, true]);
    for (const range of [
      { start: 0, end: 1 },
      { start: 3990, end: 4200 },
      { start: 4400, end: 9000 },
      { start: 5000, end: 5100 },
    ]) {
      const [part] = await predict(model, pose, 15, '0', { range });
      expect(part.probability).toEqual(whole.probability.slice(range.start, range.end));
      expect(part.states).toEqual(whole.states.slice(range.start, range.end));
    }
  });

  it('takes its margins from a given step', async () => {
    const { pose } = simulate();
    const own = async (values, rows) => [
      margins(model.behaviors[0].predictor, sourceOf(modelColumns(model), values, rows)),
    ];
    expect(await predict(model, pose, 15, '0', { margins: own })).toEqual(await predict(model, pose, 15, '0'));
    const [sure] = await predict(model, pose, 15, '0', {
      margins: async (_, rows) => [new Float32Array(rows).fill(10)],
    });
    expect(new Set(sure.states)).toEqual(new Set([1]));
  });

  it('gives the row behind a prediction', async () => {
    const { pose } = simulate();
    const row = featureRow(model, pose, 15, '0', 100);
    let seen;
    const spy = async (values, rows) => {
      seen = modelColumns(model).map((_, i) => values[i * rows + 100]);
      return [new Float32Array(rows)];
    };
    await predict(model, pose, 15, '0', { margins: spy });
    expect(modelColumns(model).map((column) => row[column])).toEqual(seen);
  });

  it('refuses an animal that is not there', async () => {
    await expect(predict(model, simulate().pose, 15, '3')).rejects.toThrow(/no animal 3/);
  });
});

describe('checkFit', () => {
  const { pose } = simulate();
  const renamed = { ...pose, keypoints: ['Snout', 'earL', 'earR', 'tailbase', 'x'] };

  it('proposes a mapping, with which the answers are the same', async () => {
    const { problems, proposal, unmatched } = checkFit(model, renamed);
    expect(problems.join(' ')).toMatch(/nose=Snout/);
    expect(unmatched).toEqual(['tail_tip']);
    await expect(predict(model, renamed, 15, '0')).rejects.toThrow(/lack/);
    const mapping = proposal.set('tail_tip', 'x');
    expect(await predict(model, renamed, 15, '0', { mapping })).toEqual(await predict(model, pose, 15, '0'));
  });

  it('refuses other dimensions, and a keypoint used twice', () => {
    expect(checkFit(model, pose).problems).toEqual([]);
    expect(checkFit(model, { ...pose, dimensions: 3 }).problems.join()).toMatch(/3-D/);
    expect(checkFit(model, pose, new Map([['tail_tip', 'nose']])).problems.join()).toMatch(/two keypoints/);
  });
});

it('smooths with triangular weights, around missing margins', () => {
  expect([...smooth(Float32Array.of(0, 0, 0, 0, 9, 0, 0, 0, 0), 1, 1)]).toEqual([0, 0, 1, 2, 3, 2, 1, 0, 0]);
  expect([...smooth(Float32Array.of(2, NaN, 2), 1, 1)]).toEqual([2, NaN, 2]);
});

it('suggests what is uncertain, new or contradicted, and nothing that is labeled', () => {
  const { pose } = simulate();
  const probability = new Float32Array(pose.frames).fill(0.01).fill(0.5, 0, 30).fill(0.5, 210, 225).fill(NaN, 240);
  const where = { recording: 'one', subject: '0' };
  const labels = [{ start: 0, end: 60, present: true }];
  const candidates = findCandidates(model, pose, 15, { ...where, behavior: 'run', probability, labels });
  const doubt = { ...where, start: 30, end: 60, labeledPresent: true, probability: 0.01 };
  const all = suggest(candidates, [doubt], 100);
  expect(all[0]).toEqual({ ...where, start: 210, end: 225, probability: 0.5, reason: 'uncertain' });
  expect(all.filter(({ start }) => start < 60 || start >= 240)).toMatchObject([{ start: 30, reason: 'contradicted' }]);
  expect(new Set(all.map(({ start }) => start)).size).toBe(13);
  expect(all.map(({ reason }) => reason)).toContain('varied');
});
