import { type EditTarget, labelRange, labelRest, resizeRun } from '../../core/labels/edits.ts';
import { firstEndingAfter, type Interval, intervalAt } from '../../core/tracks/interval.ts';
import type { Mark, Span } from '../../core/tracks/track.ts';
import { usePlayback } from '../state/playback.ts';
import { useRecording } from '../state/recording.ts';
import { currentBehavior, selectedRange, selectRange, useView } from '../state/view.ts';
import { announce } from '../ui/toasts.ts';
import { currentRuns, currentTarget, runAtPlayhead, runsOfTrack, playhead } from './current.ts';
import { editLabels } from './edit.ts';

export function dropSelection(): void {
  if (!useView.getState().selection) return;
  useView.setState({ selection: undefined });
  usePlayback.setState({ loop: undefined });
}

export function markRange(target: EditTarget, range: Interval, mark: Mark | null): void {
  const action = mark ? `${mark.present ? '' : 'Not '}${target.behavior}` : `Cleared ${target.behavior}`;
  editLabels(action, { ...target, range }, (labels) => labelRange(labels, target, range, mark));
}

/** JABS's two presses: the first starts a selection, the second labels it. A point event needs only one. */
export function selectOrMark(mark: Mark | null): void {
  const target = currentTarget();
  const range = selectedRange();
  if (!target) return;
  if (mark?.present && currentBehavior()?.kind === 'point') {
    dropSelection();
    return markRange(target, { start: playhead(), end: playhead() + 1 }, mark);
  }
  if (!range) return useView.setState({ selection: { anchor: playhead() } });
  dropSelection();
  markRange(target, range, mark);
}

export function markRestAbsent(): void {
  const target = currentTarget();
  const range = selectedRange();
  if (!target || !range) return;
  dropSelection();
  const change = editLabels(`The rest as not ${target.behavior}`, { ...target, range }, (labels) =>
    labelRest(labels, target, range, { present: false }),
  );
  if (!change) announce('All of these frames have a label already.');
}

/** Gives a run new edges. The frames that it gives up go to a neighbor that touches it, if there is one. */
export function resize(target: EditTarget, run: Span, to: Interval): void {
  const runs = runsOfTrack(target);
  const neighbor = (frame: number) => {
    const span = intervalAt(runs, frame);
    return span && { present: span.present };
  };
  const whole = { ...run, before: neighbor(run.start - 1), after: neighbor(run.end) };
  editLabels(`Resized ${target.behavior}`, { ...target, range: to }, (labels) => resizeRun(labels, target, whole, to));
}

/** Moves one end of the selection to the playhead; with none, that end of the bout at or next to the playhead. */
export function trim(edge: 'start' | 'end'): void {
  const frame = playhead();
  const moved = ({ start, end }: Interval) =>
    edge === 'start'
      ? { start: frame, end: Math.max(end, frame + 1) }
      : { start: Math.min(start, frame), end: frame + 1 };
  const selected = selectedRange();
  if (selected) {
    const { start, end } = moved(selected);
    return useView.setState(({ selection }) => ({ selection: { ...selection, anchor: start, head: end - 1 } }));
  }
  const bouts = currentRuns().filter(({ present }) => present);
  const next = firstEndingAfter(bouts, frame);
  const bout: Span | undefined = intervalAt(bouts, frame) ?? bouts[edge === 'start' ? next : next - 1];
  const { window } = useView.getState();
  const target = currentTarget();
  // A bout that is out of sight is not the one that was meant.
  if (target && bout && bout.end > window.start && bout.start < window.end) resize(target, bout, moved(bout));
  else announce(`There is no bout ${edge === 'start' ? 'at or after' : 'at or before'} the playhead to trim.`);
}

/** Two bouts that touch are one, so a split needs a frame between them. */
export function split(): void {
  const target = currentTarget();
  const run = runAtPlayhead();
  const range = { start: playhead(), end: playhead() + 1 };
  if (!target || !run?.present || run.start === range.start || run.end === range.end) {
    return announce('Put the playhead inside a bout to split it.');
  }
  editLabels(`Split ${target.behavior}`, { ...target, range }, (labels) =>
    labelRange(labels, target, range, { present: false }),
  );
}

export function deleteLabels(): void {
  const target = currentTarget();
  const range = selectedRange() ?? runAtPlayhead();
  if (!target || !range) return announce('Select some frames, or put the playhead in a bout, to clear them.');
  dropSelection();
  markRange(target, range, null);
}

export function selectAll(): void {
  selectRange({ start: 0, end: useRecording.getState().recording?.frames ?? 1 });
}

export function selectBout(): void {
  const run = runAtPlayhead();
  if (run) selectRange(run);
  else announce('The playhead is not in a labeled bout.');
}

/** The in and out points of a video editor. An out point with no in point selects from the first frame. */
export function setPoint(point: 'in' | 'out'): void {
  const frame = playhead();
  const { selection } = useView.getState();
  const head = selection?.head !== undefined && selection.head > frame ? selection.head : undefined;
  useView.setState({
    selection: point === 'in' ? { anchor: frame, head } : { anchor: selection?.anchor ?? 0, head: frame },
  });
}
