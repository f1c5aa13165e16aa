import { InputError } from '../../errors.ts';
import { type FeatureDescription, featureSetOf } from '../../features/registry.ts';
import type { Job } from '../../job.ts';
import { intervalAt } from '../../tracks/interval.ts';
import type { ColumnSource } from '../learner.ts';
import { trustIn } from './choose-decoding.ts';
import { balanceWeights, type RowLabels } from './fitting.ts';
import { NEVER_HELD_OUT } from './folds.ts';
import type { TrainingOptions, TrainingRecording } from './inputs.ts';
import type { Plan, PlannedSubject } from './plan.ts';
import { gatherRows, MAX_GAP_SECONDS, type RowRequest, type Rows, stackRows } from './rows.ts';
import { forEachRecording, type TrainingSteps } from './steps.ts';
import { isKept, keptFrames, type KeptShare, keptShares } from './thinning.ts';

export interface Table {
  source: ColumnSource;
  /** For each behavior. */
  labels: RowLabels[];
  maxGapSeconds: number[];
}

const MIN_SHARE_IN_GAPS = 0.08;

type Block = Rows & PlannedSubject & Pick<RowRequest, 'mirrored' | 'augmented'>;

async function gatherHere(recording: TrainingRecording, requests: RowRequest[]): Promise<Rows[]> {
  const pose = await recording.pose();
  return requests.map((request) => gatherRows(pose, recording.fps, request));
}

/** One table of features for all the behaviors of a plan. */
export async function gatherTable<Recording extends TrainingRecording>(
  plan: Plan<Recording>,
  features: FeatureDescription,
  options: TrainingOptions,
  { gather = gatherHere, concurrency }: TrainingSteps<Recording>,
  job: Job,
): Promise<Table> {
  const columns = featureSetOf(features).columns.length;
  const shares = keptShares(plan, columns, options);
  const augments = options.augment && 'anatomy' in features;
  const gathered = await forEachRecording(
    plan.recordings,
    async ({ recording, subjects }): Promise<Block[]> => {
      const seed = (options.seed ?? 0) + 1009 * plan.recordings.findIndex((own) => own.recording === recording);
      const wanted = subjects
        .flatMap(({ subject, spans }, index): Omit<Block, keyof Rows>[] => [
          { subject, spans, mirrored: false },
          { subject, spans: spans.map((own, i) => (plan.behaviors[i].symmetric ? own : [])), mirrored: true },
          ...(augments ? [{ subject, spans, mirrored: false, augmented: seed + index }] : []),
        ])
        .filter(({ spans }) => spans.some((own) => own.length > 0));
      const rows = await gather(
        recording,
        wanted.map(({ spans, ...rest }) => ({
          features,
          ...rest,
          frames: keptFrames(spans, shares),
        })),
      );
      return wanted.map((block, i) => ({ ...block, ...rows[i] }));
    },
    { job, stage: 'Computing features', concurrency },
  );
  const blocks = gathered.flat();
  const inGaps = plan.behaviors.map((_, behavior) => happensInGaps(blocks, behavior));
  const labels = plan.behaviors.map(({ name, balance, folds, bouts }, behavior) => {
    const rows = labelRows(blocks, behavior, shares[behavior], options, inGaps[behavior]);
    const own = { ...rows, foldCount: folds.count, ...(folds.deals && { deals: folds.deals }) };
    for (const [label, words] of [`not "${name}"`, `"${name}"`].entries()) {
      if (own.scored.some((row) => own.labels[row] === label)) continue;
      throw new InputError(
        `The animal is not tracked in any frame labeled as ${words}. Label frames that have a pose.`,
      );
    }
    // A few bouts say how long their labeler lingered on each class, not how common the behavior is.
    balanceWeights(own, balance ? 1 : 1 - trustIn(bouts));
    return withUsableFolds(own);
  });
  return { source: stackRows(blocks, columns), labels, maxGapSeconds: inGaps.map((is) => (is ? MAX_GAP_SECONDS : 0)) };
}

/** Trackers lose animals that huddle or fight. Where the labels show that, the gaps are worth answering for. */
function happensInGaps(blocks: Block[], behavior: number): boolean {
  let [labeled, lost] = [0, 0];
  for (const { frames, tracked, spans } of blocks) {
    frames.forEach((frame, row) => {
      const span = intervalAt(spans[behavior], frame);
      if (!span?.present || span.pseudo) return;
      labeled++;
      lost += 1 - tracked[row];
    });
  }
  return lost > MIN_SHARE_IN_GAPS * labeled;
}

function labelRows(blocks: Block[], behavior: number, share: KeptShare, options: TrainingOptions, inGaps: boolean) {
  const { pseudoWeight = 0, boutWeights } = options;
  const size = blocks.reduce((sum, { frames }) => sum + frames.length, 0);
  const [labels, weights, folds] = [new Uint8Array(size), new Float32Array(size), new Int16Array(size)];
  const rows: number[] = [];
  const scored: number[] = [];
  const inBouts: number[] = [];
  let row = -1;
  for (const { frames, tracked, spans, mirrored, augmented } of blocks) {
    for (const [i, frame] of frames.entries()) {
      row++;
      const span = intervalAt(spans[behavior], frame);
      if (!span || !isKept(frame, span, share) || !(tracked[i] || inGaps)) continue;
      labels[row] = +span.present;
      weights[row] = span.pseudo && !span.assumed ? pseudoWeight : 1;
      if (boutWeights && span.present && !span.pseudo) {
        weights[row] /= span.end - span.start;
        inBouts.push(row);
      }
      folds[row] = span.fold;
      rows.push(row);
      if (!span.pseudo && !mirrored && augmented === undefined) scored.push(row);
    }
  }
  const meanWeight = inBouts.reduce((sum, row) => sum + weights[row], 0) / inBouts.length;
  for (const row of inBouts) weights[row] /= meanWeight;
  return { labels, weights, folds, rows: Int32Array.from(rows), scored: Int32Array.from(scored) };
}

/** Frames without a pose give no rows, which may leave a class in one fold only. Then nothing can be held out. */
function withUsableFolds(own: RowLabels): RowLabels {
  const foldsWith = (label: number) =>
    new Set(own.scored.filter((row) => own.labels[row] === label).map((row) => own.folds[row]));
  if (foldsWith(0).size < 2 || foldsWith(1).size < 2) return { ...own, foldCount: 0 };
  return { ...own, scored: own.scored.filter((row) => own.folds[row] !== NEVER_HELD_OUT) };
}
