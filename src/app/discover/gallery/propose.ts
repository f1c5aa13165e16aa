import { newBehavior } from '../../../core/labels/behavior.ts';
import type { Proposal } from '../../../project/mapping/views.ts';
import { addBehavior } from '../../behaviors/actions.ts';
import { pause } from '../../player/transport.ts';
import { useReview } from '../../review/queue/store.ts';
import { usePlayback } from '../../state/playback.ts';
import { useProject } from '../../state/project.ts';
import { useView } from '../../state/view.ts';
import { runChange } from '../../tasks/run-task.ts';
import { withProgress } from '../../ui/toasts.ts';

export function openReview(source: string, behavior?: string): void {
  useReview.setState({
    view: 'gallery',
    filters: { source, behavior, offer: 'bouts', order: 'confident' },
    entries: undefined,
    current: undefined,
  });
  pause();
  usePlayback.setState({ loop: undefined });
  useView.setState({ screen: 'review' });
}

/** Opens Review on bouts as proposals for a behavior, which is added if it is new. No label is made here. */
export async function propose(proposal: Proposal): Promise<void> {
  const { behavior } = proposal;
  const { behaviors } = useProject.getState();
  if (behaviors.every(({ name }) => name !== behavior)) await addBehavior(newBehavior(behavior, behaviors));
  const { source } = await withProgress('Proposing bouts', (job) => runChange('proposeBouts', proposal, job));
  openReview(source, behavior);
}
