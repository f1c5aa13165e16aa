import { describe, expect, it } from 'vitest';
import { simulate } from '../../../demo/simulate.ts';
import { clip } from '../../tracks/interval.ts';
import { BOOSTING, fit, MABE_PRESETS } from '../fit.ts';
import { searchRecipes } from './search.ts';
import { beginTraining, train } from './train.ts';

const FRAMES = 400;
const recordings = [0, 1, 2, 3, 4, 5].map((seed) => {
  const { pose, tracks } = simulate({ seed, frames: FRAMES, animals: 2 });
  const track = tracks.get('0').get('Locomotion');
  return {
    ...{ id: `${seed}`, fps: 30, size: { frames: FRAMES, animals: 2 } },
    tracks: [{ subject: '0' as const, behavior: 'Run', track: clip(track, { start: 0, end: FRAMES }) }],
    pose: async () => pose,
  };
});
const RUN = [{ name: 'Run' }];
const small = { features: 'social' as const, folds: 2, learner: { ...BOOSTING, rounds: 4, patience: 0 } };

async function rowsWith(options) {
  const [own] = (await beginTraining(recordings, RUN, { ...small, ...options }, {})).labels;
  const ofClass = (label) => [...own.rows].filter((row) => own.labels[row] === label);
  return { ...own, present: ofClass(1), absent: ofClass(0) };
}

describe('options of training', async () => {
  const all = await rowsWith({});

  it('samples absent frames, and keeps all present ones', async () => {
    const { present, absent } = await rowsWith({ negativeShare: 0.1 });
    expect(present.length).toBe(all.present.length);
    expect(absent.length / all.absent.length).toBeCloseTo(0.1, 1);
  });

  it('takes a share of unlabeled frames for absent, and scores none of them', async () => {
    const { absent, scored, weights } = await rowsWith({ unknownShare: 0.25 });
    expect((absent.length - all.absent.length) / (recordings.length * FRAMES)).toBeCloseTo(0.25, 1);
    expect(scored.length).toBe(all.scored.length);
    expect(new Set(absent.map((row) => weights[row])).size).toBe(1);
  });

  it('weights bouts alike, with the same total', async () => {
    const own = await rowsWith({ boutWeights: true });
    const total = ({ present, weights }) => present.reduce((sum, row) => sum + weights[row], 0);
    expect(total(own) / total(all)).toBeCloseTo(1, 4);
    expect(new Set(own.present.map((row) => own.weights[row])).size).toBeGreaterThan(10);
  });

  it('learns from an augmented copy, and does not score it', async () => {
    const { rows, scored } = await rowsWith({ augment: true });
    expect([rows.length, scored.length]).toEqual([2 * all.rows.length, all.scored.length]);
  });

  it('deals folds again, and scores each recording by one fit from each deal, none of which learned from it', async () => {
    const learned = [];
    const fitter = (rows, targets, ...rest: [never, number]) => (
      learned.push(targets.trainRows),
      fit(rows, targets, ...rest)
    );
    const { model, folds } = await train(recordings, RUN, { ...small, repeats: 3 }, { fitter });
    const own = await rowsWith({ repeats: 3 });
    expect(new Set(learned.map(String)).size).toBeGreaterThan(2);
    own.deals.forEach((parts, deal) => {
      for (const part of [0, 1])
        expect(learned[2 * deal + part]).toEqual(own.rows.filter((row) => parts[own.folds[row]] !== part));
    });
    const trees = (predictor) => predictor.roots.length;
    expect([trees(model.behaviors[0].predictor), model.behaviors[0].scores.folds]).toEqual([3 * 2 * 4, 2]);
    expect(new Set(folds[0].predictors.map(trees))).toEqual(new Set([3 * 4]));
  });

  it.each(Object.entries(MABE_PRESETS))('learns with the preset %s', async (_, preset) => {
    const { model } = await train(recordings, RUN, { ...small, learner: { ...preset, rounds: 12, learningRate: 0.3 } });
    expect(model.behaviors[0].scores.frame.f1).toBeGreaterThan(0.8);
  });

  it('searches the grid from the options given, and keeps the best', async () => {
    const { features } = await beginTraining(recordings, RUN, small, {});
    const scoreOf = async ({ features }) => ({ behaviors: [{ scores: { frame: { f1: features.lagSeconds } } }] });
    const { best, log } = await searchRecipes({ features }, 30, scoreOf as never, {});
    expect([log.length, log[0].lagSeconds]).toEqual([30, 0.1]);
    expect(best).toMatchObject({
      features: { lagSeconds: 1 },
      negativeShare: log.find(({ f1 }) => f1 === 1).negativeShare,
    });
  });
});
