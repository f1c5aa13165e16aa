// A key is written as its modifiers and its character or name: "z", "Shift+ArrowUp", "Mod+k", "Space", "?".
// "Mod" is Ctrl, or ⌘ on a Mac. Shift is not written for a sign such as "?", since layouts differ in which need it.

type Press = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

const MODIFIER_KEYS = ['Control', 'Meta', 'Alt', 'AltGraph', 'Shift', 'CapsLock', 'Dead'];

const SIGNS_BY_CODE = new Map(
  Object.entries({ Comma: ',', Period: '.', BracketLeft: '[', BracketRight: ']', Backslash: '\\', Slash: '/' }),
);

function written(press: Press, key: string): string {
  const isCharacter = [...key].length === 1;
  const isSign = isCharacter && !/\p{L}/u.test(key);
  // Windows reports AltGr, which some layouts need for signs such as "[", as Ctrl and Alt together.
  const typed = isSign && press.altKey && (press.ctrlKey || !/^(Key|Digit)/.test(press.code));
  return [
    !typed && (press.ctrlKey || press.metaKey) && 'Mod',
    !typed && press.altKey && 'Alt',
    press.shiftKey && !isSign && 'Shift',
    isCharacter ? key.toLowerCase() : key,
  ]
    .filter(Boolean)
    .join('+');
}

/** What a press may mean: its character first, then its place on a US keyboard, for Cyrillic or French layouts. */
export function keysOfPress(press: Press): string[] {
  if (MODIFIER_KEYS.includes(press.key)) return [];
  const keys = [written(press, press.key === ' ' ? 'Space' : press.key)];
  const isLatin = /^[ -~]+$/.test(press.key);
  const digit = /^Digit(\d)$/.exec(press.code)?.[1];
  const byPlace = /^Key([A-Z])$/.exec(press.code)?.[1] ?? SIGNS_BY_CODE.get(press.code);
  if (digit && !press.shiftKey) keys.push(written(press, digit));
  if (byPlace && !isLatin) keys.push(written(press, byPlace));
  return [...new Set(keys)];
}

const NAMES = new Map(
  Object.entries({ ArrowLeft: '←', ArrowRight: '→', ArrowUp: '↑', ArrowDown: '↓', Escape: 'Esc', Backspace: '⌫' }),
);

/** As it is printed on the keyboard. */
export function keyLabel(key: string, isMac = false): string {
  return key
    .split(/\+(?=.)/)
    .map((part) => (part === 'Mod' ? (isMac ? '⌘' : 'Ctrl') : (NAMES.get(part) ?? part)))
    .map((part) => (part.length === 1 ? part.toUpperCase() : part))
    .join('+');
}
