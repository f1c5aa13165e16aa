import { labelRest } from '../../core/labels/edits.ts';
import { trackOf } from '../../core/labels/labels.ts';
import { type Interval, intervalAt, subtract } from '../../core/tracks/interval.ts';
import { bridgedBouts, type Prediction } from '../../core/tracks/prediction.ts';
import type { Subject } from '../../core/tracks/subject.ts';
import type { Track } from '../../core/tracks/track.ts';
import { goTo, playRange } from '../player/transport.ts';
import { usePlayback } from '../state/playback.ts';
import { usePreferences } from '../state/preferences.ts';
import { useRecording } from '../state/recording.ts';
import { choose, currentBehavior, selectedRange, subjectFor, useView } from '../state/view.ts';
import { revealRange } from '../timeline/window.ts';
import { announce } from '../ui/toasts.ts';
import { endOpenBouts } from './behavior-keys.ts';
import { currentTarget, labelingBlocked, withLeadIn } from './current.ts';
import { editLabels } from './edit.ts';
import { dropSelection } from './marking.ts';

export interface PendingBout extends Interval {
  subject: Subject;
}

/** What is left of a predicted bout beside a label is too short to judge below this, and is passed over. */
const MIN_LEFTOVER_SECONDS = 0.35;

/** A bout in which the tracker lost the animal for no longer than this is judged as one. */
const MAX_GAP_SECONDS = 0.5;

const cache = new WeakMap<Prediction, { track: Track; bouts: PendingBout[] }>();

function pendingOf(subject: Subject, prediction: Prediction, track: Track, fps: number): PendingBout[] {
  const known = cache.get(prediction);
  if (known?.track === track) return known.bouts;
  const predicted = bridgedBouts(prediction, MAX_GAP_SECONDS * fps);
  const isWhole = (part: Interval) => intervalAt(predicted, part.start) === part;
  const bouts = subtract(predicted, track)
    .filter((part) => part.end - part.start >= MIN_LEFTOVER_SECONDS * fps || isWhole(part))
    .map(({ start, end }) => ({ subject, start, end }));
  cache.set(prediction, { track, bouts });
  return bouts;
}

function pendingBySubject(): PendingBout[][] {
  const { predictions, tracks, recording } = useRecording.getState();
  const behavior = useView.getState().behavior ?? '';
  return [...(predictions.get(behavior) ?? [])].map(([subject, prediction]) =>
    pendingOf(subject, prediction, trackOf(tracks, behavior, subject), recording?.fps ?? 0),
  );
}

/** The predicted bouts of the chosen behavior that have no label yet, subject by subject, in time. */
const pendingBouts = () => pendingBySubject().flat();

export const pendingCount = (): number => pendingBySubject().reduce((sum, { length }) => sum + length, 0);

export function reviewBlocked(): string | undefined {
  if (!usePreferences.getState().showPredictions) return 'Predictions are hidden.';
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
  const verdict = { present: accepted, origin: accepted ? 'accepted' : 'rejected' };
  editLabels(`${accepted ? 'Accepted' : 'Rejected'} ${target.behavior}`, { ...target, range }, (labels) => {
    const judged = labelRest(labels, target, range, verdict);
    // What was trimmed off an accepted bout was seen, and found not to be the behavior.
    return accepted && reviewed ? labelRest(judged, target, reviewed, { present: false, origin: 'rejected' }) : judged;
  });
  advance(1, range.start);
}
