import { join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { hearCancel, type Job, partOf } from '../../core/job.ts';
import { addCommand, type Outcome, wholeNumber } from '../command.ts';
import { type Output, writeOutputs } from '../output.ts';
import { givenFolder, wrote } from './table-io.ts';

interface Options {
  behavior: string;
  groundTruthFolder: string;
  predictionFolder: string;
  stitchScan?: number[];
  filterScan?: number[];
  iouThresholds?: number[];
  filterGroundTruth?: boolean;
  labeledOnly?: boolean;
  trimTime?: number;
  resultsFolder: string;
}

/** Values may follow one flag, with spaces or commas, or each have their own. */
const list =
  (parse: (text: string) => number) =>
  (text: string, earlier: number[] = []) => [
    ...earlier,
    ...text
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(parse),
  ];

const frames = (text: string) => wholeNumber(text.replace(/\.0*$/, ''));

function someFrames(text: string): number {
  if (frames(text) === 0) throw new InvalidArgumentError('Expected a number of frames above 0.');
  return frames(text);
}

function threshold(text: string): number {
  const value = Math.round(100 * Number(text)) / 100;
  if (!(value > 0 && value <= 1)) throw new InvalidArgumentError('Expected numbers from 0.01 to 1.');
  return value;
}

const share = (value: number) => (Number.isNaN(value) ? 'undefined' : value.toFixed(3));
const describe = (score: Record<'precision' | 'recall' | 'f1', number>) =>
  `precision ${share(score.precision)}, recall ${share(score.recall)}, F1 ${share(score.f1)}`;

async function evaluate(options: Options, job: Job): Promise<Outcome> {
  const folders = {
    truth: await givenFolder(options.groundTruthFolder),
    predictions: await givenFolder(options.predictionFolder),
  };
  const truth = await import('../../core/bouts/ground-truth.ts');
  const { frameTable } = await import('../../core/bouts/frame-scores.ts');
  const request = {
    behavior: options.behavior,
    stitches: options.stitchScan ?? truth.DEFAULT_SIZES,
    minBouts: options.filterScan ?? truth.DEFAULT_SIZES,
    thresholds: options.iouThresholds ?? truth.DEFAULT_THRESHOLDS,
    filterTruth: options.filterGroundTruth ?? false,
    labeledOnly: options.labeledOnly ?? false,
    firstFrames: options.trimTime,
  };
  const result = await (
    await import('../../project/postprocess/evaluate.ts')
  ).evaluateFolders(folders, request, partOf(job, 0, 0.7));
  const { scores, best, byVideo, pooled, comparisons } = result;

  const [plots, { encodeFigure }, { encodeCsv }] = await Promise.all([
    import('../../plots/ground-truth-plots.ts'),
    import('../../plots/figure-file.node.ts'),
    import('../../formats/tables/write-csv.ts'),
  ]);
  const atBest = truth.scoresAt(scores, best);
  const outputs: Output[] = [
    truth.scoreTable('scan_performance', scores),
    truth.scoreTable('bout_performance', atBest),
    frameTable(byVideo),
  ].map((table) => ({ path: join(options.resultsFolder, `${table.name}.csv`), bytes: encodeCsv(table) }));
  const figures = [
    plots.scanFigure(scores, best),
    plots.boutPerformanceFigure(atBest),
    plots.framewiseFigure(byVideo),
    plots.truthEthogramFigure(comparisons, { ...request, ...best }),
  ];
  for (const [i, figure] of figures.entries()) {
    job.progress?.(0.7 + (0.3 * i) / figures.length, 'Drawing figures');
    await hearCancel(job.signal);
    outputs.push({ path: join(options.resultsFolder, `${figure.name}.png`), bytes: await encodeFigure(figure, 'png') });
  }
  const { minBout: filter, ...rest } = best;
  return wrote(await writeOutputs(outputs), result, {
    json: { best: { ...rest, filter }, frames: { pooled, videos: byVideo } },
    lines: [
      `Frames, unfiltered: ${describe(pooled)}, accuracy ${share(pooled.accuracy)}`,
      best.f1 > 0
        ? `Bouts at IoU ${best.threshold}, best with --stitch-gap ${best.stitch} --min-bout-length ${filter}: ${describe(best)}`
        : `Bouts at IoU ${best.threshold}: no setting matches any true bout.`,
    ],
  });
}

export function addEvaluateGroundTruth(postprocess: Command): void {
  addCommand<Options>(postprocess, {
    usage: 'evaluate-ground-truth',
    summary: 'score predictions against labels, and find the best stitch gap and minimum length',
    example:
      'postprocess evaluate-ground-truth --behavior Grooming --ground-truth-folder truth --prediction-folder study',
    options: (command) =>
      command
        .alias('compare-gt')
        .requiredOption('--behavior <name>', 'the behavior to score')
        .requiredOption('--ground-truth-folder <folder>', "searched for JABS's annotation files")
        .requiredOption('--prediction-folder <folder>', 'searched for poses and predictions')
        .option('--stitch-scan <frames...>', 'stitch gaps to try (default: 5, 10, … 45)', list(frames))
        .option('--filter-scan <frames...>', 'minimum lengths to try (default: 5, 10, … 45)', list(frames))
        .option(
          '--iou-thresholds <shares...>',
          'overlaps that count as a match (default: 0.05, 0.1, … 1)',
          list(threshold),
        )
        .option('--filter-ground-truth', 'put the true bouts through each filter too')
        .option('--labeled-only', 'leave out frames without a label, which otherwise count as not the behavior')
        .option('--trim-time <frames>', 'score only this many frames from the start of each video', someFrames)
        .option('--results-folder <folder>', 'gets the tables and figures, in place of earlier ones', 'results'),
    run: (_, options, job) => evaluate(options, job),
  });
}
