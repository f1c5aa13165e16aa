// Agreement as --json and as text.
import type { Agreement, GroupScores, PairScores } from '../../core/agreement/agreement.ts';
import type { Estimate } from '../../core/agreement/bootstrap.ts';
import type { PairEstimate, PersonComparison } from '../../core/agreement/person.ts';
import { OVERALL, pairName } from '../../core/agreement/tables.ts';
import {
  describeAgreement,
  describeComparison,
  estimateText,
  scoreText,
  verdictText,
} from '../../core/agreement/words.ts';
import { alignedLines } from './outputs.ts';

/** Each value under its name, and its interval under `intervals`. JSON turns what is undefined into null. */
function flattened<Name extends string>(estimates: Record<Name, Estimate>) {
  const mapped = <T>(of: (estimate: Estimate) => T) =>
    Object.fromEntries(Object.entries<Estimate>(estimates).map(([name, one]) => [name, of(one)])) as Record<Name, T>;
  return {
    ...mapped(({ value }) => value),
    intervals: mapped(({ low, high }) => (Number.isNaN(low) ? null : [low, high])),
  };
}

const groupScores = ({ alpha, kappa }: GroupScores) => ({ krippendorffAlpha: alpha, fleissKappa: kappa });

const pairScores = ({ kappa, frameF1, boutF1, edgeF1 }: PairScores) => ({ cohenKappa: kappa, frameF1, boutF1, edgeF1 });

export function agreementJson({ overall, behaviors, idle, pairs, raters, recordings, options }: Agreement) {
  const labelJson = (own: typeof idle) => ({
    behavior: own.name,
    ...flattened({ ...groupScores(own), icc: own.icc }),
    framesCompared: own.compared,
    framesDisputed: own.disputed,
  });
  return {
    ...flattened(groupScores(overall)),
    raters,
    recordings: recordings.length,
    options,
    behaviors: behaviors.map(labelJson),
    idle: labelJson(idle),
    pairs: pairs.map((own) => ({
      raters: own.pair.map((rater) => raters[rater]),
      recordings: own.recordings,
      ...flattened(pairScores(own.overall)),
      behaviors: own.behaviors.map((one, b) => ({
        behavior: behaviors[b].name,
        ...flattened({ ...pairScores(one), icc: one.icc }),
      })),
    })),
  };
}

export function personJson(comparisons: readonly PersonComparison[], raters: readonly string[]) {
  const named = ({ pair, ...estimate }: PairEstimate) => ({
    raters: pair.flatMap((r) => raters.at(r) ?? []),
    ...estimate,
  });
  return comparisons.map((own) => ({ ...own, people: own.people.map(named), model: own.model.map(named) }));
}

export function agreementLines(agreement: Agreement): string[] {
  const { overall, behaviors, idle, pairs, raters, options } = agreement;
  const texts = (...estimates: Estimate[]) => estimates.map((one) => estimateText(one, 3));
  return [
    describeAgreement(agreement),
    `Unlabeled frames count as ${options.unlabeled}.${options.resamples > 0 ? ' In parentheses: 95% intervals.' : ''}`,
    '',
    ...alignedLines([
      ['', "Krippendorff's alpha", "Fleiss' kappa", 'ICC(2,1) of totals'],
      ...[...behaviors, idle].map(({ name, alpha, kappa, icc }) => [name, ...texts(alpha, kappa, icc)]),
      [OVERALL, ...texts(overall.alpha, overall.kappa), ''],
    ]),
    '',
    ...alignedLines([
      ['', "Cohen's kappa", 'Frame F1', `Bout F1 (${options.tolerance} s)`, `Edge F1 (${options.tolerance} s)`],
      ...pairs.map(({ pair, overall: own }) => [
        pairName(raters, pair),
        ...texts(own.kappa),
        ...[own.frameF1, own.boutF1, own.edgeF1].map(({ value }) => scoreText(value, 3)),
      ]),
    ]),
  ];
}

export const personLines = (comparisons: readonly PersonComparison[], measure: string): string[] => [
  '',
  `Is the model as good as a person? (${measure})`,
  ...comparisons.map((own) => `${own.behavior}: ${verdictText(own)}. ${describeComparison(own)}`),
];
