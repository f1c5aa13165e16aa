import { type Command, InvalidArgumentError, Option } from 'commander';
import type { BatchOptions } from '../batch/perform.ts';
import type { Shard } from '../batch/inputs.ts';
import { addCommand, positiveNumber, UsageError } from '../command.ts';
import { ARENA_TASKS, arenaFlags } from '../pose/arena-flags.ts';
import { addPoseFlags, poseArguments } from '../pose/infer-flags.ts';
import { namePairs } from '../method-flags.ts';
import { oneOrMore } from '../number-flags.ts';

function shard(text: string): Shard {
  const [number, count] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).slice(1).map(Number);
  if (!count) throw new InvalidArgumentError('Expected I/N, such as 1/4 for the first of four shards.');
  if (number < 1 || number > count)
    throw new InvalidArgumentError(`Shards count from 1: the first is 1/${count}, and the last is ${count}/${count}.`);
  return { number, count };
}

/** Takes "--partition=short", "--partition short" and "-p short". */
function sbatchOption(text: string, earlier: string[] = []): string[] {
  const [, name, value] = /^(--[a-z][\w-]*|-[a-zA-Z])(?:[= ]?(.+))?$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Expected an option of sbatch, such as --partition=short.');
  if (['--array', '-a', '--wrap', '--chdir', '-D', '--wait', '-W'].includes(name))
    throw new InvalidArgumentError(`${name} would upset how the jobs are run. --tasks sets the size of the array.`);
  if (value === undefined) return [...earlier, name];
  return [...earlier, ...(name.startsWith('--') ? [`${name}=${value}`] : [name, value])];
}

const otherFinds = () => [
  new Option('--find <what>', 'what the network finds, if its card does not say').choices(['poses', ...ARENA_TASKS]),
  ...arenaFlags(),
];

function addOptions(command: Command): void {
  command
    .option('--classifier <model.onnx>', 'classify behavior, with a model that Boutline trained')
    .addOption(
      new Option('--model <network.onnx>', 'or find poses, corners, boli or objects in videos').conflicts([
        'classifier',
        'fps',
        'keypointMap',
      ]),
    )
    .requiredOption('--list <file>', 'a text file with one pose file or video on each line')
    .requiredOption('--out-dir <dir>', 'where the predictions or poses and batch_summary.csv go')
    .option('--root <dir>', "where the list's relative paths start (default: at the list, or here)")
    .option('--fps <rate>', 'frames per second, for recordings whose files state none', positiveNumber)
    .option('--keypoint-map <model=pose,...>', "which keypoint of the poses stands for each of the model's", namePairs)
    .option('--shard <i/n>', 'do only part i of n, counting from 1: 1/4 to 4/4', shard)
    .addOption(new Option('--merge', "check the shards' results, and write the summary").conflicts('shard'))
    .addOption(new Option('--slurm', 'submit a job array and a merge to Slurm').conflicts(['shard', 'merge']))
    .option('--tasks <n>', 'with --slurm: how many tasks (default: chosen from the inputs)', oneOrMore)
    .option('--sbatch <option>', 'with --slurm: an option for sbatch, repeatable: --sbatch=--account=lab', sbatchOption)
    .option('--dry-run', 'with --slurm: print what would be submitted');
  addPoseFlags(command);
  for (const flag of otherFinds()) command.addOption(flag.helpGroup('Corners, boli and objects:'));
}

export function addBatch(program: Command): void {
  addCommand<BatchOptions>(program, {
    usage: 'batch',
    summary: 'run a model on many recordings, on all cores or on a cluster',
    example: 'batch --classifier grooming.onnx --list recordings.txt --out-dir results',
    options: addOptions,
    async run(_, options, job) {
      if (options.classifier === undefined && options.model === undefined)
        throw new UsageError('Give --classifier to classify behavior, or --model to find poses in videos.');
      const [poseFlag] = [...poseArguments(options), ...poseArguments(options, otherFinds())];
      if (poseFlag && options.model === undefined) throw new UsageError(`${poseFlag.split('=')[0]} goes with --model.`);
      if (!options.slurm && (options.tasks || options.sbatch || options.dryRun))
        throw new UsageError('--tasks, --sbatch and --dry-run go with --slurm.');
      return (await import('../batch/perform.ts')).perform(options, job);
    },
  });
}
