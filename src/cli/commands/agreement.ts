import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_OPTIONS } from '../../core/agreement/agreement.ts';
import { MAX_RESAMPLES } from '../../core/agreement/bootstrap.ts';
import { PERSON_MEASURES } from '../../core/agreement/person.ts';
import type { AgreementFlags } from '../agreement/agreement.ts';
import { addCommand, positiveNumber, repeatable, wholeNumber } from '../command.ts';
import { addReadingFlags } from '../label-flags.ts';

function seconds(text: string): number {
  if (/^(\d+\.?\d*|\.\d+)$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Expected seconds, 0 or more.');
}

function resamples(text: string): number {
  const count = wholeNumber(text);
  if (count === 0 || (count >= 100 && count <= MAX_RESAMPLES)) return count;
  throw new InvalidArgumentError(`Expected 0, or from 100 to ${MAX_RESAMPLES}.`);
}

export function addAgreement(program: Command): void {
  addCommand<AgreementFlags>(program, {
    usage: 'agreement <path...>',
    summary: "measure how well annotators agree, from a project's annotators or from label files",
    example: 'agreement my-project --out-dir agreement --tolerance 0.5 --model',
    options: (command) =>
      addReadingFlags(command)
        .option('--out-dir <dir>', 'where to write tables and figures; earlier ones are replaced')
        .addOption(
          new Option('--unlabeled <meaning>', 'what a frame without a label counts as')
            .choices(['idle', 'missing'])
            .default(DEFAULT_OPTIONS.unlabeled),
        )
        .option(
          '--tolerance <seconds>',
          "how far apart two annotators' bouts may be",
          seconds,
          DEFAULT_OPTIONS.tolerance,
        )
        .option(
          '--bootstrap <n>',
          'resamples of the recordings; 0 for no intervals',
          resamples,
          DEFAULT_OPTIONS.resamples,
        )
        .option('--seed <n>', 'for the bootstrap', wholeNumber, DEFAULT_OPTIONS.seed)
        .option('--rater <name>', 'only this annotator, or a source such as manual; repeatable', repeatable(String))
        .option('--labels <csv>', "the behaviors' order and full names: the columns name and full_name")
        .option('--fps <rate>', 'frames per second where the files state none', positiveNumber)
        .option('--per-frame', 'also write frames.csv, with a row per frame and a column per annotator')
        .option('--model', "also ask whether the project's models are as good as a person")
        .addOption(
          new Option('--model-rater <name>', 'ask the same of an annotator that is a model').conflicts('model'),
        )
        .addOption(
          new Option('--measure <score>', 'what a model is judged by')
            .choices(Object.keys(PERSON_MEASURES))
            .default('frame-f1'),
        ),
    async run(paths, flags, job) {
      const { runAgreement } = await import('../agreement/agreement.ts');
      const { outcomeOf } = await import('../agreement/outputs.ts');
      const { json, lines } = await runAgreement(paths, flags, job);
      return outcomeOf(json, lines);
    },
  });
}
