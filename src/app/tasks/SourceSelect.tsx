import type { SourceInfo } from '../../project/sources/source.ts';
import { Field } from '../ui/Field.tsx';
import { useTask } from './use-task.ts';

interface Props {
  label?: string;
  value: string;
  onChange: (id: string) => void;
  offers?: (source: SourceInfo) => boolean;
}

/** Whose bouts to take: people's, a model's, a rule's and so on. */
export function SourceSelect({ label = 'Bouts from', value, onChange, offers = () => true }: Props) {
  const sources = useTask('listSources', undefined).data?.filter(offers) ?? [];
  return (
    <Field label={label}>
      <select style={{ minWidth: 170 }} value={value} onChange={({ target }) => onChange(target.value)}>
        {sources.every(({ id }) => id !== value) && <option value={value}>{sources.length > 0 ? value : ''}</option>}
        {sources.map(({ id, name }) => (
          <option key={id} value={id}>
            {name}
          </option>
        ))}
      </select>
    </Field>
  );
}
