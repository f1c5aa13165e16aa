import type { LearnEvent } from '../../../workers/learn.ts';
import type { Suggestion } from '../../core/learn/suggest.ts';
import { currentVersion } from '../../project/learning/model-index.ts';
import { currentSession } from '../state/project.ts';
import { useView } from '../state/view.ts';
import { announce, withProgress } from '../ui/toasts.ts';
import { ask } from './client.ts';
import { visit } from './go-to.ts';
import { useLearning } from './store.ts';
import { knownVersions } from './versions.ts';

export function reasonText({ reason, probability }: Suggestion): string {
  const percent = `${Math.round(100 * probability)}% on average`;
  if (reason === 'uncertain') return `The model is unsure here (${percent}).`;
  if (reason === 'varied') return `Unlike anything labeled so far (${percent}).`;
  return `Check this label: a model that had not seen it gave ${percent}.`;
}

/** Goes to the next stretch worth labeling, anywhere in the project. The list is made once for each version. */
export async function goToSuggestion(): Promise<void> {
  const { behavior = '' } = useView.getState();
  const version = currentVersion(knownVersions(), behavior);
  if (!version || useLearning.getState().searching) return;
  const key = `${version.number} ${behavior}`;
  let { suggestions } = useLearning.getState();
  if (suggestions?.key !== key || suggestions.at + 1 >= suggestions.list.length) {
    useLearning.setState({ searching: true });
    try {
      await currentSession().labels.saved();
      const list = await withProgress('Looking for what to label', ({ signal, progress }) => {
        const onEvent = (event: LearnEvent) => event.kind === 'progress' && progress(event.fraction, event.stage);
        return ask('suggest', { version, behavior }, { signal, onEvent });
      });
      suggestions = { key, behavior, list, at: -1 };
    } finally {
      useLearning.setState({ searching: false });
    }
    if (useView.getState().behavior !== behavior) return;
  }
  const at = suggestions.at + 1;
  const next = suggestions.list.at(at);
  useLearning.setState({ suggestions: { ...suggestions, at } });
  if (next) await visit(next.recording, next);
  else announce('There is nothing to suggest: all that the model can see is labeled.');
}
