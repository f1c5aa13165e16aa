import { sum } from '../collections.ts';
import { binomialInterval, binomialTail, chiSquareTail } from '../stats/distributions.ts';

/** Frames, indexed [true label][predicted label]. What is undefined below is NaN. */
export type Confusion = number[][];

export const framesIn = (confusion: Confusion): number => sum(confusion.map(sum));

export const addConfusions = (all: readonly Confusion[]): Confusion =>
  all[0].map((row, truth) => row.map((_, predicted) => sum(all.map((own) => own[truth][predicted]))));

const marginsOf = (confusion: Confusion) => ({
  labeled: confusion.map(sum),
  predicted: confusion.map((_, label) => sum(confusion.map((row) => row[label]))),
});

/** Every pair of labels, the prediction varying fastest. */
export function confusionCells(confusion: Confusion) {
  const margins = marginsOf(confusion);
  return confusion.flatMap((row, truth) =>
    row.map((frames, predicted) => ({
      truth,
      predicted,
      frames,
      recall: frames / margins.labeled[truth],
      precision: frames / margins.predicted[predicted],
    })),
  );
}

/** Each label against all the others. */
export function classScores(confusion: Confusion) {
  const [all, margins] = [framesIn(confusion), marginsOf(confusion)];
  return confusion.map((row, label) => {
    const [hits, labeled, predicted] = [row[label], margins.labeled[label], margins.predicted[label]];
    const rejections = all - labeled - predicted + hits;
    const [recall, specificity] = [hits / labeled, rejections / (all - labeled)];
    // Predictive values follow from sensitivity and specificity, so they need both.
    const both = Number.isNaN(recall + specificity) ? NaN : 1;
    return {
      precision: hits / predicted,
      recall,
      f1: labeled > 0 ? (2 * hits) / (labeled + predicted) : NaN,
      prevalence: labeled / all,
      specificity,
      positivePredictiveValue: (both * hits) / predicted,
      negativePredictiveValue: (both * rejections) / (all - predicted),
      detectionRate: hits / all,
      detectionPrevalence: predicted / all,
      balancedAccuracy: (recall + specificity) / 2,
    };
  });
}

export type ClassScore = ReturnType<typeof classScores>[number];

/**
 * Recall and F1 are averaged over the labels in the truth, and precision over those in the truth or the predictions.
 * A true label that is never predicted counts with a precision of 0, so that missing it does not raise the mean.
 */
export function overallScores(confusion: Confusion) {
  const scores = classScores(confusion);
  const inTruth = scores.filter(({ prevalence }) => prevalence > 0);
  const inEither = scores.filter(({ prevalence, detectionPrevalence }) => prevalence + detectionPrevalence > 0);
  type Key = 'precision' | 'recall' | 'f1';
  const mean = (key: Key, of: ClassScore[]) => sum(of.map((own) => own[key] || 0)) / of.length;
  const weighted = (key: Key) => sum(scores.map((own) => (own[key] || 0) * own.prevalence));
  return {
    unweighted: { precision: mean('precision', inEither), recall: mean('recall', inTruth), f1: mean('f1', inTruth) },
    weighted: { precision: weighted('precision'), recall: weighted('recall'), f1: weighted('f1') },
  };
}

const hitsIn = (confusion: Confusion) => sum(confusion.map((row, label) => row[label]));

export const accuracyOf = (confusion: Confusion): number => hitsIn(confusion) / framesIn(confusion);

/** The exact 95% interval, and the one-sided p of doing no better than always naming the commonest label. */
export function accuracyTest(confusion: Confusion): { low: number; high: number; p: number } {
  const [hits, all] = [hitsIn(confusion), framesIn(confusion)];
  if (all === 0) return { low: NaN, high: NaN, p: NaN };
  const [low, high] = binomialInterval(hits, all);
  return { low, high, p: binomialTail(hits, all, Math.max(...confusion.map(sum)) / all) };
}

export function cohenKappa(confusion: Confusion): number {
  const { labeled, predicted } = marginsOf(confusion);
  const byChance = sum(labeled.map((frames, label) => frames * predicted[label])) / framesIn(confusion) ** 2;
  return (accuracyOf(confusion) - byChance) / (1 - byChance);
}

/**
 * Whether mistakes go one way more than the other: with a continuity correction for two labels, and in Bowker's form
 * for more. It is undefined when some two labels are never confused.
 */
export function mcnemarP(confusion: Confusion): number {
  const correction = confusion.length === 2 ? 1 : 0;
  const terms = confusion.flatMap((row, a) =>
    row.slice(0, a).map((oneWay, b) => {
      const otherWay = confusion[b][a];
      return Math.max(0, Math.abs(oneWay - otherWay) - correction) ** 2 / (oneWay + otherWay);
    }),
  );
  return terms.length === 0 || Number.isNaN(sum(terms)) ? NaN : chiSquareTail(sum(terms), terms.length);
}
