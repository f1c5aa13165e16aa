import type { Job } from '../job.ts';
import { type Estimate, pool, type Resampling } from './bootstrap.ts';
import { boutF1, cohenKappa, edgeF1, fleissKappa, frameF1, icc, krippendorffAlpha } from './coefficients.ts';
import { answerReader, type Pair, pairsOf, type RatedRecording, type Study, type Unlabeled } from './study.ts';
import { type Tally, tallyRecording } from './tally.ts';

export interface AgreementOptions extends Resampling {
  unlabeled: Unlabeled;
  /** How many seconds apart two raters' bouts may be. */
  tolerance: number;
}

export const DEFAULT_OPTIONS: AgreementOptions = { unlabeled: 'idle', tolerance: 1, resamples: 1000, seed: 1 };

export interface GroupScores {
  alpha: Estimate;
  kappa: Estimate;
}

export interface LabelScores extends GroupScores {
  name: string;
  icc: Estimate;
  /** Frames that two or more raters answered, and those on which they differ. */
  compared: number;
  disputed: number;
}

export interface PairScores {
  kappa: Estimate;
  frameF1: Estimate;
  boutF1: Estimate;
  edgeF1: Estimate;
}

export interface PairAgreement {
  pair: Pair;
  recordings: number;
  overall: PairScores;
  behaviors: (PairScores & { icc: Estimate })[];
}

export interface RecordingAgreement {
  id: string;
  /** Those who did it. */
  raters: number[];
  alpha: number;
  /** By behavior and then by `raters`, over the frames that all of them answered; NaN if there are none. */
  seconds: number[][];
}

export interface Agreement {
  options: AgreementOptions;
  raters: readonly string[];
  overall: GroupScores;
  behaviors: LabelScores[];
  /** Frames with none of the behaviors. */
  idle: LabelScores;
  /** Those who have frames in common. */
  pairs: PairAgreement[];
  /** Those with frames that two or more raters answered. */
  recordings: RecordingAgreement[];
  /** How many have frames that every rater answered. Fleiss' kappa and the ICC use only those. */
  completeRecordings: number;
}

export const indexesOf = (items: readonly unknown[]): number[] => items.map((_, i) => i);

export const ratersOf = ({ ratings }: RatedRecording): number[] => indexesOf(ratings).filter((r) => ratings[r]);

function pairAgreement(pair: Pair, rows: Tally[][], labels: number[], options: Resampling): PairAgreement {
  const { estimate, recordings } = pool(rows, labels.length, 2, options);
  const behaviors = labels.slice(0, -1);
  const scores = (ofKappa: number[], ofF1: number[]) => ({
    kappa: estimate(cohenKappa, ofKappa, 'complete'),
    frameF1: estimate(frameF1, ofF1, 'complete'),
    boutF1: estimate(boutF1, ofF1, 'complete'),
    edgeF1: estimate(edgeF1, ofF1, 'complete'),
  });
  return {
    pair,
    recordings,
    overall: scores(labels, behaviors),
    behaviors: behaviors.map((b) => ({ ...scores([b], [b]), icc: estimate(icc, [b], 'complete') })),
  };
}

function tallyStudy(study: Study, { unlabeled, tolerance }: AgreementOptions, labels: number[], job: Job) {
  const read = answerReader(study, unlabeled);
  const everyone = indexesOf(study.raters);
  const group: Tally[][] = [];
  const pairs = pairsOf(everyone.length).map((pair) => ({ pair, rows: [] as Tally[][] }));
  const recordings: RecordingAgreement[] = [];
  for (const [i, recording] of study.recordings.entries()) {
    job.signal?.throwIfAborted();
    job.progress?.((0.5 * i) / study.recordings.length, 'Comparing annotators');
    const raters = ratersOf(recording);
    if (raters.length < 2) continue;
    const answers = read(recording);
    const byLabel = labels.map((label) => answers.map((own) => own.byLabel[label]));
    const tally = (who: readonly number[]) => byLabel.map((own) => tallyRecording(own, who, recording.fps, tolerance));
    const row = tally(everyone);
    if (row.every(({ compared }) => compared === 0)) continue;
    group.push(row);
    for (const { pair, rows } of pairs) if (pair.every((rater) => raters.includes(rater))) rows.push(tally(pair));
    const own = (raters.length === everyone.length ? row : tally(raters)).slice(0, -1);
    const seconds = own.map((one) => one.seconds.map((total) => (one.complete > 0 ? total : NaN)));
    recordings.push({ id: recording.id, raters, alpha: krippendorffAlpha(row), seconds });
  }
  return { group, pairs, recordings };
}

/** Every frame of every subject is one unit, and the recordings are pooled. The work grows with bouts, not frames. */
export function measureAgreement(study: Study, options: AgreementOptions, job: Job = {}): Agreement {
  const names = study.behaviors.map(({ name }) => name);
  const idleName = names.includes('Idle') ? 'No behavior' : 'Idle';
  const labels = indexesOf([...names, idleName]);
  const { group, pairs, recordings } = tallyStudy(study, options, labels, job);
  const { estimate, totals } = pool(group, labels.length, study.raters.length, options);
  const groupScores = (chosen: number[]) => ({
    alpha: estimate(krippendorffAlpha, chosen, 'compared'),
    kappa: estimate(fleissKappa, chosen, 'complete'),
  });
  const labelScores = (name: string, label: number): LabelScores => {
    const { compared, disputed } = totals[label];
    return { name, ...groupScores([label]), icc: estimate(icc, [label], 'complete'), compared, disputed };
  };
  return {
    options,
    raters: study.raters,
    overall: groupScores(labels),
    behaviors: names.map(labelScores),
    idle: labelScores(idleName, names.length),
    pairs: pairs
      .map(({ pair, rows }, i) => {
        job.signal?.throwIfAborted();
        job.progress?.(0.5 + (0.5 * i) / pairs.length, 'Comparing annotators');
        return pairAgreement(pair, rows, labels, options);
      })
      .filter((own) => own.recordings > 0),
    recordings,
    completeRecordings: group.filter((row) => row.some(({ complete }) => complete > 0)).length,
  };
}
