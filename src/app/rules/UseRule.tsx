import { useProject } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';

interface Props {
  behavior: string;
  /** The source that has nothing to show. */
  source: string;
  onChange: (source: string) => void;
}

/** For an empty page: the way to a behavior's bouts, if a rule finds them. */
export function UseRule({ behavior, source, onChange }: Props) {
  const hasRule = useProject((state) => state.behaviors.some(({ name, rule }) => name === behavior && rule));
  const own = `rule:${behavior}`;
  if (!hasRule || source === own || source === 'rule') return null;
  return (
    <Button look="primary" onClick={() => onChange(own)}>
      Use its rule
    </Button>
  );
}
