import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Notices } from '../results/Notices.tsx';
import { CommitInput, numberOrNone } from '../setup/CommitInput.tsx';
import { Button } from '../ui/Button.tsx';
import { Field } from '../ui/Field.tsx';

interface ChoiceProps<T extends string> {
  label: string;
  hint?: ReactNode;
  value: T | undefined;
  /** Values, or values with their titles. */
  options: readonly (T | readonly [T, string])[];
  /** The title of having no value, where that is allowed. */
  none?: string;
  onChange: (value: T | undefined) => unknown;
}

/** A value that is not among the options, such as one typed in the YAML, is shown as it is. */
export function Choice<T extends string>({ label, hint, value, options, none, onChange }: ChoiceProps<T>) {
  const titles = new Map(options.map((option) => (typeof option === 'string' ? [option, option] : option)));
  if (value !== undefined && !titles.has(value)) titles.set(value, value);
  return (
    <Field label={label} hint={hint}>
      <select value={value ?? ''} onChange={({ target }) => onChange((target.value || undefined) as T | undefined)}>
        {none !== undefined && <option value="">{none}</option>}
        {[...titles].map(([option, title]) => (
          <option key={option} value={option}>
            {title}
          </option>
        ))}
      </select>
    </Field>
  );
}

interface AmountProps {
  label: string;
  hint?: ReactNode;
  value: number | undefined;
  min?: number;
  max?: number;
  step?: number | 'any';
  /** What leaving it empty means. */
  placeholder?: string;
  onCommit: (value: number | undefined) => Promise<unknown>;
}

export function Amount({ label, hint, onCommit, ...input }: AmountProps) {
  return (
    <Field label={label} hint={hint}>
      <CommitInput type="number" {...input} onCommit={(text) => onCommit(numberOrNone(text))} />
    </Field>
  );
}

export interface Item {
  name: string;
  detail?: string;
  remove: () => unknown;
  /** Where given, its name is a button. */
  choose?: () => void;
  isChosen?: boolean;
}

export function Items({ label, items }: { label: string; items: readonly Item[] }) {
  return (
    <ul className="plan-items" aria-label={label}>
      {items.map(({ name, detail, remove, choose, isChosen }, i) => {
        const words = (
          <span className="grow clipped" title={detail}>
            {name} {detail && <span className="muted">· {detail}</span>}
          </span>
        );
        return (
          <li key={i} className="row">
            {choose ? (
              <Button look="quiet" className="grow" aria-pressed={isChosen} onClick={choose}>
                {words}
              </Button>
            ) : (
              words
            )}
            <Button look="quiet" icon={<Trash2 size={14} />} aria-label={`Remove ${name}`} onClick={() => remove()} />
          </li>
        );
      })}
    </ul>
  );
}

export const Problems = ({ problems }: { problems?: readonly string[] }) => (
  <Notices notices={problems} label="Notes on the analysis" />
);
