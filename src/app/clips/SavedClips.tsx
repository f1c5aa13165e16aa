import { Download } from 'lucide-react';
import { plural } from '../../core/words.ts';
import type { Saved } from '../../project/clips/save.ts';
import { baseName, withoutExtension } from '../../project/paths.ts';
import { useProject } from '../state/project.ts';
import { runTask } from '../tasks/run-task.ts';
import { Button } from '../ui/Button.tsx';
import { download } from '../ui/download.ts';
import { reportError, withProgress } from '../ui/toasts.ts';

const MAX_DOWNLOAD_BYTES = 1e9;
const MAX_MESSAGES = 5;

export function Messages({ messages, serious }: { messages: readonly string[]; serious?: boolean }) {
  if (messages.length === 0) return null;
  const more = messages.length - MAX_MESSAGES;
  return (
    <div role={serious ? 'alert' : 'note'} className={serious ? 'problem' : 'muted'}>
      {messages.slice(0, MAX_MESSAGES).map((message) => (
        <p key={message}>{message}</p>
      ))}
      {more > 0 && <p>And {more} more.</p>}
    </div>
  );
}

/** Where the clips went, with a way to get them from a project that lives in the browser or on another computer. */
export function SavedClips({ saved }: { saved: Saved }) {
  const isSample = useProject((state) => state.session?.isSample);
  const { directory, files, bytes } = saved;
  const videos = files.filter((file) => file.endsWith('.mp4'));
  const zipName = videos.length === 1 ? withoutExtension(videos[0]) : directory;
  const name = baseName(files.length === 1 ? files[0] : `${zipName}.zip`);
  const place = videos.length === 1 ? `as ${directory}/${videos[0]}` : `in ${directory}`;
  return (
    <>
      {videos.length > 0 && (
        <div className="row">
          <p role="status" aria-label="Saved clips" className="saved-clips">
            Saved {plural(videos.length, 'clip')} ({Math.max(0.1, bytes / 1e6).toFixed(1)} MB){' '}
            {isSample ? 'in this browser' : `${place}, in the project’s folder`}.
          </p>
          <Button
            icon={<Download size={14} />}
            blocked={bytes > MAX_DOWNLOAD_BYTES ? 'This is over 1 GB. Copy it from the project’s folder.' : undefined}
            onClick={() =>
              withProgress('Packing the clips', (job) => runTask('packClips', saved, job)).then(
                (packed) => download(name, packed),
                reportError,
              )
            }
          >
            Download
          </Button>
        </div>
      )}
      <Messages serious messages={saved.problems} />
      <Messages messages={saved.notices} />
    </>
  );
}
