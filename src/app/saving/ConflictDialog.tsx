import type { Conflict } from '../../core/labels/conflicts.ts';
import { type Labels, trackOf } from '../../core/labels/labels.ts';
import { clip, totalFrames } from '../../core/tracks/interval.ts';
import { formatFrames, plural } from '../../core/words.ts';
import { closeDialog } from '../state/dialogs.ts';
import { currentSession, useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { subjectName } from '../ui/format.ts';

const MAX_ROWS = 100;

function stateOf(labels: Labels, conflict: Conflict): string {
  if (conflict.kind === 'corrections') return plural(labels.corrections.length, 'swapped range');
  const spans = clip(trackOf(labels.tracks, conflict.behavior, conflict.subject), conflict);
  const states = spans.map(({ present }) => (present ? conflict.behavior : `Not ${conflict.behavior}`));
  if (totalFrames(spans) < conflict.end - conflict.start) states.push('Unlabeled');
  return [...new Set(states)].join(', ');
}

export function ConflictDialog() {
  const report = useProject(({ saveStatus }) => (saveStatus.state === 'conflict' ? saveStatus.report : undefined));
  const animals = useRecording((state) => (state.id === report?.recording ? state.animals : undefined));
  if (!report) return <Dialog title="No conflict">The conflict has been settled.</Dialog>;
  const { recording, conflicts, mine, theirs } = report;
  const keep = (side: 'mine' | 'theirs') => {
    currentSession().labels.resolve(recording, side);
    closeDialog();
  };
  return (
    <Dialog
      title={`Conflict in ${recording}`}
      wide
      actions={
        <>
          <Button onClick={() => keep('theirs')}>Keep theirs</Button>
          <Button onClick={() => keep('mine')}>Keep mine</Button>
        </>
      }
    >
      <p className="muted">
        Your choice is only about these frames. All other changes, yours and theirs, are kept, and their version stays
        in the history.
      </p>
      <table className="table">
        <thead>
          <tr>
            <th>Where</th>
            <th>Mine</th>
            <th>Theirs, on disk</th>
          </tr>
        </thead>
        <tbody>
          {conflicts.slice(0, MAX_ROWS).map((conflict, i) => (
            <tr key={i}>
              <td>
                {conflict.kind === 'label'
                  ? `${subjectName(animals ?? [], conflict.subject)}, ${formatFrames(conflict)}`
                  : 'Identity swaps'}
              </td>
              <td>{stateOf(mine, conflict)}</td>
              <td>{stateOf(theirs, conflict)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {conflicts.length > MAX_ROWS && <p className="muted">And {conflicts.length - MAX_ROWS} more.</p>}
    </Dialog>
  );
}
