import type { Command } from 'commander';
import type { RenameFlags } from '../agreement/rename.ts';
import { addCommand } from '../command.ts';

export function addLabelsRenameAnnotator(labels: Command): void {
  addCommand<RenameFlags>(labels, {
    usage: 'rename-annotator <path...>',
    summary: "rename the coder of Anvil files, or a project's annotator, and change nothing else",
    example: 'labels rename-annotator my-project --from "Annotator A" --to "Annotator 1"',
    options: (command) =>
      command
        .option('--from <name>', 'the name to replace (default for Anvil files: every coder)')
        .option('--to <name>', 'the new name (default for Anvil files: annotator)')
        .option('--out-dir <dir>', 'write copies of the Anvil files here, instead of changing them')
        .option('--overwrite', 'go on even if that replaces copies, or gives two coders of one video the same name'),
    async run(paths, flags, job) {
      const { runRename } = await import('../agreement/rename.ts');
      const { outcomeOf } = await import('../agreement/outputs.ts');
      const { json, lines } = await runRename(paths, flags, job);
      return outcomeOf(json, lines);
    },
  });
}
