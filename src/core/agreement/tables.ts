import type { Cell, Table } from '../table.ts';
import type { Agreement, PairScores } from './agreement.ts';
import type { Estimate } from './bootstrap.ts';
import { rounded } from './durations.ts';
import type { PersonComparison } from './person.ts';
import type { Pair } from './study.ts';

export const OVERALL = 'Overall';

/** For scores that do not apply to a row, as opposed to those that are undefined. */
const BLANK = ['', '', ''];

const bounded = (...names: string[]) => names.flatMap((name) => [name, `${name}_low`, `${name}_high`]);

const cells = (...estimates: Estimate[]): Cell[] =>
  estimates.flatMap(({ value, low, high }) => [value, low, high].map((one) => rounded(one, 6)));

export const pairName = (raters: readonly string[], pair: Pair): string =>
  pair.map((rater) => raters.at(rater) ?? 'the model').join(' and ');

export function behaviorsTable({ behaviors, idle, overall }: Agreement): Table {
  return {
    name: 'agreement',
    columns: ['behavior', ...bounded('alpha', 'fleiss_kappa', 'icc'), 'frames_compared', 'frames_disputed'],
    rows: [
      ...[...behaviors, idle].map((own) => [
        own.name,
        ...cells(own.alpha, own.kappa, own.icc),
        own.compared,
        own.disputed,
      ]),
      [OVERALL, ...cells(overall.alpha, overall.kappa), ...BLANK, '', ''],
    ],
  };
}

export function pairsTable({ pairs, raters, behaviors }: Agreement): Table {
  const scores = (own: PairScores) => cells(own.kappa, own.frameF1, own.boutF1, own.edgeF1);
  return {
    name: 'pairs',
    columns: [
      'rater_a',
      'rater_b',
      'recordings',
      'behavior',
      ...bounded('cohen_kappa', 'frame_f1', 'bout_f1', 'edge_f1', 'icc'),
    ],
    rows: pairs.flatMap((own) => {
      const who = [...own.pair.map((rater) => raters[rater]), own.recordings];
      return [
        ...own.behaviors.map((one, b) => [...who, behaviors[b].name, ...scores(one), ...cells(one.icc)]),
        [...who, OVERALL, ...scores(own.overall), ...BLANK],
      ];
    }),
  };
}

export function recordingsTable({ recordings, raters }: Agreement): Table {
  return {
    name: 'recordings',
    columns: ['recording', 'raters', 'alpha'],
    rows: recordings.map((own) => [own.id, own.raters.map((rater) => raters[rater]).join(', '), rounded(own.alpha, 6)]),
  };
}

export function totalsTable({ recordings, raters, behaviors }: Agreement): Table {
  return {
    name: 'totals',
    columns: ['recording', 'behavior', 'rater', 'total_s'],
    rows: recordings.flatMap((own) =>
      behaviors.flatMap(({ name }, b) =>
        own.raters.map((rater, i) => [own.id, name, raters[rater], rounded(own.seconds[b][i], 6)]),
      ),
    ),
  };
}

/** The two files of the POEMNet scripts, with their column names as they spell them. */
export function poemnetTables({ behaviors, idle, overall }: Agreement): Table[] {
  const kappas = [...behaviors, idle, { name: OVERALL, ...overall }];
  return [
    {
      name: 'fleiss',
      columns: ['phase', 'kappa'],
      rows: kappas.map(({ name, kappa }) => [name, rounded(kappa.value, 3)]),
    },
    { name: 'kripp', columns: ['Krippendorf_alpha'], rows: [[Number(overall.alpha.value.toPrecision(3))]] },
  ];
}

export function personTables(
  comparisons: readonly PersonComparison[],
  raters: readonly string[],
  measure: string,
): [Table, Table] {
  const column = measure.replace('-', '_');
  return [
    {
      name: 'model_and_people',
      columns: [
        'behavior',
        'recordings',
        'frames',
        'frames_unanswered',
        `people_${column}`,
        `model_${column}`,
        ...bounded('difference'),
        'verdict',
      ],
      rows: comparisons.map((own) => [
        ...[own.behavior, own.recordings, own.frames, own.unanswered],
        ...[rounded(own.peopleMean, 6), rounded(own.modelMean, 6), ...cells(own.difference), own.verdict],
      ]),
    },
    {
      name: 'model_and_people_pairs',
      columns: ['behavior', 'kind', 'pair', ...bounded(column)],
      rows: comparisons.flatMap((own) =>
        (['people', 'model'] as const).flatMap((kind) =>
          own[kind].map((one) => [own.behavior, kind, pairName(raters, one.pair), ...cells(one)]),
        ),
      ),
    },
  ];
}
