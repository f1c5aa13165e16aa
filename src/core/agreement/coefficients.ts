// Each label is a yes-or-no question. Over several labels, the observed and the expected disagreements are summed
// before they are divided. For labels that exclude each other this is exactly the nominal coefficient, and it holds
// for labels that overlap too. NaN is undefined.
import { sum } from '../collections.ts';
import type { Tally } from './tally.ts';

export type Coefficient = (labels: readonly Tally[]) => number;

const beyondChance =
  (observed: (tally: Tally) => number, expected: (tally: Tally) => number): Coefficient =>
  (labels) => {
    // A label without answers is 0/0, and adds nothing.
    const byChance = sum(labels.map((tally) => expected(tally) || 0));
    return byChance > 0 ? 1 - sum(labels.map(observed)) / byChance : NaN;
  };

export const krippendorffAlpha = beyondChance(
  ({ clashes }) => clashes,
  ({ answers, yes }) => (yes * (answers - yes)) / (answers - 1),
);

export const fleissKappa = beyondChance(
  ({ completeClashes }) => completeClashes,
  ({ complete, marked }) => sum(marked) * (1 - sum(marked) / (complete * marked.length)),
);

/** For two raters, as are the F1 scores below. */
export const cohenKappa = beyondChance(
  ({ disputed }) => disputed,
  ({ complete, marked: [a, b] }) => (a * (complete - b) + b * (complete - a)) / complete,
);

const share =
  (part: (tally: Tally) => number, whole: (tally: Tally) => number): Coefficient =>
  (labels) =>
    sum(labels.map(part)) / sum(labels.map(whole));

export const frameF1 = share(
  ({ yes, disputed }) => yes - disputed,
  ({ yes }) => yes,
);

export const boutF1 = share(
  ({ near }) => 2 * near,
  ({ bouts }) => bouts,
);

export const edgeF1 = share(
  ({ aligned }) => 2 * aligned,
  ({ bouts }) => bouts,
);

/** What is left of a variance of 0 after rounding, as a share of the sum of squares. */
const ROUNDING = 1e-12;

/** ICC(2,1) of one label's totals per recording: two-way random effects, absolute agreement, a single rater. */
export const icc: Coefficient = ([{ recordings: n, seconds, squares, rowSquares }]) => {
  const k = seconds.length;
  const correction = sum(seconds) ** 2 / (n * k);
  const rows = rowSquares / k - correction;
  const columns = sum(seconds.map((total) => total ** 2)) / n - correction;
  const error = (squares - correction - rows - columns) / ((n - 1) * (k - 1));
  const whole = rows / (n - 1) + (k - 1) * error + (k * (columns / (k - 1) - error)) / n;
  return n >= 2 && whole > ROUNDING * squares ? (rows / (n - 1) - error) / whole : NaN;
};
