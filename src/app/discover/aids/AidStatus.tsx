import './aids.css';
import { messageOf } from '../../../core/errors.ts';
import type { Work } from '../../tasks/use-task.ts';
import { Button } from '../../ui/Button.tsx';

/** A line under the picture while an aid is worked out, or if it cannot be. Giving up turns the aid off. */
export function AidStatus({ name, work, turnOff }: { name: string; work: Work; turnOff: () => void }) {
  const { progress, error } = work;
  if (!progress && !error) return null;
  return (
    <div className="banner aid" role={progress ? undefined : 'alert'}>
      <p className={progress ? 'muted' : 'grow problem'}>{progress ? name : `${name}: ${messageOf(error)}`}</p>
      {progress && <progress className="grow" aria-label={name} value={progress.fraction} />}
      <Button look="quiet" onClick={turnOff}>
        {progress ? 'Cancel' : 'Turn off'}
      </Button>
    </div>
  );
}
