import { type Command, InvalidArgumentError, Option } from 'commander';
import type { LearningSettings } from '../formats/boutline/models-settings.ts';
import { positiveNumber, UsageError, wholeNumber } from './command.ts';
import { between, share } from './number-flags.ts';

type Social = LearningSettings['social'];

/** The options of the method for social actions. */
export interface MethodFlags
  extends
    Partial<
      Pick<
        LearningSettings,
        | 'modelPer'
        | 'repeats'
        | 'negativeShare'
        | 'unknownShare'
        | 'boutWeights'
        | 'augment'
        | 'decoding'
        | 'searchTrials'
      >
    >,
    Omit<Social, 'lagSeconds'> {
  oneModel?: boolean;
  lag?: number;
}

export const names = (text: string) => text.split(',').flatMap((name) => name.trim() || []);

/** "a=b,c=d", added to those of an earlier use of the flag. */
export function namePairs(text: string, earlier: [string, string][] = []): [string, string][] {
  const pairs = names(text).map((pair): [string, string] => {
    const [first, second, ...more] = pair.split('=').map((name) => name.trim());
    if (!first || !second || more.length > 0)
      throw new InvalidArgumentError('Expected NAME=NAME, separated by commas.');
    return [first, second];
  });
  return [...earlier, ...pairs];
}

export const given = <T extends object>(values: T) =>
  Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Partial<T>;

export function addMethodFlags(command: Command): void {
  const choice = (flags: string, help: string, choices: string[]) => new Option(flags, help).choices(choices);
  command
    .optionsGroup('For social actions and several labs:')
    .option('--model-per <tag>', 'a model for each value of a tag (a MABe folder starts with "lab")')
    .addOption(new Option('--one-model', 'one model for all recordings').conflicts('modelPer'))
    .addOption(
      choice('--decoding <how>', 'ratio: likelihood ratios, smoothed over the median bout', ['probability', 'ratio']),
    )
    .option('--repeats <n>', 'deal the folds this many times, and average', between(1, 10, wholeNumber))
    .option('--negative-share <share>', 'learn from this share of the absent frames (0: automatic)', share)
    .option('--unknown-share <share>', 'take this share of the unlabeled frames for absent', share)
    .option('--bout-weights', 'give each bout the same weight, however long')
    .option('--no-bout-weights', 'give each frame the same weight')
    .option('--augment', 'also learn from turned, scaled and mirrored poses')
    .option('--no-augment', 'learn only from the poses as they are')
    .option(
      '--lag <s>',
      'the time over which the social features take rates (default: 0.1)',
      between(0, 2, positiveNumber),
    )
    .option('--history <signal,...>', 'the social features that get history columns', names)
    .addOption(choice('--normalize <by>', 'the body length that they are divided by', ['frame', 'median', 'none']))
    .addOption(choice('--parts <which>', 'what their distances are between', ['keypoints', 'centers']))
    .option(
      '--search-trials <n>',
      'try this many lags, history columns and shares from a grid',
      between(0, 100, wholeNumber),
    )
    .optionsGroup('Options:');
}

export async function withMethodFlags(saved: LearningSettings, flags: MethodFlags): Promise<LearningSettings> {
  const { SIGNAL_NAMES } = await import('../core/features/social/signals.ts');
  const { repeats, negativeShare, unknownShare, boutWeights, augment, decoding, searchTrials } = flags;
  const { lag, history, normalize, parts } = flags;
  const unknown = history?.find((name) => !SIGNAL_NAMES.includes(name));
  if (unknown) throw new UsageError(`There is no signal "${unknown}". The signals are: ${SIGNAL_NAMES.join(', ')}.`);
  return {
    ...saved,
    ...given({ repeats, negativeShare, unknownShare, boutWeights, augment, decoding, searchTrials }),
    modelPer: flags.oneModel ? undefined : (flags.modelPer ?? saved.modelPer),
    social: {
      ...saved.social,
      ...given({ lagSeconds: lag, history: history && [...new Set(history)], normalize, parts }),
    },
  };
}
