import { expect, it } from 'vitest';
import { sameBytes } from './bytes.ts';

it('notices one changed byte anywhere, also in a view that starts at an odd place', () => {
  const bytes = Uint8Array.from({ length: 12 }, (_, i) => i).subarray(1);
  expect(sameBytes(bytes, bytes.slice())).toBe(true);
  for (const at of bytes.keys()) expect(sameBytes(bytes, bytes.with(at, 99))).toBe(false);
});
