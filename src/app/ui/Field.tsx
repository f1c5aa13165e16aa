import { cloneElement, type ReactElement, type ReactNode, useId, useState } from 'react';

interface FieldProps {
  label: string;
  hint?: ReactNode;
  problem?: string;
  children: ReactElement<{ id?: string; 'aria-describedby'?: string }>;
}

/** A control with its label above, and a hint or a problem below. */
export function Field({ label, hint, problem, children }: FieldProps) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {cloneElement(children, { id, 'aria-describedby': `${id}-hint` })}
      {(problem ?? hint) && (
        <small id={`${id}-hint`} className={problem && 'problem'}>
          {problem ?? hint}
        </small>
      )}
    </div>
  );
}

export function Checkbox(props: { checked: boolean; onChange: (checked: boolean) => void; children: ReactNode }) {
  return (
    <label className="checkbox">
      <input type="checkbox" checked={props.checked} onChange={(event) => props.onChange(event.target.checked)} />
      {props.children}
    </label>
  );
}

interface NumberInputProps {
  value: number;
  /** Called only with valid numbers; what is typed on the way there is left alone. */
  onChange: (value: number) => void;
  min?: number;
  max?: number;
  step?: number | 'any';
  id?: string;
  'aria-label'?: string;
}

export function NumberInput({ value, onChange, ...rest }: NumberInputProps) {
  const [typed, setTyped] = useState<string>();
  return (
    <input
      type="number"
      {...rest}
      value={typed ?? value}
      onBlur={() => setTyped(undefined)}
      onChange={({ target }) => {
        setTyped(target.value);
        if (target.value !== '' && target.validity.valid) onChange(target.valueAsNumber);
      }}
    />
  );
}
