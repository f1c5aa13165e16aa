import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FramePlan } from './plan.ts';

const megabyte = 1 << 20;

/** Delivers all that the plan needs, and keeps `held` as the viewer would. */
function settle(plan, held, bytes) {
  for (let delivered = 0, frame; (frame = plan.needed()[0]) !== undefined; delivered++) {
    expect(delivered).toBeLessThan(100);
    for (const evicted of plan.hold(frame, bytes)) expect(held.delete(evicted)).toBe(true);
    held.add(frame);
  }
}

test('any wishes end with the frame in view held, within the limit, and without fetching in circles', () => {
  const wish = fc.record({ frame: fc.nat(999), stride: fc.constantFrom(0, 0.25, 1, -1, 4, -8.3) });
  fc.assert(
    fc.property(
      fc.array(wish, { maxLength: 20 }),
      fc.constantFrom(1, 12, 33),
      fc.boolean(),
      (wishes, size, allKeys) => {
        const plan = new FramePlan(1000, allKeys);
        const held = new Set();
        for (const { frame, stride } of wishes) {
          plan.wish = { frame, stride };
          settle(plan, held, size * megabyte);
          const lag = (other) => (frame - other) * Math.sign(stride || 1);
          expect([...held].some((other) => lag(other) >= 0 && lag(other) < Math.max(1, Math.abs(stride)))).toBe(true);
          expect(held.size * size).toBeLessThanOrEqual(Math.max(80, 6 * size));
        }
      },
    ),
    { seed: 1, numRuns: 50 },
  );
});

test('a paused viewer gets its frame first, then twenty either way', () => {
  const plan = new FramePlan(1000, false);
  const held = new Set();
  plan.wish = { frame: 500, stride: 0 };
  expect(plan.needed()[0]).toBe(500);
  settle(plan, held, megabyte / 2);
  expect([held.size, Math.min(...held), Math.max(...held)]).toEqual([41, 480, 520]);
  expect([plan.keeps(450), plan.keeps(100)]).toEqual([true, false]);
});

test('a larger budget is used at once, though the viewer has not moved', () => {
  const plan = new FramePlan(1000, false);
  const held = new Set();
  plan.wish = { frame: 500, stride: 0, budget: 1 };
  settle(plan, held, megabyte / 2);
  expect(held.size).toBe(3);
  plan.wish = { frame: 500, stride: 0 };
  settle(plan, held, megabyte / 2);
  expect(held.size).toBe(41);
});

test('a failed frame is not asked for again until it is to be retried', () => {
  const plan = new FramePlan(10, true);
  plan.fail(0);
  expect(plan.needed()).not.toContain(0);
  plan.retry(0);
  expect(plan.needed()[0]).toBe(0);
});
