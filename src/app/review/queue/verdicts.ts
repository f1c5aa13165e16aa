import type { Job } from '../../../core/job.ts';
import type { Behavior } from '../../../core/labels/behavior.ts';
import { diffLabels, revertChanges } from '../../../core/labels/changes.ts';
import type { EditTarget } from '../../../core/labels/edits.ts';
import { type Labels, trackOf } from '../../../core/labels/labels.ts';
import { reversed as reversedPair, shownTracks } from '../../../core/pairs/mutual.ts';
import { applyVerdict } from '../../../core/review/verdict.ts';
import { type Interval, subtract, totalFrames } from '../../../core/tracks/interval.ts';
import { animalsOf, kindOf, type Subject, subjectOf } from '../../../core/tracks/subject.ts';
import { boutsOf } from '../../../core/tracks/track.ts';
import { formatFrames, plural } from '../../../core/words.ts';
import { targetOf } from '../../labeling/current.ts';
import { stampNow } from '../../labeling/review.ts';
import { writing } from '../../session/project-lists.ts';
import { isMutual } from '../../social/mutual.ts';
import { currentSession, useProject } from '../../state/project.ts';
import { useRecording } from '../../state/recording.ts';
import { pushStep, type Step } from '../../state/undo.ts';
import { useView } from '../../state/view.ts';
import { releaseTaskWorker, runTask } from '../../tasks/run-task.ts';
import { subjectName } from '../../ui/format.ts';
import { announce, reportError } from '../../ui/toasts.ts';
import { type Decision, type Entry, goToEntry, type Outcome, toEntry, useReview, waitingEntries } from './store.ts';

/** So many bouts are listed at a time; the rest follow when these are done. */
const LISTED = 2000;
const MAX_SKIPPED = 5000;
const MAX_LOADED_RECORDINGS = 8;

// Verdicts reach the label store in the order given, even when a recording's labels have to be read first.
let turn: Promise<unknown> = Promise.resolve();
const loaded = new Set<string>();

export function withLabels<T>(id: string, use: (labels: Labels) => T): Promise<T> {
  const { labels } = currentSession();
  const done = turn.then(async () => {
    if (loaded.add(id).size > MAX_LOADED_RECORDINGS) {
      labels.trim(useRecording.getState().id);
      loaded.clear();
    }
    return use(await labels.load(id));
  });
  turn = done.catch(() => undefined);
  return done;
}

export async function readQueue(job: Job): Promise<void> {
  useReview.setState({ entries: undefined });
  await turn;
  const { filters, skipped } = useReview.getState();
  const { behavior, recording, ...rest } = filters;
  const only = (name?: string) => (name === undefined ? undefined : [name]);
  const query = { ...rest, behaviors: only(behavior), recordings: only(recording), skipped, limit: LISTED };
  const queue = await runTask('reviewQueue', query, job);
  setTimeout(releaseTaskWorker);
  const entries = queue.bouts.map(toEntry);
  const passed = new Set(skipped);
  const outcomes = new Map<string, Outcome>(
    entries
      .filter(({ key }) => passed.has(key))
      .map((entry) => [entry.key, { kind: 'skipped', range: entry, stamp: {} }]),
  );
  useReview.setState({ queue, entries, outcomes, marks: new Map() });
  goToEntry(waitingEntries().at(0));
}

export function nameOfSubject({ recording, subject, behavior }: Entry): string {
  return subjectName(
    useReview.getState().queue?.recordings.find(({ id }) => id === recording)?.animals ?? [],
    subject,
    isMutual(behavior),
  );
}

/** Whom a bout would be about as another behavior, if it can be that. */
export function subjectAs({ behavior: own, subject, start, end }: Entry, behavior: Behavior): Subject | undefined {
  if (behavior.kind === 'point' && end - start > 1) return undefined;
  if (behavior.subject === 'scene') return 'scene';
  // A mutual bout does not say who would be the agent.
  if (isMutual(own) && !behavior.mutual) return undefined;
  if (behavior.subject === kindOf(subject)) return subject;
  return kindOf(subject) === 'pair' ? subjectOf(animalsOf(subject).slice(0, 1)) : undefined;
}

function ownTarget({ behavior, subject }: Entry): EditTarget {
  const known = useProject.getState().behaviors.find(({ name }) => name === behavior);
  return known ? targetOf(known, subject) : { behavior, subject };
}

function describe(entry: Entry, outcome: Outcome): string {
  const verbs = { accepted: 'Accepted', rejected: 'Rejected', skipped: 'Skipped', changed: 'Changed' };
  const to = outcome.kind === 'changed' ? ` to ${outcome.isReversed ? 'the other direction' : outcome.to.name}` : '';
  return `${verbs[outcome.kind]} ${entry.behavior}${to}, ${nameOfSubject(entry)}, ${formatFrames(outcome.range)}`;
}

