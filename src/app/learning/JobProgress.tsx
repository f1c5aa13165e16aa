import { Button } from '../ui/Button.tsx';
import { cancelJob } from './classify.ts';
import { useLearning } from './store.ts';

export function JobProgress() {
  const job = useLearning((state) => state.job);
  if (!job) return null;
  return (
    <div className="row job">
      <div className="grow">
        <div className="muted">{job.stage}</div>
        <progress aria-label={job.stage} value={job.fraction} />
      </div>
      <Button onClick={cancelJob}>Cancel</Button>
    </div>
  );
}
