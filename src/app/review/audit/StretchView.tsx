import { Check } from 'lucide-react';
import { useEffect, useMemo } from 'react';
import { type Audit, isAnswered, type Stretch } from '../../../core/review/audit.ts';
import { clip, type Interval, intervalAt, union } from '../../../core/tracks/interval.ts';
import { plural } from '../../../core/words.ts';
import { CommandButton } from '../../commands/CommandButton.tsx';
import { isMutual } from '../../social/mutual.ts';
import { subjectName } from '../../ui/format.ts';
import { announce } from '../../ui/toasts.ts';
import { type ReviewActions, useReviewActions } from '../actions.ts';
import { useLooper } from '../loop/looper.ts';
import { LoopPlayer } from '../loop/LoopPlayer.tsx';
import { Strip } from '../loop/Strip.tsx';
import { useBehaviorColor } from '../queue/change.tsx';
import { answerStretch, currentAudit, currentStretch, goToStretch, resumeAudit, useAudit } from './store.ts';

const NO_MARKS: readonly Interval[] = [];

const marks = () => currentStretch()?.answer?.bouts ?? NO_MARKS;

function setMarks(action: string, bouts: readonly Interval[]): void {
  useAudit.setState({ opened: undefined });
  answerStretch(action, { bouts: clip(union(bouts), currentStretch()!) });
}

const between = (a: number, b: number) => ({ start: Math.min(a, b), end: Math.max(a, b) + 1 });

function closeMark(frame: number): void {
  const { opened } = useAudit.getState();
  if (opened !== undefined) setMarks('Marked', [...marks(), between(opened, frame)]);
}

function mark(): void {
  const { frame, seen } = useLooper.getState();
  if (useAudit.getState().opened !== undefined) closeMark(frame);
  else if (seen && frame < currentStretch()!.end) useAudit.setState({ opened: frame });
}

function finish(state: 'done' | 'unclear'): void {
  const { seen, problem, frame } = useLooper.getState();
  if (state === 'done' && !seen) return announce(problem ?? 'The stretch is not on screen yet.');
  closeMark(frame);
  answerStretch(state === 'done' ? 'Finished' : 'Left out', { state });
  resumeAudit(useAudit.getState().number);
}

const ACTIONS: ReviewActions = {
  accept: () => finish('done'),
  skip: () => finish('unclear'),
  mark,
  behavior: ({ name }) =>
    name === currentAudit()?.behavior ? mark() : announce(`This audit is of ${currentAudit()?.behavior} alone.`),
  markAll: () => setMarks('Marked all of', [currentStretch()!]),
  trim(edge) {
    const { frame } = useLooper.getState();
    if (edge === 'end' && useAudit.getState().opened !== undefined) return closeMark(frame);
    const own =
      intervalAt(marks(), frame) ?? (edge === 'end' ? marks().findLast(({ start }) => start <= frame) : undefined);
    if (!own) return edge === 'start' && useAudit.setState({ opened: frame });
    const trimmed = edge === 'start' ? { ...own, start: frame } : { ...own, end: frame + 1 };
    setMarks(
      'Moved an edge in',
      marks().map((other) => (other === own ? trimmed : other)),
    );
  },
  untrim: () => useAudit.setState({ opened: undefined }),
  reject() {
    const own = intervalAt(marks(), useLooper.getState().frame) ?? marks().at(-1);
    if (!own) return announce('Nothing is marked in this stretch.');
    setMarks(
      'Removed a mark from',
      marks().filter((other) => other !== own),
    );
  },
  move(direction) {
    const at = (useAudit.getState().at ?? 0) + direction;
    if (currentAudit()?.stretches[at]) goToStretch(at);
  },
};

const nextStretches = () =>
  currentAudit()?.stretches.filter((one) => !isAnswered(one) && one !== currentStretch()) ?? [];

/** One stretch to label. Nothing here reads a prediction or a label of the project. */
export function StretchView({ audit, stretch, at }: { audit: Audit; stretch: Stretch; at: number }) {
  const { recording, subject, start, end, corrections, answer } = stretch;
  const bout = useMemo(
    () => ({ recording, subject, start, end, corrections }),
    [recording, subject, start, end, corrections],
  );
  const color = useBehaviorColor(audit.behavior);
  const opened = useAudit((state) => state.opened);
  const head = useLooper(({ frame }) => (opened === undefined ? undefined : frame));
  const animals = useLooper((state) => state.scene?.pose?.animals)?.map(({ name }) => name) ?? [];
  const saved = answer?.bouts ?? NO_MARKS;
  const marking = useMemo(() => {
    const open = opened === undefined || head === undefined ? [] : [between(opened, head)];
    return { name: audit.behavior, color, marked: clip(union([...saved, ...open]), bout), within: bout };
  }, [audit.behavior, color, saved, opened, head, bout]);
  useReviewActions(ACTIONS);
  // A mark that is still open when the loop plays past the stretch lasts to its end.
  useEffect(
    () =>
      useLooper.subscribe(
        ({ frame, playing }, before) =>
          playing && before.playing && (frame >= end || frame < before.frame) && closeMark(end - 1),
      ),
    [end],
  );
  return (
    <section className="review-view" aria-label="Stretch under audit">
      <header className="row">
        <span className="swatch" style={{ background: color }} />
        <h1 className="clipped">Mark any {audit.behavior}</h1>
        {isAnswered(stretch) && <span className="tag">{answer?.state === 'done' ? 'Done' : 'Left out'}</span>}
        <p className="grow clipped muted">
          {subjectName(animals, subject, isMutual(audit.behavior))} · predictions and labels are hidden
        </p>
        <span className="digits">
          Stretch {at + 1} of {audit.stretches.length}
        </span>
      </header>
      <LoopPlayer bout={bout} next={nextStretches} marking={marking}>
        <Strip
          color={color}
          outlined={bout}
          bars={marking.marked}
          onResize={(i, to) => setMarks('Moved an edge in', marking.marked.with(i, to))}
        />
      </LoopPlayer>
      <footer className="row">
        <CommandButton command="review-accept" look="primary" icon={<Check size={15} />} className="finish">
          {marking.marked.length > 0 ? `Done: ${plural(marking.marked.length, 'bout')}` : 'Done: none here'}
        </CommandButton>
        <CommandButton command="review-skip" title="Leaves this stretch out of the scores">
          Cannot tell
        </CommandButton>
        <span className="grow" />
        <CommandButton command="review-mark">{opened === undefined ? 'Start a mark' : 'End the mark'}</CommandButton>
        <CommandButton command="review-mark-all">All of it</CommandButton>
        <CommandButton command="review-reject">Remove a mark</CommandButton>
      </footer>
    </section>
  );
}
