import { beforeAll, describe, expect, it } from 'vitest';
import { readColumns } from '../../features/feature-set.ts';
import { featureSetOf } from '../../features/registry.ts';
import { clip } from '../../tracks/interval.ts';
import { ACTS, FEW_TREES, labeledRecording, lose, simulate, statesOf } from '../animals.fixtures.ts';
import { fit, FOREST } from '../fit.ts';
import { infoOf, modelInfoSchema } from '../model.ts';
import { predict, predictForAgent, sourceOf } from '../predict.ts';
import { learningCurves } from '../report/learning-curve.ts';
import { frameScore } from '../report/scores.ts';
import { framesOf } from '../subjects.ts';
import { trainFromTable } from './train-table.ts';
import { train } from './train.ts';

const recordings = [1, 2, 3].map((seed) => labeledRecording({ seed }));
const options = { learner: FEW_TREES };
const RUN = [{ name: 'run' }];

async function f1Of(model, { pose, fps, acts }, behavior, subject = '0') {
  const { states } = (await predict(model, pose, fps, subject)).find((own) => own.behavior === behavior);
  return frameScore([{ states, truth: statesOf(acts[0], behavior) }]).f1;
}

const withTracks = (recording, change) => ({
  ...recording,
  tracks: recording.tracks.map((own) => ({ ...own, ...change(own) })),
});

describe('a model of an exclusive group', () => {
  let training;
  beforeAll(async () => {
    const onlyBouts = recordings.map((own) =>
      withTracks(own, ({ track }) => ({ track: track.filter((span) => span.present) })),
    );
    training = await train(
      onlyBouts,
      ACTS.map((name) => ({ name, group: 'act' })),
      options,
    );
  });

  it('learns each member from the bouts of the others', async () => {
    for (const { name, scores } of training.model.behaviors) {
      expect(scores.frame.f1).toBeGreaterThan(0.85);
      expect(await f1Of(training.model, simulate({ seed: 9 }), name)).toBeGreaterThan(0.85);
    }
  });

  it('never gives two members at once', async () => {
    const eager = training.model.behaviors.map((own) => ({ ...own, decoding: { ...own.decoding, threshold: 0 } }));
    const all = await predict({ ...training.model, behaviors: eager }, simulate({ seed: 9 }).pose, 15, '0');
    expect(new Set(all[0].states.map((_, i) => all.reduce((sum, { states }) => sum + states[i], 0)))).toEqual(
      new Set([1]),
    );
  });

  it('runs at another rate, and with more animals', async () => {
    expect(await f1Of(training.model, simulate({ seed: 9, fps: 50, animals: 3 }), 'turn_left')).toBeGreaterThan(0.85);
  });

  it('survives JSON but for its predictors', () => {
    const info = infoOf(training.model);
    expect(info.behaviors[0]).not.toHaveProperty('predictor');
    expect(modelInfoSchema.parse(JSON.parse(JSON.stringify(info)))).toEqual(info);
  });
});

