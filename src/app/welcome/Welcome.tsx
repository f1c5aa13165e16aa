import './welcome.css';
import { useQuery } from '@tanstack/react-query';
import { FlaskConical, Folder, FolderOpen, LifeBuoy, X } from 'lucide-react';
import { plural } from '../../core/words.ts';
import { type StoredDraft, visitLeftDrafts } from '../session/drafts.ts';
import { canPickFolders, openHandle, openSample, openServed, pickFolder, useOpening } from '../session/opening.ts';
import { forgetFolder, listRecents } from '../session/recents.ts';
import { Button } from '../ui/Button.tsx';
import { formatDate } from '../ui/format.ts';
import { reportError } from '../ui/toasts.ts';
import { Ethogram } from './Ethogram.tsx';

const MAX_RECENTS = 6;

function Recents() {
  const { data = [], refetch } = useQuery({ queryKey: ['recents'], queryFn: listRecents, gcTime: 0 });
  if (data.length === 0) return null;
  return (
    <section aria-label="Recent projects">
      <h2 className="section-title">Recent projects</h2>
      <ul>
        {data.slice(0, MAX_RECENTS).map(({ key, handle, opened }) => (
          <li key={key} className="row">
            <Button
              className="grow recent"
              look="quiet"
              icon={<Folder size={15} />}
              onClick={() => void openHandle(handle)}
            >
              <span className="grow clipped">{handle.name}</span>
              <span className="muted">{formatDate(opened)}</span>
            </Button>
            <Button
              look="quiet"
              icon={<X size={14} />}
              aria-label="Take this project off the list"
              onClick={() => forgetFolder(key).then(() => refetch(), reportError)}
            />
          </li>
        ))}
      </ul>
    </section>
  );
}

async function leftDraftsByProject(): Promise<StoredDraft[][]> {
  const byProject = new Map<string, StoredDraft[]>();
  await visitLeftDrafts(undefined, (stored) => {
    byProject.set(stored.projectKey, [...(byProject.get(stored.projectKey) ?? []), stored]);
    return false;
  });
  return [...byProject.values()];
}

function UnsavedWork() {
  // Asked again, since the page before a reload may not have let go of its drafts yet.
  const { data = [] } = useQuery({
    queryKey: ['drafts'],
    queryFn: leftDraftsByProject,
    gcTime: 0,
    refetchInterval: 2000,
  });
  return data.map((stored) => {
    const { projectKey, projectName, annotator } = stored[0];
    const drafts = stored.map(({ draft }) => draft);
    const download = async () =>
      (await import('../saving/download-drafts.ts')).downloadDrafts(projectName, drafts, annotator);
    return (
      <div key={projectKey} className="unsaved row" role="alert">
        <LifeBuoy size={16} />
        <p className="grow">
          {projectName} has {plural(drafts.flatMap(({ edits }) => edits).length, 'unsaved edit')}
          {annotator === undefined ? '. Open it again' : ` by ${annotator}. Open it again under that name`} to save
          them.
        </p>
        <Button onClick={() => download().catch(reportError)}>Download edits</Button>
      </div>
    );
  });
}

export function Welcome() {
  const { busy, served } = useOpening();
  return (
    <main className="welcome">
      <div>
        <h1 className="row">
          <img src="icon.svg" alt="" width={40} height={40} /> Boutline
        </h1>
        <p className="lead">Label animal behavior on video, train on a few bouts, and review the predictions.</p>
        <Ethogram />
        <div className="choices">
          <button disabled={!canPickFolders || !!busy} onClick={() => void pickFolder()}>
            <FolderOpen size={20} />
            <strong>Open a folder</strong>
            <span>
              {canPickFolders
                ? 'Or drop it here: videos with JABS, DeepLabCut or SLEAP poses. A JABS project opens as it is.'
                : 'This browser cannot open folders. Use Chrome or Edge, or run “boutline open FOLDER” for any browser.'}
            </span>
          </button>
          <button disabled={!!busy} onClick={() => void openSample()}>
            <FlaskConical size={20} />
            <strong>Try the sample project</strong>
            <span>Four short recordings of simulated mice, with a few labels to train from.</span>
          </button>
        </div>
        {served && (
          <Button icon={<Folder size={15} />} onClick={() => void openServed()}>
            Back to {served.name}
          </Button>
        )}
        <UnsavedWork />
        <Recents />
        <p className="muted" role="status">
          {busy
            ? `Opening ${busy}…`
            : 'Everything stays on this computer. Your videos and pose files are never changed.'}
        </p>
      </div>
    </main>
  );
}
