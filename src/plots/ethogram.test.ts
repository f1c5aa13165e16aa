import { expect, test } from 'vitest';
import { toSpans } from '../core/summaries/spans.ts';
import { thinSpans } from './ethogram.ts';

const HOUR = { start: 0, end: 108_000 };

test('a bout of one frame is a pixel wide', () => {
  expect(thinSpans(toSpans([{ start: 54_000, end: 54_001 }]), HOUR, 600)).toEqual([{ start: 300, end: 301, shade: 4 }]);
});

test('crowded bouts become shades, and do not look like one long bout', () => {
  const bouts = Array.from({ length: 5400 }, (_, i) => ({ start: 10 * i, end: 10 * i + 5 }));
  expect(thinSpans(toSpans(bouts), HOUR, 600)).toEqual([{ start: 0, end: 300, shade: 2 }]);
});
