import { create } from 'zustand';
import { announce, reportError } from '../ui/toasts.ts';
import { useProject } from './project.ts';

export interface Step {
  what: string;
  /** Takes the step back, and returns the step that would take that back in turn. */
  reverse(): Promise<Step | undefined>;
}

const MAX_STEPS = 2000;

interface UndoState {
  done: readonly Step[];
  undone: readonly Step[];
  /** Undos and redos that were asked for and have not finished. */
  moving: number;
}

export const useUndo = create<UndoState>(() => ({ done: [], undone: [], moving: 0 }));

export function pushStep(step: Step): void {
  useUndo.setState(({ done }) => ({ done: [...done.slice(1 - MAX_STEPS), step], undone: [] }));
}

// A step may have to open another recording first, and the key may be pressed again meanwhile.
let queue = Promise.resolve();

function move(from: 'done' | 'undone', to: 'done' | 'undone', verb: string): Promise<void> {
  useUndo.setState(({ moving }) => ({ moving: moving + 1 }));
  queue = queue
    .then(async () => {
      const step = useUndo.getState()[from].at(-1);
      const { session } = useProject.getState();
      if (!step) return;
      const opposite = await step.reverse();
      // The project was closed meanwhile, and the step must not reach the next one's labels.
      if (useProject.getState().session !== session) return;
      useUndo.setState((state) => ({
        [from]: state[from].filter((other) => other !== step),
        [to]: opposite ? [...state[to], opposite] : state[to],
      }));
      announce(opposite ? `${verb}: ${step.what}` : `“${step.what}” has been changed elsewhere since, and was left.`);
    })
    .catch(reportError)
    .finally(() => useUndo.setState(({ moving }) => ({ moving: Math.max(0, moving - 1) })));
  return queue;
}

export const undo = (): Promise<void> => move('done', 'undone', 'Undone');

export const redo = (): Promise<void> => move('undone', 'done', 'Redone');
