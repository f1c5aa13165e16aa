import { expect, test } from 'vitest';
import { summarize } from '../../../core/summaries/measures.ts';
import { slotsOf, WHOLE } from '../../../core/summaries/periods.ts';
import { scoreTrack } from '../../../core/summaries/scored.ts';
import { encodeFigure } from '../../../plots/figure-file.node.ts';
import { measureFigures } from './measures.ts';

test('all behaviors are plotted by recording, or none, however many recordings each is known in', async () => {
  const track = [{ start: 0, end: 5, present: true }];
  async function byRecording(count: number) {
    const recordings = Array.from({ length: count }, (_, i) => {
      const tracks = [scoreTrack('Common', track, 9, false), scoreTrack('Rare', i < 2 ? track : [], 9, false)];
      return {
        id: `cage${i}`,
        frames: 9,
        fps: 1,
        tags: new Map(),
        subjects: [{ subject: '0' as const, name: 'A', tracks }],
      };
    });
    const figures = measureFigures(summarize(slotsOf(recordings, WHOLE)), 'duration_s', WHOLE, { colors: new Map() });
    const files = await Promise.all(figures.map(({ figure }) => encodeFigure(figure, 'svg')));
    return files.map((bytes) => new TextDecoder().decode(bytes).includes('cage1'));
  }
  expect(await byRecording(3)).toEqual([true, true]);
  expect(await byRecording(13)).toEqual([false, false]);
});
