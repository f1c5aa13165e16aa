import type { Command } from 'commander';

/** Scripts written for JABS-postprocess's earlier releases spell `--project-folder` as `--project_folder`. */
function withDashes(command: Command, args: readonly string[]): string[] {
  const known = new Set(command.options.map(({ long }) => long));
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return args.map((arg, i) =>
    arg.replace(/^--[\w-]+(?==|$)/, (flag) => {
      const dashed = flag.replaceAll('_', '-');
      return i < end && !known.has(flag) && known.has(dashed) ? dashed : flag;
    }),
  );
}

/** Lets every subcommand of `parent`, whenever it is added, take its flags with underscores too. */
export function acceptUnderscores(parent: Command): void {
  parent.hook('preSubcommand', (_, command) => {
    const parseOptions = command.parseOptions.bind(command);
    command.parseOptions = (args) => parseOptions(withDashes(command, args));
  });
}
