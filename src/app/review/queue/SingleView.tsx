import { ArrowRightToLine, ArrowLeftToLine, Check, ExternalLink, X, ScanSearch } from 'lucide-react';
import { useEffect, useMemo, useState } from 'react';
import type { Behavior } from '../../../core/labels/behavior.ts';
import { type Labels, trackOf } from '../../../core/labels/labels.ts';
import { shownTracks } from '../../../core/pairs/mutual.ts';
import type { Interval } from '../../../core/tracks/interval.ts';
import type { Track } from '../../../core/tracks/track.ts';
import { formatFrames } from '../../../core/words.ts';
import { openBouts } from '../../bouts/browsing.ts';
import { CommandButton } from '../../commands/CommandButton.tsx';
import { useProject } from '../../state/project.ts';
import { announce } from '../../ui/toasts.ts';
import { type ReviewActions, useReviewActions } from '../actions.ts';
import { loopRange, useLooper } from '../loop/looper.ts';
import { LoopPlayer } from '../loop/LoopPlayer.tsx';
import { sceneOf } from '../loop/scenes.ts';
import { Strip } from '../loop/Strip.tsx';
import { askForBehavior, BehaviorButton, decisionFor, otherBehaviors, useBehaviorColor } from './change.tsx';
import { currentEntry, type Decision, type Entry, goToEntry, useReview, waitingEntries } from './store.ts';
import { decide, nameOfSubject, withLabels } from './verdicts.ts';
import { formatConfidence, formatSeconds, outcomeText } from './wording.ts';

function judge(decision: Decision | undefined): void {
  const entry = currentEntry();
  if (!entry || !decision) return;
  const { seen, problem } = useLooper.getState();
  if (decision.kind !== 'skipped' && !seen) return announce(problem ?? 'The bout is not on screen yet.');
  const { outcomes, trimmed } = useReview.getState();
  // Skipping past a bout that was judged does not take the verdict back.
  if (decision.kind === 'skipped' && outcomes.has(entry.key)) return goToEntry(waitingEntries().at(0));
  decide([{ entry, decision, range: trimmed }]);
}

function changeTo(behavior: Behavior): void {
  const entry = currentEntry();
  if (entry) judge(decisionFor(entry, behavior));
}

const directedBehavior = (entry?: Entry) =>
  useProject
    .getState()
    .behaviors.find(({ name, subject, mutual }) => name === entry?.behavior && subject === 'pair' && !mutual);

function reverse(): void {
  const to = directedBehavior(currentEntry());
  if (to) judge({ kind: 'changed', to, isReversed: true });
  else announce('This bout has no agent and target to exchange.');
}

const trimTo = (trimmed?: Interval) => useReview.setState({ trimmed });

const ACTIONS: ReviewActions = {
  accept: () => judge({ kind: 'accepted' }),
  reject: () => judge({ kind: 'rejected' }),
  skip: () => judge({ kind: 'skipped' }),
  behavior: changeTo,
  reverse,
  change: () => askForBehavior(currentEntry()!, changeTo),
  trim(edge) {
    const { frame, seen } = useLooper.getState();
    const { start, end } = useReview.getState().trimmed ?? currentEntry()!;
    if (!seen) return;
    trimTo(
      edge === 'start'
        ? { start: frame, end: Math.max(end, frame + 1) }
        : { start: Math.min(start, frame), end: frame + 1 },
    );
  },
  untrim: () => trimTo(undefined),
  move(direction) {
    const { entries = [], current } = useReview.getState();
    const next = entries[entries.findIndex(({ key }) => key === current) + direction];
    if (next) goToEntry(next);
  },
  bout: () => currentEntry(),
  open: () => openBouts('From the review queue', [currentEntry()!]),
};

const nextEntries = () => waitingEntries().filter(({ key }) => key !== useReview.getState().current);

/** The labels of a bout's own track. Reading them also has them ready for its verdict. */
function useLabelsAround(entry: Entry): Track | undefined {
  const [found, setFound] = useState<{ entry: Entry; track: Track }>();
  useEffect(() => {
    const { recording, behavior, subject } = entry;
    let isShown = true;
    const show = (labels: Labels) =>
      setFound({ entry, track: trackOf(shownTracks(labels, useProject.getState().behaviors), behavior, subject) });
    // Loading labels takes the recording's facts, and would read its pose file once more if the scene had not found them.
    Promise.allSettled([sceneOf(entry)])
      .then(() => (isShown ? withLabels(recording, show) : undefined))
      .catch(() => setFound(undefined));
    return () => void (isShown = false);
  }, [entry]);
  return found?.entry === entry ? found.track : undefined;
}

export function SingleView({ entry }: { entry: Entry }) {
  const range = useReview((state) => state.trimmed) ?? entry;
  const outcome = useReview((state) => state.outcomes.get(entry.key));
  const others = otherBehaviors(
    entry,
    useProject((state) => state.behaviors),
  );
  const color = useBehaviorColor(entry.behavior);
  const scene = useLooper((state) => state.scene);
  const marking = useMemo(
    () => ({ name: entry.behavior, color, marked: [range], within: range }),
    [entry, color, range],
  );
  useReviewActions(ACTIONS);
  useEffect(() => loopRange(range), [range, scene]);
  const isTrimmed = range.start !== entry.start || range.end !== entry.end;
  return (
    <section className="review-view" aria-label="Bout under review">
      <header className="row">
        <span className="swatch" style={{ background: color }} />
        <h1 className="clipped">{entry.behavior}</h1>
        {entry.nearMiss && (
          <span className="tag" title="The model came close here, but there is no bout. Accept it if it is one.">
            Near miss
          </span>
        )}
        {outcome && <span className={`tag ${outcome.kind}`}>{outcomeText(outcome)}</span>}
        <p className="grow clipped muted digits">
          {nameOfSubject(entry)} · {entry.recording} · {formatFrames(range)} ·{' '}
          {formatSeconds((entry.seconds * (range.end - range.start)) / (entry.end - entry.start))}
          {isTrimmed && ', trimmed'}
        </p>
        {!Number.isNaN(entry.confidence) && (
          <span className="digits">{formatConfidence(entry.confidence)} confidence</span>
        )}
        <CommandButton command="more-like-this" look="quiet" icon={<ScanSearch size={15} />} />
        <CommandButton command="review-open" look="quiet" icon={<ExternalLink size={14} />} />
      </header>
      <LoopPlayer bout={entry} next={nextEntries} marking={marking}>
        <Strip
          color={color}
          outlined={entry}
          bars={[range]}
          labels={useLabelsAround(entry)}
          onResize={(_, to) => trimTo(to)}
        />
      </LoopPlayer>
      <footer className="row">
        <CommandButton command="review-accept" look="primary" icon={<Check size={15} />}>
          Accept
        </CommandButton>
        <CommandButton command="review-reject" icon={<X size={15} />}>
          Reject
        </CommandButton>
        <CommandButton command="review-skip">Skip</CommandButton>
        {directedBehavior(entry) && <CommandButton command="review-reverse">Reverse</CommandButton>}
        <CommandButton command="review-change">Change to</CommandButton>
        <div className="grow other-behaviors">
          {others.map((behavior) => (
            <BehaviorButton key={behavior.name} behavior={behavior} onClick={() => changeTo(behavior)} />
          ))}
        </div>
        <CommandButton command="review-trim-start" look="quiet" icon={<ArrowLeftToLine size={14} />}>
          Start here
        </CommandButton>
        <CommandButton command="review-trim-end" look="quiet" icon={<ArrowRightToLine size={14} />}>
          End here
        </CommandButton>
      </footer>
    </section>
  );
}
