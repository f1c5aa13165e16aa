import { sameJson } from '../../core/collections.ts';
import { Field } from '../ui/Field.tsx';

interface ChoiceProps<T> {
  label: string;
  value: T;
  options: readonly (readonly [value: T, name: string])[];
  onChange: (value: T) => void;
}

/** A labeled list to choose from, for any values that JSON can tell apart. */
export function Choice<const T>({ label, value, options, onChange }: ChoiceProps<T>) {
  const chosen = options.findIndex(([own]) => sameJson(own, value));
  return (
    <Field label={label}>
      <select value={chosen} onChange={({ target }) => onChange(options[+target.value][0])}>
        {options.map(([, name], i) => (
          <option key={i} value={i}>
            {name}
          </option>
        ))}
      </select>
    </Field>
  );
}