describe('train', () => {
  it('gives the same model whatever the order and the timing of its steps, and another for another seed', async () => {
    const { model } = await train(recordings, RUN, options);
    let [wait, first] = [20, undefined];
    const fitter = async (...given) => {
      await new Promise((resume) => setTimeout(resume, (wait -= 4)));
      return fit(...structuredClone(given.slice(0, 4)));
    };
    const steps = { fitter, concurrency: 3, onFirstModel: (model) => void (first = model) };
    expect((await train(recordings.toReversed(), RUN, options, steps)).model).toEqual(model);
    expect(first.behaviors[0].scores).toBeUndefined();
    expect(await f1Of(first, simulate({ seed: 9 }), 'run')).toBeGreaterThan(0.85);
    expect((await train(recordings, RUN, { ...options, seed: 1 })).model).not.toEqual(model);
  });

  it('scores poorly on labels that say nothing about the poses', async () => {
    const mixed = recordings.map((own, i) => ({ ...own, tracks: labeledRecording({ seed: 20 + i }).tracks }));
    expect((await train(mixed, RUN, options)).model.behaviors[0].scores.frame.f1).toBeLessThan(0.55);
  });

  it('learns from the watched half only', async () => {
    const half = recordings.map((own) =>
      withTracks(own, ({ track }) => ({ track: clip(track, { start: 0, end: 150 }) })),
    );
    const { model } = await train(half, RUN, options);
    const { present, absent } = model.behaviors[0].labeledFrames;
    expect(present + absent).toBe(450);
    expect(await f1Of(model, simulate({ seed: 1 }), 'run')).toBeGreaterThan(0.85);
  });

  it('trains on one bout, without a score', async () => {
    const bout = recordings[0].tracks[1].track.find(({ present }) => present);
    const one = withTracks(recordings[0], ({ track }) => ({ track: clip(track, { start: 0, end: bout.end + 10 }) }));
    const { model, heldOut } = await train([one], RUN);
    expect([model.behaviors[0].scores, heldOut]).toEqual([undefined, [[]]]);
    const [{ states }] = await predict(model, await one.pose(), 15, '0');
    expect(states[(bout.start + bout.end) >> 1]).toBe(1);
  });

  it('learns from pseudo labels, and never scores them', async () => {
    const pseudo = { ...recordings[2], tracks: [], pseudoTracks: recordings[2].tracks };
    const weights = new Set();
    const fitter = (rows, targets, ...rest) => {
      targets.trainRows.forEach((row) => targets.labels[row] && weights.add(targets.weights[row]));
      return fit(rows, targets, ...rest);
    };
    const { heldOut } = await train(
      [...recordings.slice(0, 2), pseudo],
      RUN,
      { ...options, pseudoWeight: 0.25 },
      { fitter },
    );
    expect(Math.min(...weights) / Math.max(...weights)).toBe(0.25);
    expect(heldOut[0].map(({ recording }) => recording)).toEqual(['recording 1', 'recording 2']);
  });

  it('balances the classes on request', async () => {
    const totals = [0, 0];
    const fitter = (rows, targets, ...rest) => {
      targets.trainRows.forEach((row) => (totals[targets.labels[row]] += targets.weights[row]));
      return fit(rows, targets, ...rest);
    };
    await train(recordings, [{ name: 'run', balance: true }], options, { fitter });
    expect(totals[0] / totals[1]).toBeCloseTo(1, 3);
  });

  it('finds right turns from left ones when told that the behavior is symmetric', async () => {
    const withoutRightTurns = recordings.map((own) => {
      const track = own.tracks
        .slice(0, 3)
        .flatMap(({ behavior, track }) =>
          track.filter(({ present }) => present).map((span) => ({ ...span, present: behavior === 'turn_left' })),
        );
      return {
        ...own,
        tracks: [{ subject: '0', behavior: 'turn_right', track: track.sort((a, b) => a.start - b.start) }],
      };
    });
    const { model } = await train(withoutRightTurns, [{ name: 'turn_right', symmetric: true }], options);
    const { pose, acts } = simulate({ seed: 9 });
    const [{ states }] = await predict(model, pose, 15, '0');
    expect(frameScore([{ states, truth: statesOf(acts[0], 'turn_right') }]).recall).toBeGreaterThan(0.85);
  });

  it('learns what one animal does to another from the target, not from the nearest', async () => {
    const pairs = [1, 2].map((seed) => {
      const own = labeledRecording({ seed, animals: 3 });
      return withTracks(own, ({ subject }) => ({ subject: `${(+subject + 1) % 3}>${subject}` }));
    });
    const { model } = await train(pairs, RUN, { learner: { ...FEW_TREES, columnsPerTree: 0.5 } });
    const six = simulate({ seed: 9, animals: 6 });
    expect(await f1Of(model, six, 'run', '4>0')).toBeGreaterThan(0.8);
    expect(await predict(model, six.pose, 15, '0')).toEqual([]);

    // An agent's pairs share its columns, and still get what each gets alone.
    lose(six.pose, 0, 0, six.pose.frames);
    lose(six.pose, 1, 100, 300);
    lose(six.pose, 4, 250, 400);
    const subjects = ['4>0', '4>1', '4>2'];
    const alone = await Promise.all(subjects.map((subject) => predict(model, six.pose, 15, subject)));
    expect(await predictForAgent(model, six.pose, 15, subjects)).toEqual(alone);
    expect(alone[1][0].probability).not.toEqual(alone[2][0].probability);
  });

  it('answers through short gaps only when the behavior was labeled in them', async () => {
    const loseWhile = (behavior, { pose, acts }) => {
      statesOf(acts[0], behavior).forEach((is, frame) => is && frame % 8 < 3 && lose(pose, 0, frame, frame + 1));
      return pose;
    };
    const gappy = recordings.map((own, i) => ({
      ...own,
      pose: async () => loseWhile('run', simulate({ seed: i + 1 })),
    }));
    const { model } = await train(gappy, [{ name: 'run' }, { name: 'rest' }], options);
    const { pose } = simulate({ seed: 9, seconds: 40 });
    lose(pose, 0, 50, 55);
    lose(pose, 0, 200, 400);
    const [run, rest] = await predict(model, pose, 15, '0');
    expect([run.states[52] >= 0, run.states[201], rest.states[52]]).toEqual([true, -1, -1]);
  });

  it('says what is lacking before it reads a pose', async () => {
    const unread = recordings.map((own) => ({ ...own, pose: () => Promise.reject(new Error('read')) }));
    await expect(train(unread, [{ name: 'fly' }])).rejects.toThrow(/"fly" has no labels/);
  });

  it('says so when the labeled animal has no pose', async () => {
    const ghost = recordings.map((own) => withTracks(own, () => ({ subject: '5' })));
    await expect(train(ghost, RUN)).rejects.toThrow(/not tracked in any frame/);
  });

  it('reports progress in order, and can be cancelled', async () => {
    const controller = new AbortController();
    const fractions = [];
    const progress = (fraction) => fractions.push(fraction) && fraction > 0.5 && controller.abort();
    const job = { signal: controller.signal, progress };
    await expect(train(recordings, RUN, options, { job })).rejects.toMatchObject({ name: 'AbortError' });
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  });

  it.each(['grid', 'tpe'])('tunes by %s, and keeps the best trial', async (method) => {
    const used = [];
    const fitter = (rows, targets, settings, ...rest) => used.push(settings) && fit(rows, targets, settings, ...rest);
    const tuning = { method, seconds: 600, trials: 9 };
    const { tuningLog } = await train(recordings, RUN, { learner: { ...FEW_TREES, rounds: 2 }, tuning }, { fitter });
    expect(new Set(tuningLog.map(({ settings }) => JSON.stringify(settings))).size).toBe(9);
    expect(used.at(-1)).toEqual(tuningLog.toSorted((a, b) => b.averagePrecision - a.averagePrecision)[0].settings);
  });

  it('stops tuning when the time is up', async () => {
    const { tuningLog } = await train(recordings, RUN, { ...options, tuning: { method: 'tpe', seconds: 0 } });
    expect(tuningLog).toHaveLength(1);
  });
});

