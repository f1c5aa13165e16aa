import { type EditTarget, rivalsOf } from '../../core/labels/edits.ts';
import { trackOf, type Tracks } from '../../core/labels/labels.ts';
import { MAX_GAP_SECONDS, settledFrames, unsettled } from '../../core/review/candidates.ts';
import { applyVerdict, type Stamp } from '../../core/review/verdict.ts';
import { type Interval, intervalAt } from '../../core/tracks/interval.ts';
import { bridgedBouts, type Prediction } from '../../core/tracks/prediction.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import { goTo, playRange } from '../player/transport.ts';
import { usePlayback } from '../state/playback.ts';
import { showsPredictions, usePreferences } from '../state/preferences.ts';
import { useRecording } from '../state/recording.ts';
import { choose, currentBehavior, selectedRange, subjectFor, useView } from '../state/view.ts';
import { revealRange } from '../timeline/window.ts';
import { announce } from '../ui/toasts.ts';
import { endOpenBouts } from './behavior-keys.ts';
import { currentTarget, labelingBlocked, targetOf, withLeadIn } from './current.ts';
import { editLabels } from './edit.ts';
import { dropSelection } from './marking.ts';

export interface PendingBout extends Interval {
  subject: Subject;
}

const cache = new WeakMap<Prediction, { inputs: unknown[]; predicted: Interval[]; bouts: PendingBout[] }>();

function pendingOf(target: EditTarget, prediction: Prediction, tracks: Tracks, fps: number): PendingBout[] {
  const { subject } = target;
  const inputs = [fps, ...[target, ...rivalsOf(target)].map((one) => trackOf(tracks, one.behavior, one.subject))];
  const known = cache.get(prediction);
  if (known?.inputs.length === inputs.length && inputs.every((input, i) => input === known.inputs[i]))
    return known.bouts;
  const predicted = known?.inputs[0] === fps ? known.predicted : bridgedBouts(prediction, MAX_GAP_SECONDS * fps);
  const bouts = unsettled(predicted, settledFrames(tracks, target), fps).map(({ start, end }) => ({
    subject,
    start,
    end,
  }));
  cache.set(prediction, { inputs, predicted, bouts });
  return bouts;
}

function pendingBySubject(): PendingBout[][] {
  const { predictions, tracks, recording } = useRecording.getState();
  const behavior = currentBehavior();
  if (!behavior) return [];
  return [...(predictions.get(behavior.name) ?? [])].map(([subject, prediction]) =>
    pendingOf(targetOf(behavior, subject), prediction, tracks, recording?.fps ?? 0),
  );
}

/** For a verdict that is given now. */
export const stampNow = (source?: string): Stamp => ({
  at: new Date().toISOString().replace(/\.\d+/, ''),
  by: usePreferences.getState().name,
  source,
});

/** The predicted bouts of the chosen behavior that have no label yet, subject by subject, in time. */
const pendingBouts = () => pendingBySubject().flat();

export const pendingCount = (): number => pendingBySubject().reduce((sum, { length }) => sum + length, 0);

export function reviewBlocked(): string | undefined {
  if (!showsPredictions()) return 'Predictions are hidden.';
  const hasAny = useRecording.getState().predictions.has(useView.getState().behavior ?? '');
  return labelingBlocked() ?? (hasAny ? undefined : 'There are no predictions of this behavior here yet. Train first.');
}

function present({ subject, start, end }: PendingBout): void {
  choose({ subject });
  useView.setState({ selection: { anchor: start, head: end - 1, predicted: { start, end } } });
  revealRange(withLeadIn({ start, end }));
  if (usePreferences.getState().loopReviews) return playRange(withLeadIn({ start, end }), true);
  usePlayback.setState({ loop: undefined });
  goTo(start);
}

/** Goes on from `from` through this subject's bouts, then the other subjects', and round again. */
function advance(direction: 1 | -1, from: number): void {
  const all = pendingBouts();
  const subject = subjectFor(currentBehavior());
  const bouts = direction > 0 ? all : all.toReversed();
  const isAhead = (bout: PendingBout) => bout.subject === subject && (bout.start - from) * direction > 0;
  const afterOwn = bouts.findLastIndex((bout) => bout.subject === subject) + 1;
  const next = bouts.find(isAhead) ?? bouts.at(afterOwn % bouts.length);
  if (next) return present(next);
  dropSelection();
  goTo(usePlayback.getState().frame);
  announce('Every predicted bout of this recording has a label. Train again, or go on to the next recording.');
}

/** Keeps the bout under review in step with new predictions, such as a full model's after its quick first answers. */
export function followPredictions(): () => void {
  return useRecording.subscribe(({ predictions }, before) => {
    const reviewed = useView.getState().selection?.predicted;
    const selected = selectedRange();
    if (predictions === before.predictions || !reviewed || !selected || !sameRange(reviewed, selected)) return;
    const subject = subjectFor(currentBehavior());
    const now = pendingBouts().find(
      (bout) => bout.subject === subject && bout.start < reviewed.end && bout.end > reviewed.start,
    );
    if (now && !sameRange(now, reviewed)) present(now);
  });
}

const sameRange = (a: Interval, b: Interval) => a.start === b.start && a.end === b.end;

export function goToPredicted(direction: 1 | -1): void {
  endOpenBouts();
  const reviewed = useView.getState().selection?.predicted;
  advance(direction, reviewed?.start ?? usePlayback.getState().frame - direction / 2);
}

/** Labels the bout under review, or else the one at the playhead, and goes on. Labels that are there are kept. */
export function judge(accepted: boolean): void {
  const target = currentTarget();
  if (!target) return;
  endOpenBouts();
  const reviewed = useView.getState().selection?.predicted;
  const own = pendingBouts().filter(({ subject }) => subject === target.subject);
  const range = reviewed ? selectedRange() : intervalAt(own, usePlayback.getState().frame);
  if (!range) return announce('There is no unlabeled predicted bout at the playhead.');
  const verdict = { offered: reviewed ?? range, range, accepted, stamp: stampNow('model') };
  editLabels(`${accepted ? 'Accepted' : 'Rejected'} ${target.behavior}`, { ...target, range }, (labels) =>
    applyVerdict(labels, target, verdict),
  );
  advance(1, range.start);
}
