import { afterEach, expect, test, vi } from 'vitest';
import { memorySource } from '../core/bytes.ts';
import { terminalProgress, unlessQuick } from './progress.ts';

afterEach(() => void vi.useRealTimers());

function log() {
  vi.useFakeTimers({ toFake: ['Date'] });
  const lines = [];
  return { lines, ...terminalProgress({ write: (line) => lines.push(line) }) };
}

test('a log gets each stage once, and a long stage every half minute', () => {
  const { lines, progress } = log();
  for (let second = 0; second < 100; second++) {
    progress(second / 100, second < 10 ? 'Reading' : 'Training');
    vi.advanceTimersByTime(1000);
  }
  expect(lines).toEqual(['Reading\n', 'Training\n', 'Training (40%)\n', 'Training (70%)\n']);
});

test('quick work says nothing, unless it reads a large file or takes a second', async () => {
  const { lines, progress } = log();
  const [small, large] = [unlessQuick({ progress }), unlessQuick({ progress })];
  await small.reading(memorySource('small.csv', new Uint8Array(100))).read(0, 100);
  small.progress(0.5, 'Comparing');
  await large.reading(memorySource('large.csv', new Uint8Array(2 ** 22))).read(0, 100);
  vi.advanceTimersByTime(1000);
  small.progress(0.8, 'Drawing');
  expect(lines).toEqual(['Reading large.csv\n', 'Drawing\n']);
});
