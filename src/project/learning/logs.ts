import type { BehaviorInfo } from '../../core/learn/model.ts';
import { labsOf } from '../../core/learn/labs.ts';
import { logOdds } from '../../core/learn/ratio-decoding.ts';
import { median } from '../../core/stats/quantile.ts';
import { type Table, tableOf } from '../../core/table.ts';
import { runsOf } from '../../core/tracks/interval.ts';
import type { LearningSettings } from '../../formats/boutline/models-settings.ts';
import { encodeCsv } from '../../formats/tables/write-csv.ts';
import type { Folder } from '../../storage/folder.ts';
import type { Trained } from './train.ts';

export type Logged = Pick<Trained, 'model' | 'tuningLog'> & Partial<Trained>;

/** On the scale that the behavior is decoded on: a log-likelihood ratio, or else a probability. */
function scoreOf({ decoding: { ratio } }: BehaviorInfo, probability: number): number {
  return ratio ? Math.round(1e4 * (logOdds(probability) - logOdds(ratio.prior))) / 1e4 : probability;
}

function trainingLog({ model, undecoded, searchLog = [], tuningLog }: Logged, settings: LearningSettings): Table {
  const rows = model.behaviors.map((own, i) => {
    const features = labsOf(model)?.labs.find(({ lab }) => lab === own.lab)?.features ?? model.features;
    const [recipe = settings] = searchLog.filter(({ lab }) => lab === own.lab).sort((a, b) => b.f1 - a.f1);
    const trials = tuningLog.filter(({ lab, behavior }) => lab === own.lab && behavior === own.name);
    const tuned = trials.sort((a, b) => b.averagePrecision - a.averagePrecision).at(0)?.settings;
    const social = features.name === 'social' ? features : undefined;
    return {
      own,
      recipe,
      tuned,
      social,
      features: social?.multiscale ? 'social+multiscale' : features.name,
      before: undecoded?.[i],
    };
  });
  return tableOf('training_log', rows, [
    ['lab_id', ({ own }) => own.lab ?? null],
    ['action', ({ own }) => own.name],
    ['f1_before_decoding', ({ before }) => before ?? null],
    ['f1', ({ own }) => own.scores?.frame.f1 ?? null],
    ['precision', ({ own }) => own.scores?.frame.precision ?? null],
    ['recall', ({ own }) => own.scores?.frame.recall ?? null],
    ['present_frames', ({ own }) => own.labeledFrames.present],
    ['absent_frames', ({ own }) => own.labeledFrames.absent],
    ['folds', ({ own }) => own.scores?.folds ?? 0],
    ['folds_by', ({ own }) => own.scores?.foldsBy ?? null],
    ['platt_a', ({ own }) => own.calibration.slope],
    ['platt_b', ({ own }) => own.calibration.intercept],
    ['prior', ({ own }) => own.decoding.ratio?.prior ?? null],
    ['threshold', ({ own }) => scoreOf(own, own.decoding.threshold)],
    ['decoding', ({ own }) => (own.decoding.ratio ? 'ratio' : 'probability')],
    ['features', ({ features }) => features],
    ['lag_sec', ({ social }) => social?.lagSeconds ?? null],
    ['history', ({ social }) => social?.history.join(' ') ?? null],
    ['negative_share', ({ recipe }) => recipe.negativeShare || null],
    ['unknown_share', ({ recipe }) => recipe.unknownShare ?? 0],
    ['learner', () => settings.learner],
    ['tuned_settings', ({ tuned }) => (tuned ? JSON.stringify(tuned) : null)],
    ['repeats', () => settings.repeats],
    ['bout_weights', () => settings.boutWeights],
    ['augment', () => settings.augment],
    ['pseudo_weight', () => settings.pseudoWeight],
    ['seed', () => settings.seed],
  ]);
}

function tuningTable({ searchLog = [], tuningLog }: Logged): Table {
  return {
    name: 'tuning_log',
    columns: ['lab_id', 'action', 'search', 'trial', 'measure', 'score', 'seconds', 'settings'],
    rows: [
      ...searchLog.map(({ lab = null, trial, f1, seconds, ...recipe }) => [
        lab,
        null,
        'features and sampling',
        trial,
        'f1',
        f1,
        seconds,
        JSON.stringify(recipe),
      ]),
      ...tuningLog.map(({ lab = null, behavior, trial, averagePrecision, seconds, settings }) => [
        lab,
        behavior,
        'learner',
        trial,
        'average precision',
        averagePrecision,
        seconds,
        JSON.stringify(settings),
      ]),
    ],
  };
}

function durations({ model, heldOut = [] }: Logged): Table {
  const rows = heldOut.map((stretches, i) => {
    const bouts = stretches.flatMap(({ truth, fps }) =>
      runsOf(truth, 1).map(({ start, end }) => ({ frames: end - start, fps })),
    );
    return { ...model.behaviors[i], bouts };
  });
  return tableOf(
    'act_duration',
    rows.filter(({ bouts }) => bouts.length > 0),
    [
      ['lab_id', ({ lab }) => lab ?? null],
      ['action', ({ name }) => name],
      ['bouts', ({ bouts }) => bouts.length],
      ['median_frames', ({ bouts }) => median(bouts.map(({ frames }) => frames)) || 0],
      ['median_seconds', ({ bouts }) => median(bouts.map(({ frames, fps }) => frames / fps)) || 0],
    ],
  );
}

/** Each is saved as `<name>.csv`. */
export const trainingLogs = (trained: Logged, settings: LearningSettings): Table[] => [
  trainingLog(trained, settings),
  tuningTable(trained),
  durations(trained),
];

/** Those of the latest training. */
export async function saveLogs(folder: Folder, trained: Logged, settings: LearningSettings): Promise<void> {
  for (const log of trainingLogs(trained, settings))
    await folder.write(`boutline/models/logs/${log.name}.csv`, encodeCsv(log));
}

/** The smoothed score of every labeled frame, from the fits that held it out: a table for each stretch. */
export function* heldOutScores({ model, heldOut = [] }: Logged): Generator<Omit<Table, 'name'>> {
  const columns = ['lab_id', 'action', 'recording', 'subject', 'frame', 'present', 'score', 'predicted'];
  for (const [i, stretches] of heldOut.entries()) {
    const own = model.behaviors[i];
    for (const { recording, subject, start, truth, probability, states } of stretches) {
      const frames = [...truth.keys()].filter((at) => truth[at] >= 0 && states[at] >= 0);
      const rows = frames.map((at) => [
        own.lab ?? null,
        own.name,
        recording,
        subject,
        start + at,
        truth[at],
        scoreOf(own, probability[at]),
        states[at],
      ]);
      yield { columns, rows };
    }
  }
}
