import type { Command } from 'commander';

/** All commands below this one, each group before its members. */
export const commandsOf = (parent: Command): Command[] =>
  parent.commands.flatMap((command) => [command, ...commandsOf(command)]);

/** As it is typed: "boutline labels export". */
export const nameOf = (command: Command): string =>
  command.parent ? `${nameOf(command.parent)} ${command.name()}` : command.name();

/** What --help prints below the flags. */
export function helpAfterFlags(command: Command): string {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return help.slice(command.helpInformation().length).trim();
}

export const exampleOf = (command: Command): string | undefined =>
  /^Example:\n +(.*)$/m.exec(helpAfterFlags(command))?.[1];
