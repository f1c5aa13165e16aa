import { useState } from 'react';

/** With more choices than this, they are listed only while the control has the focus. */
const MANY = 100;

export interface FileOption {
  name: string;
  /** Another recording has it. */
  taken?: boolean;
  choose(): void;
}

interface FileSelectProps {
  label: string;
  current?: string;
  none: FileOption;
  options: readonly FileOption[];
}

export function FileSelect({ label, current, none, options }: FileSelectProps) {
  const [isActive, setActive] = useState(false);
  const others = isActive || options.length <= MANY ? options.filter(({ name }) => name !== current) : [];
  const group = (title: string, members: FileOption[]) =>
    members.length > 0 && (
      <optgroup label={title}>
        {members.map(({ name }) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </optgroup>
    );
  return (
    <select
      aria-label={label}
      title={current}
      className={current === undefined ? 'unset' : undefined}
      value={current ?? ''}
      onFocus={() => setActive(true)}
      onPointerEnter={() => setActive(true)}
      onBlur={() => setActive(false)}
      onChange={({ target }) => (options.find(({ name }) => name === target.value) ?? none).choose()}
    >
      <option value="">{none.name}</option>
      {current !== undefined && <option value={current}>{current}</option>}
      {group(
        'Not paired',
        others.filter(({ taken }) => !taken),
      )}
      {group(
        'Take from another recording',
        others.filter(({ taken }) => taken),
      )}
    </select>
  );
}
