import { create } from 'zustand';
import { isCancellation } from '../../core/errors.ts';
import type { TaskInput } from '../../project/tasks.ts';
import { useProject } from '../state/project.ts';
import { useView } from '../state/view.ts';
import { runTask } from '../tasks/run-task.ts';
import { refreshTasks, type Work } from '../tasks/use-task.ts';
import { announce, reportError } from '../ui/toasts.ts';
import { fitMap } from './map/map-pointer.ts';
import { useDiscover } from './store.ts';

let running: AbortController | undefined;

/** The map that is being made. It goes on while the user is on another screen. */
export const useMapping = create<Work>(() => ({ cancel: () => running?.abort() }));

useProject.subscribe(({ session }, before) => session !== before.session && useMapping.setState({ error: undefined }));

const isAway = () => useView.getState().screen !== 'discover';

/** Runs the saved plan, or one stage of it. */
export async function makeMap(input?: TaskInput<'runMap'>): Promise<void> {
  if (running) return;
  running = new AbortController();
  const progress = (fraction: number, stage: string) => useMapping.setState({ progress: { fraction, stage } });
  useMapping.setState({ error: undefined });
  progress(0, 'Starting');
  try {
    await runTask('runMap', input, { signal: running.signal, progress });
    useDiscover.setState({ view: 0, region: undefined });
    fitMap();
    await refreshTasks();
    if (input?.stage) announce(`The stage “${input.stage}” is done.`);
    else if (isAway()) announce('The map is ready on the Discover screen.');
  } catch (error) {
    if (isCancellation(error)) return;
    useMapping.setState({ error: error as Error });
    if (isAway()) reportError(error);
  } finally {
    running = undefined;
    useMapping.setState({ progress: undefined });
  }
}
