import { messageOf } from '../../core/errors.ts';
import { Button } from '../ui/Button.tsx';
import type { Work } from './use-task.ts';

/** Progress with a way to cancel, or what went wrong; nothing when the work is done. */
export function TaskStatus({ work }: { work: Work & { retry?: () => void } }) {
  const { progress, error, cancel, retry } = work;
  if (progress) {
    return (
      <div className="row task-status">
        <span className="muted clipped">{progress.stage}</span>
        <progress aria-label={progress.stage} value={progress.fraction} />
        <Button onClick={cancel}>Cancel</Button>
      </div>
    );
  }
  if (!error) return null;
  return (
    <div className="row" role="alert">
      <p className="problem">{messageOf(error)}</p>
      {retry && <Button onClick={retry}>Try again</Button>}
    </div>
  );
}
