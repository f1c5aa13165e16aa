export const TEST_NAMES = [
  'Mann-Whitney',
  't-test_welch',
  't-test_ind',
  't-test_paired',
  'Wilcoxon',
  'Kruskal',
  'Brunner-Munzel',
  'Levene',
] as const;
export type TestName = (typeof TEST_NAMES)[number];

export const DEFAULT_TEST: TestName = 'Mann-Whitney';

export const TEST_TITLES: Record<TestName, string> = {
  'Mann-Whitney': 'Mann–Whitney U test',
  't-test_welch': 'Welch’s t-test',
  't-test_ind': 'Student’s t-test',
  't-test_paired': 'Paired t-test',
  Wilcoxon: 'Wilcoxon signed-rank test',
  Kruskal: 'Kruskal–Wallis test',
  'Brunner-Munzel': 'Brunner–Munzel test',
  Levene: 'Levene’s test',
};

export const isPaired = (test: TestName): boolean => test === 't-test_paired' || test === 'Wilcoxon';

export const CORRECTION_NAMES = ['bonferroni', 'holm', 'fdr_bh', 'fdr_by'] as const;
export type CorrectionName = (typeof CORRECTION_NAMES)[number];

export const CORRECTION_TITLES: Record<CorrectionName, string> = {
  bonferroni: 'Bonferroni',
  holm: 'Holm',
  fdr_bh: 'Benjamini–Hochberg',
  fdr_by: 'Benjamini–Yekutieli',
};

export const PLOT_KINDS = ['strip', 'swarm', 'box', 'violin', 'point', 'bar', 'superplot'] as const;
export type PlotKind = (typeof PLOT_KINDS)[number];

export const BRACKET_STYLES = ['star', 'simple', 'full'] as const;
export type BracketStyle = (typeof BRACKET_STYLES)[number];
