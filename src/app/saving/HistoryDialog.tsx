import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { messageOf } from '../../core/errors.ts';
import { type Edit, type History, stateAfter } from '../../core/labels/history.ts';
import { totalFrames } from '../../core/tracks/interval.ts';
import { plural } from '../../core/words.ts';
import { editLabels } from '../labeling/edit.ts';
import { closeDialog } from '../state/dialogs.ts';
import { usePreferences } from '../state/preferences.ts';
import { currentSession } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { formatDate } from '../ui/format.ts';
import { announce } from '../ui/toasts.ts';

const PAGE = 100;

function restore(history: History, count: number, when: string): void {
  const changed = editLabels(`Restored the labels ${when}`, {}, () => stateAfter(history, count));
  announce(
    changed ? `The labels are as they were ${when}. Undo takes this back.` : 'The labels are in that state already.',
  );
  closeDialog();
}

function sizeOf({ changes }: Edit): string {
  const frames = totalFrames(changes.filter((change) => change.kind === 'label'));
  return frames > 0 ? plural(frames, 'frame') : '';
}

export function HistoryDialog({ id }: { id: string }) {
  const name = usePreferences((state) => state.name);
  const [shown, setShown] = useState(PAGE);
  const { data: history, error } = useQuery({
    queryKey: ['history', id],
    gcTime: 0,
    queryFn: async () => {
      const { labels, disk } = currentSession();
      await labels.refresh(id);
      return disk.history(id);
    },
  });
  const rows = history?.entries.map((entry, i) => ({ entry, count: i + 1 })).reverse() ?? [];
  return (
    <Dialog title={`History of ${id}`} wide>
      <label className="row">
        Your name
        <input
          value={name}
          placeholder="Shown beside your edits"
          onChange={({ target }) => usePreferences.setState({ name: target.value })}
        />
      </label>
      {error && <p className="problem">{messageOf(error)}</p>}
      {history && rows.length === 0 && (
        <p className="muted">Every change to this recording’s labels will be listed here.</p>
      )}
      {history && rows.length > 0 && (
        <table className="table history">
          <thead>
            <tr>
              <th>When</th>
              <th>Who</th>
              <th>What</th>
              <th>Changed</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, shown).map(({ entry, count }) => (
              <tr key={count}>
                <td>{formatDate(entry.time)}</td>
                <td>{entry.who || <span className="muted">Unnamed</span>}</td>
                <td>{entry.what}</td>
                <td className="muted">{sizeOf(entry)}</td>
                <td>
                  {count === rows.length ? (
                    <span className="muted">Now</span>
                  ) : (
                    <Button
                      title="Bring back the labels as they were after this"
                      onClick={() => restore(history, count, `on ${formatDate(entry.time)}`)}
                    >
                      Restore
                    </Button>
                  )}
                </td>
              </tr>
            ))}
            <tr>
              <td colSpan={4} className="muted">
                {shown < rows.length ? `${rows.length - shown} earlier changes` : 'Before all of these'}
              </td>
              <td>
                {shown < rows.length ? (
                  <Button onClick={() => setShown(shown + PAGE)}>Show more</Button>
                ) : (
                  <Button onClick={() => restore(history, 0, 'at the start of the history')}>Restore</Button>
                )}
              </td>
            </tr>
          </tbody>
        </table>
      )}
    </Dialog>
  );
}
