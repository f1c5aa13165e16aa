import { type Command, InvalidArgumentError, Option } from 'commander';
import { fileError } from '../../core/errors.ts';
import { MEASURES } from '../../core/review/estimate.ts';
import { OFFERS, ORDERS } from '../../core/review/queue.ts';
import type { Table } from '../../core/table.ts';
import { plural } from '../../core/words.ts';
import type { AuditScores } from '../../project/review/audit.ts';
import type { QueueQuery } from '../../project/review/queue.ts';
import { addCommand, positiveNumber, repeatable, UsageError, warn, wholeNumber } from '../command.ts';
import { between, share } from '../number-flags.ts';

const SOURCE_HELP = 'model, filtered, annotator:NAME, or another source of bouts';

const seconds = between(0, Infinity);

function tablePath(path: string): string {
  if (!/\.(csv|xlsx)$/i.test(path)) throw new InvalidArgumentError('Expected a name that ends in .csv or .xlsx.');
  return path;
}

interface SharedOptions {
  out?: string;
  overwrite?: boolean;
  fps?: number;
}

const sharedOptions = (command: Command) =>
  command
    .option('--out <path>', 'write the table to a .csv or .xlsx file', tablePath)
    .option('--overwrite', 'replace that file if it exists')
    .option('--fps <rate>', 'frames per second of recordings whose files state none', positiveNumber);

async function open(folder: string, { out, overwrite }: SharedOptions) {
  if (out && !overwrite) await (await import('../output.ts')).refuseExisting([out]);
  return (await import('../open-folder.ts')).openFolder(folder);
}

async function writeTable(table: Table, path: string | undefined): Promise<string[]> {
  if (!path) return [];
  const bytes = /\.xlsx$/i.test(path)
    ? await (await import('../../formats/tables/write-xlsx.ts')).encodeXlsx([table])
    : (await import('../../formats/tables/write-csv.ts')).encodeCsv(table);
  return (await import('../output.ts')).writeOutputs([{ path, bytes }]);
}

type QueueOptions = QueueQuery & SharedOptions & { behavior?: string[]; recording?: string[] };

function addQueue(review: Command): void {
  addCommand<QueueOptions>(review, {
    usage: 'queue <folder>',
    summary: 'list the bouts that wait for a verdict, as CSV',
    example: 'review queue my-project --behavior Grooming --order uncertain --limit 50',
    options: (command) =>
      sharedOptions(
        command
          .option('--source <source>', SOURCE_HELP, 'filtered')
          .option('--behavior <name>', 'only this behavior; may be repeated', repeatable(String))
          .option('--recording <name>', 'only this recording; may be repeated', repeatable(String))
          .option('--animal <number>', 'only this animal, counted from 0', wholeNumber)
          .option('--min-seconds <length>', 'only bouts at least this long', seconds)
          .option('--max-seconds <length>', 'only bouts at most this long', seconds)
          .option('--min-confidence <share>', 'only bouts with at least this mean probability', share)
          .option('--max-confidence <share>', 'only bouts with at most this mean probability', share)
          .addOption(new Option('--offer <what>', 'what to list').choices(OFFERS).default('bouts'))
          .addOption(new Option('--order <order>', 'which come first').choices(ORDERS).default('uncertain'))
          .option('--seed <number>', 'for the random order', wholeNumber)
          .option('--limit <count>', 'only the first so many', wholeNumber),
      ),
    async run([folder], options, job) {
      const { minSeconds = 0, maxSeconds = Infinity, minConfidence = 0, maxConfidence = 1 } = options;
      if (minSeconds > maxSeconds || minConfidence > maxConfidence)
        throw new UsageError('A minimum is above its maximum.');
      const { reviewQueue } = await import('../../project/review/queue.ts');
      const { queueTable } = await import('../../project/review/queue-table.ts');
      const { encodeCsv } = await import('../../formats/tables/write-csv.ts');
      const query = { ...options, behaviors: options.behavior, recordings: options.recording };
      const queue = await reviewQueue(await open(folder, options), query, job);
      const { waiting, settled, problems } = queue;
      for (const problem of problems) warn(`warning: ${problem}`);
      const unknown = options.behavior?.find((name) => !queue.behaviors.includes(name));
      if (unknown !== undefined)
        throw fileError(folder, `the source “${options.source}” says nothing of “${unknown}”.`);
      if (queue.behaviors.length === 0) warn(`warning: the source “${options.source}” has no bouts yet.`);
      const table = queueTable(queue);
      const files = await writeTable(table, options.out);
      const bouts = table.rows.map((row) => Object.fromEntries(table.columns.map((column, i) => [column, row[i]])));
      return {
        json: { waiting, settled, bouts, files, problems },
        text: options.out
          ? `Wrote ${bouts.length} of ${plural(waiting, 'waiting bout')} to ${options.out}`
          : new TextDecoder().decode(encodeCsv(table)).trimEnd(),
        exitCode: problems.length > 0 ? 1 : 0,
      };
    },
  });
}

function describeScores(scores: AuditScores): string {
  const { audit, behavior, source, stretches, frames } = scores;
  const lines = MEASURES.map((measure) => {
    const { value, low, high, stretches: bearing } = scores[measure];
    const figures = `${value.toFixed(3)}  (95% interval ${low.toFixed(3)} to ${high.toFixed(3)})`;
    return `  ${measure.padEnd(10)} ${bearing > 0 ? figures : 'unknown: no answered stretch has such frames'}`;
  });
  return [
    `Audit ${audit}, ${behavior}, source ${source}: ${stretches.scored} of ${stretches.drawn} stretches scored`,
    ...lines,
    `  Of ${plural(frames.all, 'frame')}, ${frames.unknown} have no answer from the source, and ${frames.labeled} have labels in the project.`,
  ].join('\n');
}

function addAudit(review: Command): void {
  addCommand<SharedOptions & { audit?: number; source: string }>(review, {
    usage: 'audit <folder>',
    summary: "score a source against the project's blind audits, with confidence intervals",
    example: 'review audit my-project --source filtered --out scores.csv',
    options: (command) =>
      sharedOptions(
        command
          .option('--audit <number>', 'only this audit', wholeNumber)
          .option('--source <source>', SOURCE_HELP, 'filtered'),
      ),
    async run([folder], options, job) {
      const { scoreAudit } = await import('../../project/review/audit.ts');
      const { listAudits, readAudit } = await import('../../project/review/audit-files.ts');
      const { scoreTable } = await import('../../project/review/score-table.ts');
      const project = await open(folder, options);
      const { audits, problems } =
        options.audit === undefined
          ? await listAudits(project.folder)
          : { audits: [await readAudit(project.folder, options.audit)], problems: [] as string[] };
      if (audits.length === 0)
        throw fileError(folder, problems.at(0) ?? 'it has no audit yet. Start one on the Review screen.');
      const scores: AuditScores[] = [];
      for (const { number } of audits) scores.push(await scoreAudit(project, { ...options, number }, job));
      problems.push(...scores.flatMap((one) => one.problems));
      for (const problem of problems) warn(`warning: ${problem}`);
      const files = await writeTable(scoreTable(scores), options.out);
      return {
        json: {
          audits: scores.map((one) => ({ ...one, disagreements: undefined, problems: undefined })),
          files,
          problems,
        },
        text: scores.map(describeScores).join('\n\n'),
        exitCode: problems.length > 0 ? 1 : 0,
      };
    },
  });
}

export function addReview(program: Command): void {
  const review = program.command('review').description('list bouts to review, and score blind audits');
  addQueue(review);
  addAudit(review);
}
