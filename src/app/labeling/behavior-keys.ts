import type { Behavior } from '../../core/labels/behavior.ts';
import { rivalsOf } from '../../core/labels/edits.ts';
import { intervalAt } from '../../core/tracks/interval.ts';
import { BEHAVIOR_COMMAND } from '../commands/bindings.ts';
import type { Command } from '../commands/command.ts';
import { reviewActions, reviewBlocked } from '../review/actions.ts';
import { usePlayback } from '../state/playback.ts';
import { useProject } from '../state/project.ts';
import { choose, type OpenBout, selectedRange, subjectFor, useView } from '../state/view.ts';
import { labelingBlocked, runsOfTrack, targetOf } from './current.ts';
import { dropSelection, markRange } from './marking.ts';

/** A key that is down for longer than this during playback is being held, not pressed. */
const HOLD_MS = 250;

const started = new WeakMap<OpenBout, number>();

/** `handOver` leaves out the playhead's frame when the next behavior of a group starts there. */
function endBout(bout: OpenBout, handOver = false): void {
  useView.setState(({ openBouts }) => ({ openBouts: openBouts.filter((other) => other !== bout) }));
  const behavior = useProject.getState().behaviors.find(({ name }) => name === bout.behavior);
  const { frame } = usePlayback.getState();
  const range = { start: Math.min(bout.start, frame), end: Math.max(bout.start, handOver ? frame - 1 : frame) + 1 };
  if (behavior) markRange(targetOf(behavior, bout.subject), range, { present: true });
}

/** Ends every open bout at the playhead, before something other than the user moves it away. */
export function endOpenBouts(): void {
  for (const bout of useView.getState().openBouts) endBout(bout);
}

function press(behavior: Behavior): void {
  const subject = subjectFor(behavior);
  if (!subject) return;
  const target = targetOf(behavior, subject);
  const { frame } = usePlayback.getState();
  const { openBouts } = useView.getState();
  // Whichever animal is chosen now: a bout left open on another would grow unseen.
  const open = openBouts.find((bout) => bout.behavior === behavior.name);
  const selected = selectedRange();
  choose({ behavior: behavior.name });
  if (open) return endBout(open);
  if (behavior.kind === 'point') {
    const isThere = intervalAt(runsOfTrack(target), frame)?.present;
    return markRange(target, { start: frame, end: frame + 1 }, isThere ? null : { present: true });
  }
  if (selected) {
    dropSelection();
    return markRange(target, selected, { present: true });
  }
  for (const other of openBouts) {
    if (rivalsOf(target).some((rival) => rival.behavior === other.behavior && rival.subject === other.subject))
      endBout(other, true);
  }
  const bout = { behavior: behavior.name, subject, start: frame };
  started.set(bout, performance.now());
  useView.setState(({ openBouts: rest }) => ({ openBouts: [...rest, bout] }));
}

function release(behavior: Behavior): void {
  const bout = useView.getState().openBouts.findLast((open) => open.behavior === behavior.name);
  const since = bout && started.get(bout);
  if (!bout || since === undefined) return;
  started.delete(bout);
  if (performance.now() - since > HOLD_MS && usePlayback.getState().frame !== bout.start) endBout(bout);
}

const isReviewing = () => useView.getState().screen === 'review';

export function behaviorCommands(): Command[] {
  return useProject.getState().behaviors.map((behavior) => ({
    id: BEHAVIOR_COMMAND + behavior.name,
    name: `${behavior.kind === 'point' ? 'Mark' : 'Start or stop'} ${behavior.name}`,
    group: 'Labeling',
    keys: behavior.key ? [behavior.key] : [],
    screen: ['label', 'review'],
    blocked: () => (isReviewing() ? reviewBlocked('behavior') : labelingBlocked(behavior)),
    run: () => (isReviewing() ? reviewActions().behavior?.(behavior) : press(behavior)),
    release: () => release(behavior),
  }));
}
