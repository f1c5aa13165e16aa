import { Command } from 'commander';
import { vi } from 'vitest';
import { addTableCommands } from './table-commands.ts';

/** Runs a command of `boutline postprocess` in this process. */
export async function postprocess(...args: string[]) {
  const program = new Command().exitOverride();
  addTableCommands(program);
  const spies = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, 'write').mockReturnValue(true));
  try {
    await program.parseAsync([...args, '--json'], { from: 'user' });
    const [output, messages] = spies.map(({ mock }) => mock.calls.map(([text]) => text).join(''));
    return { status: process.exitCode, json: output && JSON.parse(output), messages };
  } finally {
    for (const spy of spies) spy.mockRestore();
    process.exitCode = undefined;
  }
}