it('trains from a table without frame numbers', async () => {
  const { features } = (await train(recordings, RUN, options)).model;
  const { pose, acts } = simulate({ seconds: 60 });
  const set = featureSetOf(features);
  const columns = [...set.columns.keys()];
  const frames = framesOf([{ start: 0, end: pose.frames }]);
  const source = sourceOf(columns, readColumns(set.table(pose, 15, { animal: 0 }), columns, frames), pose.frames);
  const labels = Uint8Array.from(statesOf(acts[0], 'run'));
  for (const [groups, foldsBy] of [
    [frames.map((frame) => frame / 300), 'group'],
    [frames.map(() => 0), 'time'],
  ]) {
    const { model } = await trainFromTable({ features, fps: 15, source, labels, groups }, RUN[0], {
      learner: { ...FOREST, trees: 10 },
    });
    expect(model.behaviors[0].scores).toMatchObject({ foldsBy });
    expect(model.behaviors[0].scores.frame.f1).toBeGreaterThan(0.85);
    expect(await f1Of(model, simulate({ seed: 9 }), 'run')).toBeGreaterThan(0.85);
  }
});

it('draws a learning curve that ends at the score of the model', async () => {
  const [curve] = await learningCurves(recordings, RUN, options);
  const { model } = await train(recordings, RUN, options);
  expect(curve.at(-1)).toEqual({ share: 1, ...model.behaviors[0].scores.frame });
  expect(curve[0].f1).toBeLessThan(curve.at(-1).f1);
});
