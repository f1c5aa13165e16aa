import { expect, test } from 'vitest';
import { withTimeLeft } from './time-left.ts';

test('a stage says how long is left once that can be known, and then changes its words seldom', () => {
  const said = new Set<string>();
  let seconds = 0;
  const job = withTimeLeft({ progress: (_, stage) => said.add(stage) }, true, () => 1000 * seconds);
  for (; seconds < 7200; seconds++) job.progress(seconds / 7200, 'Training');
  const lines = [...said];
  expect(lines.slice(0, 2)).toEqual(['Training', 'Training, about 2 h 0 min left, or less']);
  expect(lines.at(-1)).toBe('Training, under a minute left');
  expect(lines.length).toBeLessThan(60);
});
