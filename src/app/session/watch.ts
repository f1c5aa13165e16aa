import { plural } from '../../core/words.ts';
import { syncRecording } from '../recordings/show-recording.ts';
import { type Session, useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { useView } from '../state/view.ts';
import { announce, reportError } from '../ui/toasts.ts';
import { visitLeftDrafts } from './drafts.ts';
import { reloadSettings, surveyLabels } from './project-lists.ts';

const POLL_MS = 2000;
const SURVEY_MS = 60_000;

function adoptLeftDrafts({ key, labels, signal }: Session): Promise<void> {
  return visitLeftDrafts(key, async ({ draft }) => {
    if (signal.aborted) return false;
    await labels.adopt(draft);
    announce(`Recovered ${plural(draft.edits.length, 'unsaved edit')} of ${draft.recording}.`);
    return true;
  });
}

/** Notices what other tabs and tools do to the folder, retries failed saves, and takes up edits that a crash left. */
export function watchProject(session: Session, hasDrafts: boolean, showFirstRecording: () => Promise<void>): void {
  const { labels, signal } = session;
  let surveyed = 0;
  let polling = false;

  async function poll(): Promise<void> {
    if (polling) return;
    polling = true;
    labels.retry();
    const { id } = useRecording.getState();
    // A folder that cannot be read for now is reported when it matters: by the next save.
    await Promise.allSettled([adoptLeftDrafts(session), reloadSettings(), id !== undefined && labels.refresh(id)]);
    polling = false;
  }

  function survey(): void {
    if (Date.now() - surveyed < SURVEY_MS) return;
    surveyed = Date.now();
    surveyLabels().catch((error: unknown) => {
      surveyed = 0;
      reportError(error);
    });
  }

  // Drafts are taken up first, so that a save that was cut short is not read as someone else's change.
  const show = () => (signal.aborted ? Promise.resolve() : showFirstRecording());
  const started = hasDrafts ? adoptLeftDrafts(session).catch(reportError).then(show) : show();
  void started.then(() => {
    if (signal.aborted) return;
    survey();
    void poll();
    const timer = setInterval(() => void poll(), POLL_MS);
    signal.addEventListener('abort', () => clearInterval(timer));
    addEventListener('focus', survey, { signal });
  });

  const stop = useProject.subscribe((state, before) => {
    if (state.session === session && state.index !== before.index) syncRecording();
  });
  signal.addEventListener('abort', stop);

  const guard = (event: BeforeUnloadEvent) => {
    const { saveStatus, writes } = useProject.getState();
    if (saveStatus.state !== 'saved' || writes > 0 || useView.getState().openBouts.length > 0) event.preventDefault();
  };
  addEventListener('beforeunload', guard, { signal });
}
