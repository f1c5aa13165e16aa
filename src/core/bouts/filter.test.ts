import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hasSharedData, sharedPath } from '../../shared-data.fixtures.ts';
import { filterInFrames, filterRuns, runsOfStates, runsOfTrack, trackOfRuns } from './filter.ts';
import { anyRuns, runsIn, SEEDED, statesOf } from './runs.fixtures.ts';

const OFF = { interpolate: 0, stitch: 0, minBout: 0 };
const size = fc.nat(12);
const anySizes = fc.record({ interpolate: size, stitch: size, minBout: size });

describe('the bout filter', () => {
  it.each([
    ['gives the odd frame of a short run to its right neighbor', '11...00', { interpolate: 4 }, '1110000'],
    ['keeps a run as long as the limit', '110011', { stitch: 2 }, '110011'],
    ['keeps the first and last runs', '10001', { minBout: 3 }, '10001'],
    ['stitches before it drops', '0001010100', { stitch: 2, minBout: 5 }, '0001111100'],
    ['makes a short bout between unknown frames unknown', '..1..', { minBout: 2 }, '.....'],
  ])('%s', (_, before, sizes, after) => {
    expect(filterRuns(runsIn(before), { ...OFF, ...sizes })).toEqual(runsIn(after));
  });

  it('covers the same frames, leaves no short bout inside, and does not touch its input', () => {
    fc.assert(
      fc.property(anyRuns(15), anySizes, (runs, sizes) => {
        const before = structuredClone(runs);
        const filtered = filterRuns(runs, sizes);
        expect(runs).toEqual(before);
        expect(statesOf(filtered)).toHaveLength(statesOf(runs).length);
        expect(runsOfStates(statesOf(filtered))).toEqual(filtered);
        expect(filtered.slice(1, -1).filter((run) => run.state === 1 && run.duration < sizes.minBout)).toEqual([]);
        expect(filterRuns(runs, OFF)).toEqual(runs);
      }),
      SEEDED,
    );
  });

  it('goes from runs to a track and back', () => {
    fc.assert(
      fc.property(anyRuns(15), (runs) => {
        expect(runsOfTrack(trackOfRuns(runs), statesOf(runs).length)).toEqual(runs);
      }),
      SEEDED,
    );
  });

  it('takes seconds at the rate of the recording', () => {
    const filter = { unit: 'seconds', interpolate: 0.1, stitch: 0.5, minBout: 2 } as const;
    expect(filterInFrames(filter, 25)).toEqual({ interpolate: 3, stitch: 13, minBout: 50 });
  });

  it.skipIf(!hasSharedData)("agrees with JABS-postprocess's on 200 vectors", () => {
    const vectors = JSON.parse(readFileSync(sharedPath('methods/postprocess/filter_vectors.json'), 'utf8'));
    expect(vectors).toHaveLength(200);
    for (const { interpolate, stitch, min_bout: minBout, states, runs } of vectors) {
      const filtered = filterRuns(runsOfStates(states), { interpolate, stitch, minBout });
      expect(filtered.map(({ start, duration, state }) => [start, duration, state])).toEqual(runs);
    }
  });
});
