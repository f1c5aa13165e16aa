import { type ComponentProps, useState } from 'react';

interface CommitInputProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  value: string | number | undefined;
  /** Called on Enter or on leaving, if the text has changed and is valid. */
  onCommit: (text: string) => Promise<unknown>;
}

/** For a value that is saved as one step, not key by key. */
export function CommitInput({ value = '', onCommit, ...rest }: CommitInputProps) {
  const [typed, setTyped] = useState<{ text: string; isSent?: boolean }>();
  function commit(input: HTMLInputElement): void {
    if (!typed || typed.isSent) return;
    if (!input.validity.valid || typed.text.trim() === String(value)) return setTyped(undefined);
    const sent = { ...typed, isSent: true };
    setTyped(sent);
    void onCommit(typed.text.trim()).finally(() => setTyped((now) => (now === sent ? undefined : now)));
  }
  return (
    <input
      {...rest}
      value={typed?.text ?? value}
      onChange={({ target }) => setTyped({ text: target.value })}
      onBlur={({ target }) => commit(target)}
      onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.reportValidity() && commit(currentTarget)}
    />
  );
}

export const numberOrNone = (text: string): number | undefined => (text === '' ? undefined : Number(text));
