import { type Command, Option } from 'commander';
import { CONSENSUS_RULES } from '../../core/team/consensus.ts';
import { DEFAULT_TOLERANCE, GAP_MEANINGS } from '../../core/team/votes.ts';
import { addCommand, positiveNumber, repeatable, wholeNumber } from '../command.ts';
import { between, oneOrMore, share } from '../number-flags.ts';
import type { AssignFlags, CompareFlags, ConsensusFlags } from '../team/team.ts';

const names = repeatable(String);

const scope = (command: Command) =>
  command
    .option('--recording <id>', 'only this recording; may be repeated', names)
    .option('--fps <rate>', 'frames per second of recordings whose files state none', positiveNumber);

const comparing = (command: Command) =>
  scope(command)
    .option('--annotator <name>', 'only this annotator; may be repeated', names)
    .option('--behavior <name>', 'only this behavior; may be repeated', names)
    .addOption(
      new Option('--gaps <meaning>', 'what unlabeled frames mean in work that is done')
        .choices(GAP_MEANINGS)
        .default('absent'),
    )
    .option(
      '--tolerance <seconds>',
      'edges and point events this close count as the same',
      between(0, 3600),
      DEFAULT_TOLERANCE,
    );

export function addTeam(program: Command): void {
  const team = program.command('team').description('share out labeling, follow it, and settle the differences');
  const work = () => import('../team/team.ts');
  addCommand<AssignFlags>(team, {
    usage: 'assign <folder>',
    summary: 'share out the recordings, or sampled stretches, that are not assigned yet',
    example: 'team assign my-project --annotator "Annotator A" --annotator "Annotator B" --overlap 0.25',
    options: (command) =>
      scope(command)
        .requiredOption('--annotator <name>', 'who takes part; may be repeated', names)
        .option('--overlap <share>', 'the share of items that several people label', share, 0.2)
        .option('--raters <n>', 'how many people label each of those (default: everyone)', oneOrMore)
        .option('--stretches <n>', 'sample this many stretches of each recording', oneOrMore)
        .option('--seconds <length>', 'the length of a stretch (default: 30)', positiveNumber)
        .option('--seed <n>', 'the same seed gives the same draw', wholeNumber, 1)
        .option('--replace', 'first take back the assignments of recordings that nobody has begun')
        .option('--blind', 'hide others’ labels, predictions and tags from annotators, as in a new team')
        .option('--no-blind', 'let annotators see them')
        .option('--dry-run', 'print the plan and change nothing'),
    run: async ([folder], flags, job) => (await work()).assign(folder, flags, job),
  });
  addCommand(team, {
    usage: 'progress <folder>',
    summary: 'say how far each annotator is',
    example: 'team progress my-project',
    run: async ([folder]) => (await work()).progress(folder),
  });
  addCommand<CompareFlags>(team, {
    usage: 'disagreements <folder>',
    summary: 'list the frames on which annotators differ',
    example: 'team disagreements my-project --tolerance 0.5',
    options: comparing,
    run: async ([folder], flags, job) => (await work()).disagreements(folder, flags, job),
  });
  addCommand<ConsensusFlags>(team, {
    usage: 'consensus <folder>',
    summary: 'make the annotators’ consensus the project’s labels; adjudicated frames stay',
    example: 'team consensus my-project --rule majority --dry-run',
    options: (command) =>
      comparing(command)
        .addOption(
          new Option('--rule <rule>', 'who must mark a frame: most, anyone or everyone')
            .choices(CONSENSUS_RULES)
            .default('majority'),
        )
        .addOption(
          new Option('--keep', 'keep the labels that the project has, other than an earlier consensus').conflicts(
            'replace',
          ),
        )
        .option('--replace', 'replace them where the consensus differs; with neither, that stops the command')
        .option('--dry-run', 'print what would change, and change nothing'),
    run: async ([folder], flags, job) => (await work()).consensus(folder, flags, job),
  });
}
