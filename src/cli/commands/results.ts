import { type Command, InvalidArgumentError, Option } from 'commander';
import { PAIR_MEASURES } from '../../core/pairs/who-to-whom.ts';
import { parseHour } from '../../core/summaries/daily.ts';
import { MEASURE_NAMES } from '../../core/summaries/measures.ts';
import { parseSeconds, type Period } from '../../core/summaries/periods.ts';
import { suitsDay } from '../../core/summaries/samples.ts';
import { plural } from '../../core/words.ts';
import { addCommand, positiveNumber, repeatable, warn } from '../command.ts';
import type { ResultsFlags } from '../results/write-results.ts';

const FORMATS = ['csv', 'xlsx', 'svg', 'png'];

const listOf = (known: readonly string[]) => (text: string) => {
  const list = text.toLowerCase().split(/\s*,\s*/);
  if (list.every((entry) => known.includes(entry))) return [...new Set(list)];
  throw new InvalidArgumentError(`Expected some of ${known.join(',')}.`);
};

function period(text: string): Period {
  const [, name = '', from = '', to = ''] = /^(.+)=([^-]+)-(.*)$/.exec(text) ?? [];
  const [start, end] = [parseSeconds(from), to ? parseSeconds(to) : undefined];
  if (name.trim() && (end ?? Infinity) > start) return { name: name.trim(), start, end };
  throw new InvalidArgumentError('Expected a name, a start and a later end, such as baseline=0-300 or test=5:00-.');
}

function hour(text: string): number {
  if (Number.isNaN(parseHour(text))) throw new InvalidArgumentError('Expected a time of day, such as 6 or 18:30.');
  return parseHour(text);
}

function dayBin(text: string): number {
  if (suitsDay(Number(text))) return Number(text);
  throw new InvalidArgumentError('Expected whole minutes that divide a day, such as 15, 60 or 180.');
}

export function addResults(program: Command): void {
  addCommand<ResultsFlags>(program, {
    usage: 'results <path...>',
    summary: 'write tables and figures for a whole project, or multi-day plots from summary tables',
    example: 'results my-project --out-dir results --bin 300 --period baseline=0-10:00 --group-by genotype',
    options: (command) =>
      command
        .requiredOption('--out-dir <dir>', 'where to write; earlier results of the same names are replaced')
        .option('--source <source>', 'manual, model, filtered, reviewed, annotator:NAME… (default: one with bouts)')
        .option('--behavior <name>', 'only this behavior; repeatable', repeatable(String))
        .option('--bin <seconds>', 'the length of a bin (default: a round number that suits)', positiveNumber)
        .option('--period <name=start-end>', "in place of the project's named periods; repeatable", repeatable(period))
        .option('--group-by <name>', 'a tag of the recordings, or a column of the metadata')
        .option('--measures <list>', `what to plot, of ${MEASURE_NAMES.join(', ')}`, listOf(MEASURE_NAMES))
        .addOption(
          new Option('--pair-measure <name>', 'what the who-to-whom figures show (default: duration_s)').choices(
            PAIR_MEASURES,
          ),
        )
        .option('--formats <list>', 'the kinds of file to write', listOf(FORMATS), FORMATS)
        .option('--day-bin <minutes>', 'the bins of the multi-day plots (default: 60)', dayBin)
        .option('--lights-on <time>', "when the lights come on (default: the project's, or 6)", hour)
        .option('--lights-off <time>', "when they go off (default: the project's, or 18)", hour)
        .option('--drop-first-day', "leave each experiment's first 24 hours out of the multi-day plots")
        .option('--metadata <table>', 'with summary tables: a row for each exp_prefix, and a column to group by')
        .option('--fps <rate>', 'frames per second of recordings whose files state none', positiveNumber),
    async run(paths, flags, job) {
      const { writeResults } = await import('../results/write-results.ts');
      const json = await writeResults(paths, flags, job);
      for (const warning of json.warnings) warn(`warning: ${warning}`);
      for (const problem of json.problems) warn(`error: ${problem}`);
      const from = json.source ? ` from the source “${json.source}”` : '';
      const text = `Wrote ${plural(json.files.length, 'file')}${from} to ${flags.outDir}`;
      return { json, text, exitCode: json.problems.length > 0 ? 1 : 0 };
    },
  });
}
