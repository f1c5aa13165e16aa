import './review.css';
import { type ReactNode, useEffect, useEffectEvent } from 'react';
import { keysOf } from '../commands/bindings.ts';
import { printedKey } from '../commands/CommandButton.tsx';
import { JobProgress } from '../learning/JobProgress.tsx';
import { useLearning } from '../learning/store.ts';
import { seek } from '../player/transport.ts';
import { usePlayback } from '../state/playback.ts';
import { usePreferences } from '../state/preferences.ts';
import { useRecording } from '../state/recording.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useJob } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { type ReviewActions, useReviewActions } from './actions.ts';
import { AuditMain, AuditSide } from './audit/AuditView.tsx';
import { GalleryView } from './queue/GalleryView.tsx';
import { QueueEnd } from './queue/QueueEnd.tsx';
import { QueueFilters } from './queue/QueueFilters.tsx';
import { QueueList } from './queue/QueueList.tsx';
import { SingleView } from './queue/SingleView.tsx';
import { currentEntry, readAgain, useReview, waitingEntries } from './queue/store.ts';
import { readQueue } from './queue/verdicts.ts';

const VIEWS = [
  ['single', 'One by one'],
  ['gallery', 'Gallery'],
  ['audit', 'Blind audit'],
] as const;

const ACTIONS: ReviewActions = {
  view: (wanted) => useReview.setState(({ view }) => ({ view: view === wanted ? 'single' : wanted })),
};

function QueueMain(): ReactNode {
  const state = useReview();
  const { filters, reads, queue, entries, view } = state;
  const job = useJob();
  const read = useEffectEvent(() => job.start(readQueue));
  useEffect(() => read(), [filters, reads]);
  // New predictions never change a list that is being worked through.
  useEffect(
    () =>
      useLearning.subscribe((now, before) => before.job && !now.job && waitingEntries().length === 0 && readAgain()),
    [],
  );
  // Labels and predictions change on other screens, so the list is not kept for a later visit.
  useEffect(() => () => useReview.setState({ entries: undefined }), []);
  if (!entries || !queue) {
    return (
      <div className="empty">
        <TaskStatus work={job} />
        {!job.progress && (
          <div className="row task-status">
            <Button onClick={readAgain}>Read the queue</Button>
            <Button onClick={() => useReview.setState({ filters: { ...useReview.getInitialState().filters } })}>
              Reset the source and filters
            </Button>
          </div>
        )}
      </div>
    );
  }
  const entry = currentEntry(state);
  if (view === 'gallery' && waitingEntries(state).length > 0) return <GalleryView />;
  return entry && view === 'single' ? <SingleView entry={entry} /> : <QueueEnd queue={queue} />;
}

function ReviewerName() {
  const name = usePreferences((state) => state.name);
  return (
    <label className="section reviewer" title="Saved with each verdict">
      <span className="muted">Reviewing as</span>
      <input
        value={name}
        placeholder="Your name"
        maxLength={100}
        onChange={({ target }) => usePreferences.setState({ name: target.value })}
        onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
      />
    </label>
  );
}

/** The Label screen's pictures and decoder take 100 MB, which the bouts' own decoders need. */
function useRestingVideo(): void {
  const video = useRecording((state) => state.recording?.video);
  useEffect(() => {
    video?.rest();
    return () => seek(usePlayback.getState().frame);
  }, [video]);
}

export default function ReviewScreen() {
  const view = useReview((state) => state.view);
  useReviewActions(ACTIONS);
  useRestingVideo();
  return (
    <main className="review-screen">
      <aside>
        <div className="tabs filling" role="group" aria-label="Way of reviewing">
          {VIEWS.map(([id, name]) => (
            <button
              key={id}
              title={id === 'single' ? undefined : keysOf(`review-${id}`).map(printedKey).join(' or ')}
              aria-pressed={id === view}
              onClick={() => useReview.setState({ view: id })}
            >
              {name}
            </button>
          ))}
        </div>
        {view === 'audit' ? (
          <AuditSide />
        ) : (
          <>
            <QueueFilters />
            <QueueList />
          </>
        )}
        <JobProgress />
        <ReviewerName />
      </aside>
      {view === 'audit' ? <AuditMain /> : <QueueMain />}
    </main>
  );
}
