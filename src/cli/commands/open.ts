import { type Command, InvalidArgumentError } from 'commander';
import { addCommand, wholeNumber } from '../command.ts';
import type { OpenOptions } from '../server/open-folder.ts';

// The browser keeps settings and unsaved edits for each port, so the same one is tried first every time.
const defaultPort = 8417;
const defaultPorts = [...Array.from({ length: 20 }, (_, i) => defaultPort + i), 0];

function portNumber(text: string): number {
  if (wholeNumber(text) > 65535) throw new InvalidArgumentError('Expected a port from 0 to 65535.');
  return Number(text);
}

export function addOpenCommand(program: Command): void {
  addCommand<OpenOptions>(program, {
    usage: 'open [folder]',
    summary: 'serve the app and a folder (default: the current one) to a browser on this computer',
    example: 'open my-project',
    options: (command) =>
      command
        .option('--port <n>', `port to use; 0 for any (default: ${defaultPort}, or the next that is free)`, portNumber)
        .option('--no-browser', 'only print the address')
        .option('--follow-links', 'read, but never write, through symbolic links that lead out of the folder'),
    async run([folder = '.'], options) {
      const { openFolder } = await import('../server/open-folder.ts');
      return openFolder(folder, options.port === undefined ? defaultPorts : [options.port], options);
    },
  });
}