function labeledWith(labels: Labels, entry: Entry, outcome: Outcome): Labels {
  const { kind, range, stamp } = outcome;
  if (kind === 'skipped') return labels;
  const meant = kind === 'changed' && outcome.isReversed ? { ...entry, subject: reversedPair(entry.subject) } : entry;
  const changeTo = kind === 'changed' ? targetOf(outcome.to, subjectAs(meant, outcome.to) ?? meant.subject) : undefined;
  const target = ownTarget(entry);
  const offered = { start: entry.start, end: entry.end };
  // A bout that is wrong is wrong all through, however it was trimmed.
  const judged = kind === 'rejected' ? offered : range;
  const next = applyVerdict(labels, target, { offered, range: judged, accepted: kind === 'accepted', changeTo, stamp });
  const { behavior, subject } = changeTo ?? target;
  const now = trackOf(shownTracks(next, useProject.getState().behaviors), behavior, subject);
  const kept = totalFrames(subtract([judged], boutsOf(now, kind !== 'rejected')));
  if (kept > 0) announce(`In ${entry.recording}, ${plural(kept, 'frame')} of the bout had another label, which stays.`);
  return next;
}

/** One bout's outcome, before and after. */
interface Move {
  entry: Entry;
  from?: Outcome;
  to?: Outcome;
}

function showMoves(moves: readonly Move[]): void {
  const state = useReview.getState();
  const [outcomes, skipped] = [new Map(state.outcomes), new Set(state.skipped)];
  for (const { entry, to } of moves) {
    if (to) outcomes.set(entry.key, to);
    else outcomes.delete(entry.key);
    if (to?.kind === 'skipped') skipped.add(entry.key);
    else skipped.delete(entry.key);
  }
  useReview.setState({ outcomes, skipped: [...skipped].slice(-MAX_SKIPPED) });
}

const reversed = ({ entry, from, to }: Move): Move => ({ entry, from: to, to: from });

/** An earlier verdict on the same bout is taken back first; other labels stay. Counts as saving from the start. */
async function saveMoves(moves: readonly Move[], prefix: string): Promise<void> {
  const { labels: store } = currentSession();
  const save = ({ entry, from, to }: Move) => {
    const named = to ?? from;
    if (!named || [from, to].every((outcome) => !outcome || outcome.kind === 'skipped')) return;
    const what = (to ? '' : prefix) + describe(entry, named);
    return withLabels(entry.recording, () =>
      store.edit(entry.recording, what, (labels) => {
        const base = revertChanges(labels, from?.changes ?? []);
        const next = to ? labeledWith(base, entry, to) : base;
        if (to) to.changes = diffLabels(base, next);
        return next;
      }),
    );
  };
  const orWithdraw = (move: Move) =>
    save(move)?.catch((error: unknown) => {
      showMoves([reversed(move)]);
      reportError(error);
    });
  await writing(() => Promise.all(moves.flatMap((move) => orWithdraw(move) ?? [])));
}

/** Shows the bouts whose verdicts were undone as they were just before, even if the queue has been read again since. */
function reveal(moves: readonly Move[]): void {
  const { entries, current, view } = useReview.getState();
  const missing = moves.map(({ entry }) => entry).filter((entry) => !entries?.some(({ key }) => key === entry.key));
  const at = Math.max(0, entries?.findIndex(({ key }) => key === current) ?? 0);
  const marked = moves.flatMap(({ entry, from }) =>
    from && from.kind !== 'accepted' ? [[entry.key, from] as const] : [],
  );
  useReview.setState({
    entries: entries?.toSpliced(at, 0, ...missing),
    view: moves.length > 1 ? 'gallery' : view === 'audit' ? 'single' : view,
    marks: new Map(moves.length > 1 ? marked : []),
  });
  goToEntry(moves[0].entry);
  useReview.setState({ trimmed: (moves[0].to ?? moves[0].from)?.range });
}

function stepFor(made: readonly Move[], what: string, isUndo: boolean): Step {
  return {
    what,
    async reverse() {
      const moves = made.map(reversed).reverse();
      const saved = saveMoves(moves, 'Undid: ');
      showMoves(moves);
      if (isUndo) reveal(moves.toReversed());
      else goToEntry(waitingEntries().at(0));
      useView.setState({ screen: 'review' });
      await saved;
      return stepFor(moves, what, !isUndo);
    },
  };
}

/** Gives verdicts as one undo step, and goes on to the next bout at once. */
export function decide(verdicts: readonly { entry: Entry; decision: Decision; range?: Interval }[]): void {
  const { outcomes, filters } = useReview.getState();
  const stamp = stampNow(filters.source);
  const moves = verdicts.map(({ entry, decision, range: { start, end } = entry }) => ({
    entry,
    from: outcomes.get(entry.key),
    to: { ...decision, range: { start, end }, stamp, changes: undefined },
  }));
  if (moves.length === 0) return;
  const what = moves.length > 1 ? `A page of ${plural(moves.length, 'bout')}` : describe(moves[0].entry, moves[0].to);
  void saveMoves(moves, '');
  pushStep(stepFor(moves, what, true));
  showMoves(moves);
  goToEntry(waitingEntries().at(0));
}

export function takeUpSkipped(): void {
  const { entries = [], outcomes } = useReview.getState();
  showMoves(entries.filter(({ key }) => outcomes.get(key)?.kind === 'skipped').map((entry) => ({ entry })));
  goToEntry(waitingEntries().at(0));
}
