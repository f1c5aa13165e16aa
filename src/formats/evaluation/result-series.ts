import { fileError } from '../../core/errors.ts';
import type { Series } from '../../core/evaluation/evaluation.ts';
import { likeliest } from '../../core/learn/hmm.ts';
import { checkLimit } from '../limits.ts';
import { keyOf } from './columns.ts';
import type { ListedLabel } from './lists.ts';
import { checkLabelCount, type LabelColumn, type ResultTable } from './results.ts';

const MAX_PROBABILITIES = 100_000_000;

/** Whether the columns of every row that has numbers add up to 1, give or take their rounding. */
function sumToOne(columns: ResultTable['scores'], rows: number): boolean {
  for (let row = 0; row < rows; row++) {
    if (Math.abs(columns.reduce((sum, { values }) => sum + values[row], -1)) > 0.005 * columns.length) return false;
  }
  return columns.length > 0;
}

/**
 * For when there is no list: the labels in the order in which they first occur. A column that no row names is a label
 * only if the probabilities add up to 1 with it.
 */
export function labelsOfResults(tables: readonly ResultTable[]): ListedLabel[] {
  const names = new Map<string, string>();
  const add = (name: string, file: string) => {
    if (!names.has(keyOf(name))) names.set(keyOf(name), name);
    checkLabelCount(file, names.size);
  };
  for (const role of ['truth', 'predicted'] as const) {
    for (const table of tables) for (const { text } of table[role]?.texts ?? []) add(text, table.file);
  }
  for (const { scores, lines, file } of tables) {
    const usable = scores.filter(({ problem, values }) => !problem && !values.every(Number.isNaN));
    if (sumToOne(usable, lines.length)) for (const { name } of usable) add(name, file);
  }
  return [...names.values()].map((name) => ({ name, fullName: name }));
}

/** A label without probabilities, in a table that has them for others, may be a slip of the keys. */
export function strayLabelWarnings(
  { file, scores, truth, predicted }: ResultTable,
  labels: readonly ListedLabel[],
): string[] {
  const columns = new Set(scores.map(({ name }) => keyOf(name)));
  const scored = labels
    .map(({ name, fullName }) => [name, fullName].map(keyOf))
    .filter((keys) => keys.some((key) => columns.has(key)))
    .flat();
  const stray = [...truth.texts, ...(predicted?.texts ?? [])].find(({ text }) => !scored.includes(keyOf(text)));
  if (!stray || scored.length === 0) return [];
  return [
    `${file}: line ${stray.line} has the label “${stray.text}”, which has no column of probabilities. Check its spelling.`,
  ];
}

/** `fps` counts for a table that states no times. */
export function seriesOfResult(table: ResultTable, labels: readonly ListedLabel[], fps: number): Series {
  const { file, places, length, lines } = table;
  const indexOf = (text: string) =>
    (['name', 'fullName'] as const)
      .map((field) => labels.findIndex((label) => keyOf(label[field]) === keyOf(text)))
      .find((index) => index >= 0) ?? -1;
  const indexesOf = ({ texts, codes }: LabelColumn) => {
    const indexes = texts.map(({ text, line }) => {
      if (indexOf(text) >= 0) return indexOf(text);
      throw fileError(file, `line ${line} has the label “${text}”, which is not in the label list. Add it there.`);
    });
    return codes.map((code) => indexes[code] ?? -1);
  };
  const truth = indexesOf(table.truth);
  if (truth.every((label) => label < 0)) throw fileError(file, 'no row has a true label in the column gt.');

  const scores = table.scores.filter(({ name }) => indexOf(name) >= 0);
  const problem = scores.find((own) => own.problem)?.problem;
  if (problem) throw fileError(file, problem);
  const columns = labels.flatMap((_, label) => scores.find(({ name }) => indexOf(name) === label)?.values ?? []);
  const isComplete = columns.length === labels.length;
  if (!table.predicted && !isComplete)
    throw fileError(file, 'it needs a column called predicted, or a column of probabilities for every label.');
  const predicted = table.predicted
    ? indexesOf(table.predicted)
    : likeliest(scores.map(({ values }) => values)).map((column) => (column < 0 ? -1 : indexOf(scores[column].name)));
  const unanswered = truth.findIndex((label, row) => label >= 0 && predicted[row] < 0);
  if (unanswered >= 0)
    throw fileError(
      file,
      `line ${lines[unanswered]} has a true label and no prediction. Fill it in, or remove the row.`,
    );

  checkLimit(file, length * labels.length, MAX_PROBABILITIES, 'probabilities, counting those of the times it skips');
  const spread = <Values extends Int16Array | Float32Array>(byRow: Values, blank: Values) => {
    places.forEach((place, row) => (blank[place] = byRow[row]));
    return blank;
  };
  const probabilities = isComplete ? columns.map((own) => spread(own, new Float32Array(length).fill(NaN))) : undefined;
  for (let place = 0; probabilities && place < length; place++) {
    if (probabilities.some((own) => Number.isNaN(own[place]))) for (const own of probabilities) own[place] = NaN;
  }
  const perSecond = table.unit === 'seconds' ? 1 : fps;
  return {
    recording: table.name,
    fps: perSecond / table.step,
    startSeconds: table.first / perSecond,
    truth: spread(truth, new Int16Array(length).fill(-1)),
    predicted: spread(predicted, new Int16Array(length).fill(-1)),
    probabilities,
  };
}
