import { setFilters, useReview } from '../../review/queue/store.ts';
import { runChange, runTask } from '../../tasks/run-task.ts';
import { refreshTasks } from '../../tasks/use-task.ts';
import { Button } from '../../ui/Button.tsx';
import { announce, reportError, withProgress } from '../../ui/toasts.ts';

async function withdraw(behavior: string): Promise<void> {
  await withProgress('Withdrawing proposals', (job) => runChange('withdrawProposals', { behavior }, job));
  const { source } = useReview.getState().filters;
  const isLeft = (await runTask('listSources', undefined)).some(({ id }) => id === source);
  setFilters({ behavior: undefined, source: isLeft ? source : useReview.getInitialState().filters.source });
  announce(`The proposals for ${behavior} are withdrawn. Its labels stay.`);
  await refreshTasks();
}

/** In Review, while it shows bouts that were sent from Discover. */
export function WithdrawButton() {
  const { source, behavior } = useReview((state) => state.filters);
  if (!source.startsWith('proposals:')) return null;
  return (
    <Button
      look="quiet"
      style={{ gridColumn: 'span 2' }}
      blocked={behavior === undefined ? 'Choose the behavior whose proposals are to go.' : undefined}
      onClick={() => behavior !== undefined && void withdraw(behavior).catch(reportError)}
    >
      Withdraw proposals
    </Button>
  );
}
