import { Check, ExternalLink, Spline, X, ScanSearch } from 'lucide-react';
import { useMemo } from 'react';
import type { Behavior } from '../../../core/labels/behavior.ts';
import { openBouts } from '../../bouts/browsing.ts';
import { CommandButton, Key } from '../../commands/CommandButton.tsx';
import { announce } from '../../ui/toasts.ts';
import { type ReviewActions, useReviewActions } from '../actions.ts';
import { BoutGrid, GRID } from '../gallery/BoutGrid.tsx';
import { useFilms } from '../gallery/films.ts';
import { RecordingName } from '../RecordingName.tsx';
import { askForBehavior, decisionFor, useBehaviorColor } from './change.tsx';
import { type Decision, type Entry, goToEntry, useReview, waitingEntries } from './store.ts';
import { decide, nameOfSubject } from './verdicts.ts';
import { formatConfidence, formatSeconds, outcomeText } from './wording.ts';

/** A page holds one behavior, so that the odd one out catches the eye. */
const pageOf = (waiting: readonly Entry[]) =>
  waiting.filter(({ behavior }) => behavior === waiting[0].behavior).slice(0, GRID.tiles);

const currentPage = () => pageOf(waitingEntries());
const currentTile = () => currentPage().at(useReview.getState().tile) ?? currentPage()[0];

/** The same mark again takes it off. */
function toggle(decision: Decision | undefined, { key } = currentTile()): void {
  if (!decision) return;
  const marks = new Map(useReview.getState().marks);
  const before = marks.get(key);
  if (decision.kind === 'accepted' || (before && outcomeText(before) === outcomeText(decision))) marks.delete(key);
  else marks.set(key, decision);
  useReview.setState({ marks });
}

function finishPage(unmarked: 'accepted' | 'skipped'): void {
  const [page, films, { marks }] = [currentPage(), useFilms.getState(), useReview.getState()];
  if (unmarked === 'accepted' && page.some(({ key }) => !films.has(key) && !marks.has(key))) {
    return announce('Some bouts of this page are not on screen yet.');
  }
  // A bout that could not be shown is not accepted unseen.
  const decisionOf = ({ key }: Entry): Decision =>
    marks.get(key) ?? { kind: typeof films.get(key) === 'object' ? unmarked : 'skipped' };
  decide(page.map((entry) => ({ entry, decision: decisionOf(entry) })));
  useReview.setState({ marks: new Map() });
}

function moveBy(tiles: number): void {
  const tile = useReview.getState().tile + tiles;
  if (tile >= 0 && tile < currentPage().length) useReview.setState({ tile });
}

const strike = () => toggle({ kind: 'rejected' });
const changeTo = (behavior: Behavior) => toggle(decisionFor(currentTile(), behavior));

const ACTIONS: ReviewActions = {
  accept: () => finishPage('accepted'),
  skipPage: () => finishPage('skipped'),
  reject: strike,
  play: strike,
  skip: () => toggle({ kind: 'skipped' }),
  behavior: changeTo,
  change: () => askForBehavior(currentTile(), changeTo),
  untrim: () => useReview.setState({ marks: new Map() }),
  step: (frames) => moveBy(Math.sign(frames)),
  move: (direction) => moveBy(direction * GRID.columns),
  whole() {
    goToEntry(currentTile());
    useReview.setState({ view: 'single' });
  },
  bout: currentTile,
  open: () => openBouts('From the review queue', [currentTile()]),
};

function Caption({ entry }: { entry: Entry }) {
  const isCut = useFilms((films) => {
    const film = films.get(entry.key);
    return (
      typeof film === 'object' && film.frames[film.frames.length - 1] - film.frames[0] >= film.frames.length * film.step
    );
  });
  return (
    <>
      {entry.nearMiss && <span>Near miss</span>}
      <RecordingName id={entry.recording} title={`${entry.recording}, ${nameOfSubject(entry)}`} />
      <span title={isCut ? 'Its start, middle and end are shown' : undefined}>
        {isCut && 'parts of '}
        {formatSeconds(entry.seconds)}
      </span>
      {formatConfidence(entry.confidence)}
    </>
  );
}

export function GalleryView() {
  const { entries, outcomes, current, marks, tile } = useReview();
  const [page, next] = useMemo(() => {
    const waiting = waitingEntries({ entries, outcomes, current });
    const first = pageOf(waiting);
    return [first, pageOf(waiting.filter((entry) => !first.includes(entry)))];
  }, [entries, outcomes, current]);
  const color = useBehaviorColor(page.at(0)?.behavior);
  useReviewActions(ACTIONS);
  const count = (kind?: Decision['kind']) => page.filter(({ key }) => marks.get(key)?.kind === kind).length;
  return (
    <section className="review-view" aria-label="Gallery">
      <header className="row">
        <span className="swatch" style={{ background: color }} />
        <h1 className="clipped">{page.at(0)?.behavior}</h1>
        <p className="grow clipped muted">Strike out the bouts that are wrong, then accept the page.</p>
        <CommandButton command="review-pose" look="quiet" icon={<Spline size={15} />} />
        <CommandButton command="more-like-this" look="quiet" icon={<ScanSearch size={15} />} />
        <CommandButton command="review-open" look="quiet" icon={<ExternalLink size={14} />} />
      </header>
      <BoutGrid
        bouts={page}
        next={next}
        current={tile}
        caption={(entry) => <Caption entry={entry} />}
        cover={({ key }) => {
          const mark = marks.get(key);
          return (
            mark && (
              <span className={`tag ${mark.kind}`}>
                {mark.kind === 'rejected' ? '✕ Struck out' : outcomeText(mark)}
              </span>
            )
          );
        }}
        onPress={(entry, index) => {
          useReview.setState({ tile: index });
          toggle({ kind: marks.has(entry.key) ? 'accepted' : 'rejected' }, entry);
        }}
      />
      <footer className="row">
        <CommandButton command="review-accept" look="primary" icon={<Check size={15} />}>
          {`Accept ${count()}${count('rejected') > 0 ? `, reject ${count('rejected')}` : ''}`}
        </CommandButton>
        <CommandButton command="review-skip-page">Skip the page</CommandButton>
        <span className="grow" />
        <span className="muted">
          Choose a tile <Key of="review-back" /> <Key of="review-forward" /> <Key of="review-up" />{' '}
          <Key of="review-down" />
        </span>
        <CommandButton command="review-reject" icon={<X size={15} />}>
          Strike out
        </CommandButton>
        <CommandButton command="review-skip">Skip</CommandButton>
        <CommandButton command="review-change">Change to</CommandButton>
        <CommandButton command="review-whole" title="Look at this bout alone">
          Look closer
        </CommandButton>
      </footer>
    </section>
  );
}
