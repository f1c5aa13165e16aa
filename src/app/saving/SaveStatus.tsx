import { Check, CircleAlert, LoaderCircle } from 'lucide-react';
import { plural } from '../../core/words.ts';
import { showDialog } from '../state/dialogs.ts';
import { currentSession, useProject } from '../state/project.ts';
import { useView } from '../state/view.ts';
import { Button } from '../ui/Button.tsx';
import { reportError } from '../ui/toasts.ts';
import { ConflictDialog } from './ConflictDialog.tsx';
import { downloadDrafts } from './download-drafts.ts';

const WORDS = { saved: 'Saved', saving: 'Saving…', open: 'Bout open', failed: 'Save failed', conflict: 'Conflict' };

export function SaveStatus() {
  const state = useProject(({ saveStatus, writes }) =>
    saveStatus.state === 'saved' && writes > 0 ? 'saving' : saveStatus.state,
  );
  // A bout that has not ended is not on disk yet, so "Saved" would not be true.
  const shown = useView(({ openBouts }) => (state === 'saved' && openBouts.length > 0 ? 'open' : state));
  const Icon = shown === 'saved' ? Check : shown === 'saving' || shown === 'open' ? LoaderCircle : CircleAlert;
  return (
    <span className={`save-status ${shown}`} role="status" aria-label="Save status">
      <Icon size={14} />
      {WORDS[shown]}
    </span>
  );
}

async function retry(): Promise<void> {
  const { ref, labels } = currentSession();
  if (ref.kind === 'handle') await ref.handle.requestPermission({ mode: 'readwrite' });
  labels.retry();
}

/** Stays across the screen for as long as an edit cannot be saved. */
export function SaveBanner() {
  const status = useProject(({ saveStatus }) =>
    saveStatus.state === 'failed' || saveStatus.state === 'conflict' ? saveStatus : undefined,
  );
  if (!status) return null;
  const download = () => {
    const { name, labels, annotator } = currentSession();
    downloadDrafts(name, labels.unsaved, annotator?.name);
  };
  return (
    <div className="banner danger" role="alert">
      <CircleAlert size={16} />
      {status.state === 'failed' ? (
        <>
          <p className="grow">
            <strong>{plural(status.edits, 'edit')} not saved.</strong> {status.message}{' '}
            {status.backedUp
              ? 'This browser keeps the edits meanwhile, even if you reload.'
              : 'This browser cannot keep the edits either, so download them.'}
          </p>
          <Button onClick={() => retry().catch(reportError)}>Retry</Button>
        </>
      ) : (
        <>
          <p className="grow">
            <strong>Your edits to {status.report.recording} are not saved yet.</strong> Another tab or tool has labeled
            the same frames differently.
          </p>
          <Button onClick={() => showDialog(<ConflictDialog />)}>Compare and choose</Button>
        </>
      )}
      <Button onClick={download}>Download edits</Button>
    </div>
  );
}
