import type { Comparison } from '../../core/stats/compare.ts';
import { CORRECTION_TITLES, TEST_TITLES } from '../../core/stats/names.ts';
import type { Estimate } from '../../core/stats/result.ts';
import { type describeGroups, formatP } from '../../core/stats/tables.ts';

const rounded = (value: number) => (Number.isNaN(value) ? 'undefined' : String(Number(value.toPrecision(4))));

const prefix = (component?: string) => (component === undefined ? '' : `${component}: `);

const estimateLine = ({ name, value, low, high }: Estimate) =>
  `  ${name} ${rounded(value)} (${Number.isNaN(low) ? 'no 95% CI' : `95% CI ${rounded(low)} to ${rounded(high)}`})`;

function comparisonLines(comparison: Comparison): string[] {
  const { component, a, b, nA, nB, statistic, df, p, pAdjusted, correction, undefinedBecause } = comparison;
  const facts = [
    `statistic ${rounded(statistic)}`,
    df !== undefined && `df ${rounded(df)}`,
    `p ${formatP(p)}`,
    correction && `adjusted p ${formatP(pAdjusted)}`,
  ];
  const verdict = undefinedBecause ? `undefined, because ${undefinedBecause}` : facts.filter(Boolean).join(', ');
  const estimates = [comparison.difference, comparison.effect].filter(({ value }) => !Number.isNaN(value));
  return [`${prefix(component)}${a} vs ${b} (n ${nA} and ${nB}): ${verdict}`, ...estimates.map(estimateLine)];
}

export function statsText(
  groups: ReturnType<typeof describeGroups>,
  comparisons: Comparison[],
  files: string[],
): string {
  const [{ test, correction }] = comparisons;
  const unadjusted = comparisons.length > 1 ? `, not adjusted for ${comparisons.length} tests (see --correction)` : '';
  return [
    ...groups.map(
      ({ component, group, n, missing, mean, sem, median }) =>
        `${prefix(component)}${group}: n ${n}${missing > 0 ? ` (${missing} missing)` : ''}, ` +
        `mean ${rounded(mean)}, SEM ${rounded(sem)}, median ${rounded(median)}`,
    ),
    '',
    `${TEST_TITLES[test]}, two-sided${correction ? `, ${CORRECTION_TITLES[correction]} correction` : unadjusted}`,
    ...comparisons.flatMap(comparisonLines),
    ...files.map((file) => `Wrote ${file}`),
  ].join('\n');
}
