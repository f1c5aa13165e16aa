import { expect, it } from 'vitest';
import { keyLabel, keysOfPress } from './keys.ts';

it.each([
  ['a letter under Caps Lock', { key: 'Z', code: 'KeyZ' }, ['z']],
  ['Shift and a letter', { key: 'C', code: 'KeyC', shiftKey: true }, ['Shift+c']],
  ['a sign that needs Shift', { key: '?', code: 'Slash', shiftKey: true }, ['?']],
  ['⌘ as well as Ctrl', { key: 'z', code: 'KeyZ', metaKey: true, shiftKey: true }, ['Mod+Shift+z']],
  ['the German Z by its character', { key: 'z', code: 'KeyY' }, ['z']],
  ['a Cyrillic letter by its place too', { key: 'я', code: 'KeyZ' }, ['я', 'z']],
  ['a French digit by its place too', { key: '&', code: 'Digit1' }, ['&', '1']],
  ['Shift and Space', { key: ' ', code: 'Space', shiftKey: true }, ['Shift+Space']],
  ['a modifier alone', { key: 'Shift', code: 'ShiftLeft', shiftKey: true }, []],
])('reads %s', (_, press, keys) => {
  expect(keysOfPress(press)).toEqual(keys);
});

it('reads a sign typed with AltGr as that sign', () => {
  expect(keysOfPress({ key: '[', code: 'Digit8', ctrlKey: true, altKey: true })[0]).toBe('[');
});

it('prints keys as the keyboard does', () => {
  expect(['Mod+Shift+z', '+', 'Mod++', 'Shift+ArrowUp'].map((key) => keyLabel(key))).toEqual([
    'Ctrl+Shift+Z',
    '+',
    'Ctrl++',
    'Shift+↑',
  ]);
});
