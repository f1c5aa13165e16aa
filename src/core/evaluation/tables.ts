import { sum } from '../collections.ts';
import { type Cell, type Table, tableOf } from '../table.ts';
import { accuracyByDuration, type DurationRange } from './blocks.ts';
import { SMOOTHING_NAMES } from './decoding.ts';
import { type Evaluation, pooledConfusion, recordingsOf, seriesOf, type SeriesScore } from './evaluation.ts';
import {
  accuracyOf,
  accuracyTest,
  addConfusions,
  type ClassScore,
  classScores,
  cohenKappa,
  type Confusion,
  confusionCells,
  framesIn,
  mcnemarP,
  overallScores,
} from './metrics.ts';

const POOLED = 'combined';

/** What a recording's files are named by. It may be in a subfolder, or be called what the pooled files are. */
export function filePrefix(recording?: string): string {
  if (recording === undefined) return POOLED;
  return recording.toLowerCase() === POOLED ? `${recording}_recording` : recording.replaceAll('/', '--');
}

/** To three places, a tie going to the even digit, as in R. */
function rounded(value: number): number {
  const below = Math.floor(value * 1000);
  const [down, up] = [below / 1000, (below + 1) / 1000];
  return value - down < up - value || (value - down === up - value && below % 2 === 0) ? down : up;
}

const roundedTable = (name: string, columns: string[], rows: Cell[][]): Table => ({
  name,
  columns,
  rows: rows.map((row) => row.map((cell) => (typeof cell === 'number' ? rounded(cell) : cell))),
});

function perClassTable(prefix: string, labels: readonly string[], confusion: Confusion): Table {
  const { unweighted, weighted } = overallScores(confusion);
  const row = (name: string, own: typeof weighted, prevalence = NaN) => [
    name,
    own.precision,
    own.recall,
    own.f1,
    prevalence,
  ];
  return roundedTable(
    `${prefix}_perclass`,
    ['Phase', 'Precision', 'Recall', 'F1', 'Prevalence'],
    [
      ...classScores(confusion).map((own, label) => row(labels[label], own, own.prevalence)),
      row('Overall (Unweighted)', unweighted),
      row('Overall (Weighted)', weighted),
    ],
  );
}

function confusionTable(prefix: string, labels: readonly string[], confusion: Confusion): Table {
  return roundedTable(
    `${prefix}_confusion`,
    ['prediction', 'gt', 'n', 'recall_prop', 'precision_prop'],
    confusionCells(confusion).map((own) => [
      labels[own.predicted],
      labels[own.truth],
      own.frames,
      own.recall,
      own.precision,
    ]),
  );
}

const TERMS: [string, keyof ClassScore][] = [
  ['sensitivity', 'recall'],
  ['specificity', 'specificity'],
  ['pos_pred_value', 'positivePredictiveValue'],
  ['neg_pred_value', 'negativePredictiveValue'],
  ['precision', 'precision'],
  ['recall', 'recall'],
  ['f1', 'f1'],
  ['prevalence', 'prevalence'],
  ['detection_rate', 'detectionRate'],
  ['detection_prevalence', 'detectionPrevalence'],
  ['balanced_accuracy', 'balancedAccuracy'],
];

function statisticsTable(prefix: string, labels: readonly string[], confusion: Confusion): Table {
  const { low, high, p } = accuracyTest(confusion);
  return roundedTable(
    `${prefix}_raw`,
    ['term', 'class', 'estimate', 'conf.low', 'conf.high', 'p.value'],
    [
      ['accuracy', null, accuracyOf(confusion), low, high, p],
      ['kappa', null, cohenKappa(confusion), null, null, null],
      ['mcnemar', null, null, null, null, mcnemarP(confusion)],
      ...classScores(confusion).flatMap((own, label) =>
        TERMS.map(([term, key]) => [term, labels[label], own[key], null, null, null]),
      ),
    ],
  );
}

export const blockAccuracies = (series: readonly SeriesScore[], durations?: readonly DurationRange[]) =>
  accuracyByDuration(
    series.flatMap(({ blocks }) => blocks),
    durations,
  );

function blockTable(prefix: string, series: readonly SeriesScore[], durations?: readonly DurationRange[]): Table {
  return tableOf(
    `${prefix === POOLED ? '' : `${prefix}_`}per_block_duration_accuracy`,
    blockAccuracies(series, durations),
    [
      ['start', ({ start }) => start],
      ['end', ({ end }) => (end === Infinity ? 'Inf' : end)],
      ['accuracy', ({ accuracy }) => accuracy],
    ],
  );
}

const HEADLINE = ['accuracy', 'kappa', 'f1_unweighted', 'f1_weighted'];

function headline(confusion: Confusion): number[] {
  const { unweighted, weighted } = overallScores(confusion);
  return [accuracyOf(confusion), cohenKappa(confusion), unweighted.f1, weighted.f1];
}

/** Nothing where smoothing was not compared. */
function smoothingTable(prefix: string, series: readonly SeriesScore[]): Table | undefined {
  if (series.some(({ tallies }) => tallies.length === 0)) return undefined;
  const trueChanges = sum(series.map((own) => own.trueChanges));
  const rows = series[0].tallies.map(({ method }, i) => {
    const tallies = series.map((own) => own.tallies[i]);
    const confusion = addConfusions(tallies.map((own) => own.confusion));
    return [SMOOTHING_NAMES[method], ...headline(confusion), sum(tallies.map(({ changes }) => changes)), trueChanges];
  });
  return roundedTable(`${prefix}_smoothing`, ['smoothing', ...HEADLINE, 'changes', 'true_changes'], rows);
}

export function recordingsTable(evaluation: Evaluation): Table {
  const rows = recordingsOf(evaluation).map((recording) => {
    const confusion = pooledConfusion(seriesOf(evaluation, recording));
    return [recording, framesIn(confusion), ...headline(confusion)];
  });
  return roundedTable('per_recording', ['recording', 'frames', ...HEADLINE], rows);
}

/** Every table of one recording, or of all of them pooled. */
export function tablesOf(evaluation: Evaluation, recording?: string) {
  const { labels, durations } = evaluation;
  const [prefix, series] = [filePrefix(recording), seriesOf(evaluation, recording)];
  const confusion = pooledConfusion(series);
  return {
    perClass: perClassTable(prefix, labels, confusion),
    confusion: confusionTable(prefix, labels, confusion),
    statistics: statisticsTable(prefix, labels, confusion),
    blocks: blockTable(prefix, series, durations),
    smoothing: smoothingTable(prefix, series),
  };
}
