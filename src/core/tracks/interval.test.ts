import fc from 'fast-check';
import { expect, it } from 'vitest';
import { coveredFrames, runsOf } from './interval.ts';

it('counts each frame once, however many lists cover it', () => {
  const masks = fc.array(fc.array(fc.constantFrom(0, 1), { maxLength: 30 }), { maxLength: 5 });
  const property = fc.property(masks, (all) => {
    const covered = new Set(all.flatMap((mask) => [...mask.keys()].filter((frame) => mask[frame])));
    expect(coveredFrames(all.map((mask) => runsOf(mask, 1)))).toBe(covered.size);
  });
  fc.assert(property, { seed: 1 });
});
