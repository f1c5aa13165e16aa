import { Users } from 'lucide-react';
import { useView } from '../state/view.ts';
import { useTask } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { PERSON_PAGE } from './pages.ts';

/** Leads from a model to its comparison with people. A project without annotators has no such button. */
export function PersonLink() {
  const sources = useTask('listSources', undefined, true, true).data;
  if (!sources?.some(({ id }) => id.startsWith('annotator:'))) return null;
  return (
    <Button
      icon={<Users size={14} />}
      onClick={() => useView.setState({ screen: 'results', resultsPage: PERSON_PAGE })}
    >
      As good as a person?
    </Button>
  );
}
