import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { type Evaluation, pooledConfusion, recordingsOf } from '../../core/evaluation/evaluation.ts';
import { accuracyOf, classScores, cohenKappa, framesIn, overallScores } from '../../core/evaluation/metrics.ts';
import { type Job, partOf } from '../../core/job.ts';
import { fileNamePart, plural } from '../../core/words.ts';
import { encodeCsv } from '../../formats/tables/write-csv.ts';
import { encodeFigure } from '../../plots/figure-file.node.ts';
import { evaluateTables } from '../../project/evaluation/evaluate-tables.ts';
import { openFileSource } from '../../storage/file-source.node.ts';
import { type Outcome, UsageError, warn } from '../command.ts';
import { type Output, writeOutputs } from '../output.ts';
import type { SmoothingFlags } from '../smoothing-flags.ts';
import { resultsOf } from './files.ts';
import { readDurations, readLabelList, sortPaths } from './inputs.ts';

export interface EvaluateOptions extends SmoothingFlags {
  outDir: string;
  labels?: string;
  durations?: string;
  behavior?: string[];
  separately?: boolean;
  classifier?: string;
  pair?: string[][];
  plots: 'png' | 'svg' | 'none';
  fps?: number;
}

interface Named {
  name?: string;
  evaluation: Evaluation;
}

async function evaluatePaths(
  paths: string[],
  options: EvaluateOptions,
  job: Job,
): Promise<{ evaluations: Named[]; problems: string[] }> {
  const { projects, tables } = await sortPaths(paths);
  const { fps, behavior: behaviors, separately, classifier } = options;
  const durations = options.durations === undefined ? undefined : await readDurations(options.durations);
  const choices = { fps, durations, decoding: { method: options.smoothing, stay: options.stay } };
  if (projects.length > 0) {
    if (projects.length + tables.length > 1) throw new UsageError('Give one project, or result tables, but not both.');
    if (options.labels !== undefined)
      throw new UsageError("--labels is for result tables. A project's labels are its behaviors.");
    const { evaluateProject } = await import('./models.ts');
    return evaluateProject(projects[0], { ...choices, behaviors, separately, classifier }, job);
  }
  if (behaviors ?? separately ?? classifier)
    throw new UsageError('--behavior, --separately and --classifier need a project.');
  const labels = options.labels === undefined ? undefined : await readLabelList(options.labels);
  const files = tables.map((path) => () => openFileSource(path));
  const evaluation = await evaluateTables(files, { ...choices, labels }, job);
  return { evaluations: [{ evaluation }], problems: evaluation.problems };
}

function summaryOf({ name, evaluation }: Named) {
  const { labels, decoding, notes } = evaluation;
  const confusion = pooledConfusion(evaluation.series);
  return {
    name,
    recordings: recordingsOf(evaluation),
    frames: framesIn(confusion),
    smoothing: decoding,
    accuracy: accuracyOf(confusion),
    kappa: cohenKappa(confusion),
    ...overallScores(confusion),
    classes: classScores(confusion).map(({ precision, recall, f1, prevalence }, i) => ({
      label: labels[i],
      precision,
      recall,
      f1,
      prevalence,
    })),
    notes,
  };
}

function linesOf({
  name,
  recordings,
  frames,
  accuracy,
  kappa,
  classes,
  notes,
}: ReturnType<typeof summaryOf>): string[] {
  const show = (value: number) => (Number.isNaN(value) ? 'undefined' : value.toFixed(3));
  const over = `${plural(frames, 'frame')} of ${plural(recordings.length, 'recording')}`;
  return [
    `${name ?? 'Pooled'}: accuracy ${show(accuracy)}, kappa ${show(kappa)} (${over})`,
    ...classes.map(
      (own) => `  ${own.label}: F1 ${show(own.f1)}, precision ${show(own.precision)}, recall ${show(own.recall)}`,
    ),
    ...notes.map((note) => `  ${note}`),
  ];
}

/** Names are made safe and cut short, after which two may be alike. */
function pathNamer() {
  const taken = new Set<string>();
  return (folder: string, name: string, extension = '') => {
    let path = join(folder, fileNamePart(name) + extension);
    for (let copy = 2; taken.has(path.toLowerCase()); copy++)
      path = join(folder, `${fileNamePart(name)}-${copy}${extension}`);
    taken.add(path.toLowerCase());
    return path;
  };
}

export async function evaluate(paths: string[], options: EvaluateOptions, job: Job): Promise<Outcome> {
  const { outDir, plots } = options;
  const { evaluations, problems } = await evaluatePaths(paths, options, partOf(job, 0, 0.7));
  const pathOf = pathNamer();
  const outputs: Output[] = [];
  for (const [i, { name = '', evaluation }] of evaluations.entries()) {
    const folder = evaluations.length > 1 ? pathOf(outDir, name) : outDir;
    const { tables, figures } = resultsOf(evaluation, options.pair);
    for (const table of tables) {
      outputs.push({
        path: pathOf(folder, table.name, '.tsv'),
        bytes: encodeCsv(table, { separator: '\t', missing: 'NA' }),
      });
    }
    if (plots === 'none') continue;
    for (const [done, figure] of figures.entries()) {
      // Drawing never waits for anything, so Ctrl+C would go unheard.
      await setImmediate();
      job.signal?.throwIfAborted();
      job.progress?.(0.7 + (0.3 * (i + done / figures.length)) / evaluations.length, 'Drawing');
      outputs.push({ path: pathOf(folder, figure.name, `.${plots}`), bytes: await encodeFigure(figure, plots) });
    }
  }
  const files = await writeOutputs(outputs);
  const warnings = [...new Set([...problems, ...evaluations.flatMap(({ evaluation }) => evaluation.warnings)])];
  for (const warning of warnings) warn(`warning: ${warning}`);
  const results = evaluations.map(summaryOf);
  return {
    json: { files, results, warnings },
    text: [...results.flatMap(linesOf), `Wrote ${plural(files.length, 'file')} to ${outDir}`].join('\n'),
    exitCode: problems.length > 0 ? 1 : 0,
  };
}
