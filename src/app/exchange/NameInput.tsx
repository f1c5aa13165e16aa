import { useState } from 'react';

interface Props {
  label: string;
  value: string;
  onChange: (value: string) => void;
  list?: string;
}

/** A name that is never empty. Enter in it does not start the import. */
export function NameInput({ label, value, onChange, list }: Props) {
  const [typed, setTyped] = useState<string>();
  return (
    <input
      aria-label={label}
      list={list}
      value={typed ?? value}
      onBlur={() => setTyped(undefined)}
      onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      onChange={({ target }) => {
        setTyped(target.value);
        if (target.value.trim()) onChange(target.value.trim());
      }}
    />
  );
}
