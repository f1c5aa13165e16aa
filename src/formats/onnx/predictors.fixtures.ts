import { BOOSTING, fit, FOREST, type LearnerSettings, prepare, TABM } from '../../core/learn/fit.ts';
import { averagePredictors } from '../../core/learn/predictor.ts';
import { simulatedTable } from '../../core/learn/trees/table.fixtures.ts';

/** One small predictor of every kind, and a table with NaN and infinities to run them on. */
export async function everyPredictor() {
  const table = simulatedTable(500, 13);
  table.values.forEach((values, i) => values.set([Infinity, -Infinity, NaN, 3e38], 7 * i));
  const train = (settings: LearnerSettings, labels = table.labels) =>
    fit(prepare(table.source, settings.kind), { labels }, settings, 1);
  const boosting = await train({ ...BOOSTING, rounds: 30, columnsPerTree: 0.5 });
  const forest = await train({ ...FOREST, trees: 10 });
  const network = await train({ ...TABM, members: 3, width: 12, epochs: 2, batchSize: 64 });
  const constant = await train({ ...BOOSTING, rounds: 2 }, new Uint8Array(500));
  const blend = averagePredictors([boosting, forest, network], [3, 1, 2]);
  return { ...table, heads: [boosting, forest, network, constant, blend] };
}
