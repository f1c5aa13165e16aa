/** Columns in a block. kernels.as describes blocks, pairs and histograms. */
export const BLOCK = 8;
/** Gradients and hessians are scaled to sum to this, so that no histogram overflows 32 bits. */
export const INTEGER_TOTAL = 2 ** 30;

export interface Split {
  /** The last code that goes left. */
  lastLeft: number;
  missingRight: number;
  /** The sums of the left side. */
  gradient: number;
  hessian: number;
}

/** Spells out a choice of the `scan` kernel, given the word where the column's first pair lies. */
export function readSplit(
  words: Int32Array,
  firstWord: number,
  bins: number,
  choice: number,
  allHessian: number,
): Split {
  const split = { lastLeft: choice & 255, missingRight: choice >> 8, gradient: 0, hessian: 0 };
  for (let bin = split.missingRight; bin <= split.lastLeft; bin++) {
    split.hessian += words[firstWord + 2 * BLOCK * bin];
    split.gradient += words[firstWord + 2 * BLOCK * bin + 1];
  }
  if (split.lastLeft === 0) return split;
  // What this node never saw goes the likelier way: a gap is cut in the middle, and missing joins the heavier side.
  let nextUsed = split.lastLeft + 1;
  while (nextUsed < bins && words[firstWord + 2 * BLOCK * nextUsed] === 0) nextUsed++;
  split.lastLeft = (split.lastLeft + nextUsed - 1) >> 1;
  if (words[firstWord] === 0) split.missingRight = 2 * split.hessian < allHessian ? 1 : 0;
  return split;
}
