import type { Command } from 'commander';
import { withFile } from '../../storage/file-source.node.ts';
import { plural } from '../../core/words.ts';
import { addCommand, positiveNumber, warn } from '../command.ts';
import { unlessQuick } from '../progress.ts';

interface ScoreOptions {
  beta?: number;
  out?: string;
}

/** Text to the left, and the last four columns, which are numbers, to the right. */
function aligned(rows: string[][]): string[] {
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i].length)));
  return rows.map((row) =>
    row.map((cell, i) => (i < 2 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join('  '),
  );
}

export function addScore(program: Command): void {
  addCommand<ScoreOptions>(program, {
    usage: 'score <solution.csv> <submission.csv>',
    summary: "score a submission by the MABe challenge's metric, for each lab and action",
    example: 'score solution.csv submission.csv',
    options: (command) =>
      command
        .option('--beta <b>', 'how many times as much recall counts as precision (default: 1)', positiveNumber)
        .option('--out <table.csv>', 'also save the table of labs and actions'),
    abrupt: true,
    async run([solutionPath, submissionPath], { beta, out }, job) {
      const { scoreSubmission, scoreTable } = await import('../../core/social/metric.ts');
      const { readSolution, readSubmission } = await import('../../formats/mabe/tables.ts');
      const { encodeCsv } = await import('../../formats/tables/write-csv.ts');
      const { naming } = await import('../../project/jabs-features/naming.ts');
      const { refuseInputs } = await import('../input-guard.ts');
      const { writeOutputs } = await import('../output.ts');

      if (out !== undefined) await refuseInputs([out], [solutionPath, submissionPath]);
      const { reading, progress } = unlessQuick(job);
      const solution = await withFile(solutionPath, (source) => readSolution(reading(source, 0, 0.5)));
      const submission = await withFile(submissionPath, (source) => readSubmission(reading(source, 0.5, 0.8)));
      progress?.(0.8, 'Scoring');
      const result = naming(submissionPath, () => scoreSubmission(solution, submission, beta));
      const { unknownVideo, notWhitelisted } = result.dropped;
      if (unknownVideo > 0) warn(`note: Ignored ${plural(unknownVideo, 'row')} of videos that the solution lacks.`);
      if (notWhitelisted > 0)
        warn(`note: Ignored ${plural(notWhitelisted, 'row')} not in the video's behaviors_labeled, letter for letter.`);

      const files = await writeOutputs(out ? [{ path: out, bytes: encodeCsv(scoreTable(result)) }] : []);
      const rows = result.labs.flatMap(({ lab, score, actions }) => [
        ...actions.map(({ action, tp, fn, fp, f }) => [lab, action, `${tp}`, `${fn}`, `${fp}`, f.toFixed(4)]),
        [lab, '(mean)', '', '', '', score.toFixed(4)],
      ]);
      const table = aligned([['Lab', 'Action', 'TP', 'FN', 'FP', 'F'], ...rows]);
      const lines = [...table, `Score: ${result.score.toFixed(4)}`, ...files.map((file) => `Wrote ${file}`)];
      return { json: { ...result, files }, text: lines.join('\n') };
    },
  });
}
