import { InputError } from '../../core/errors.ts';
import { type Evaluation, pooledConfusion, recordingsOf, seriesOf } from '../../core/evaluation/evaluation.ts';
import { blockAccuracies, filePrefix, recordingsTable, tablesOf } from '../../core/evaluation/tables.ts';
import type { Table } from '../../core/table.ts';
import { blockAccuracyFigure } from '../../plots/evaluation/blocks.ts';
import { confusionFigure } from '../../plots/evaluation/confusion.ts';
import { fingerprintFigure } from '../../plots/evaluation/fingerprint.ts';
import type { Figure } from '../../plots/figure.ts';

function pairOf(evaluation: Evaluation, names: readonly string[]) {
  const known = recordingsOf(evaluation);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`--pair names "${unknown}", which was not scored. These were: ${known.join(', ')}.`);
  return names.map((name) => seriesOf(evaluation, name)[0]);
}

/** All that is written of an evaluation. Without `pairs`, the first two recordings are put side by side. */
export function resultsOf(evaluation: Evaluation, pairs?: readonly string[][]): { tables: Table[]; figures: Figure[] } {
  const { labels, series, durations } = evaluation;
  const recordings = recordingsOf(evaluation);
  const scopes = [undefined, ...recordings];
  const tables = scopes.flatMap((recording) =>
    Object.values(tablesOf(evaluation, recording)).flatMap((table) => table ?? []),
  );
  const matrices = scopes.flatMap((recording) => {
    const plot = { prefix: filePrefix(recording), labels, confusion: pooledConfusion(seriesOf(evaluation, recording)) };
    return [confusionFigure({ ...plot, by: 'recall' }), confusionFigure({ ...plot, by: 'precision' })];
  });
  const sideBySide = (pairs ?? (recordings.length > 1 ? [recordings.slice(0, 2)] : [])).map((names) =>
    pairOf(evaluation, names),
  );
  return {
    tables: [...tables, recordingsTable(evaluation)],
    figures: [
      ...matrices,
      blockAccuracyFigure('per_block_duration_accuracy', blockAccuracies(series, durations)),
      ...[...series.map((own) => [own]), ...sideBySide].map((shown) => fingerprintFigure(labels, shown)),
    ],
  };
}
