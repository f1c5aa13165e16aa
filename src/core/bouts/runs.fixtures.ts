import fc from 'fast-check';
import { type Run, runsOfStates } from './filter.ts';

export const SEEDED = { seed: 7, numRuns: 150 };

export const statesOf = (runs: readonly Pick<Run, 'duration' | 'state'>[]): number[] =>
  runs.flatMap(({ duration, state }) => new Array<number>(duration).fill(state));

/** From text such as "..11000", where a dot is unknown. */
export const runsIn = (text: string): Run[] =>
  runsOfStates([...text].map((sign) => (sign === '.' ? -1 : Number(sign))));

export const anyRuns = (longest: number): fc.Arbitrary<Run[]> =>
  fc
    .array(fc.record({ state: fc.constantFrom(-1, 0, 1), duration: fc.integer({ min: 1, max: longest }) }), {
      minLength: 1,
      maxLength: 25,
      size: 'max',
    })
    .map((parts) => runsOfStates(statesOf(parts)));
