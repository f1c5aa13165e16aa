import { useState } from 'react';
import { printedKey } from './CommandButton.tsx';
import { keysOfPress } from './keys.ts';

interface KeyInputProps {
  keys: readonly string[];
  /** Undefined takes the key away. */
  onChange: (key: string | undefined) => void;
  id?: string;
  'aria-label'?: string;
}

/** Shows keys, and takes a new one after a click. Esc leaves it as it was, and Backspace removes it. */
export function KeyInput({ keys, onChange, ...rest }: KeyInputProps) {
  const [listening, setListening] = useState(false);
  return (
    <button
      type="button"
      className="button quiet key-input"
      {...rest}
      aria-pressed={listening}
      onClick={({ currentTarget }) => {
        currentTarget.focus();
        setListening(true);
      }}
      onBlur={() => setListening(false)}
      // Else the Space that was just chosen would click the button again.
      onKeyUp={(event) => event.key === ' ' && keys.includes('Space') && event.preventDefault()}
      onKeyDown={(event) => {
        const key = keysOfPress(event.nativeEvent).at(0);
        if (!listening || !key || event.key === 'Tab') return;
        event.preventDefault();
        event.stopPropagation();
        setListening(false);
        if (key !== 'Escape') onChange(key === 'Backspace' ? undefined : key);
      }}
    >
      {listening ? 'Press a key…' : keys.map((key) => <kbd key={key}>{printedKey(key)}</kbd>)}
      {!listening && keys.length === 0 && 'None'}
    </button>
  );
}
