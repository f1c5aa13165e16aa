import { realpath, stat } from 'node:fs/promises';
import { fileError } from '../core/errors.ts';

/** The same for every name of one file: through a link, or in another case. Null if there is no such file. */
async function identityOf(path: string): Promise<string | null> {
  const found = await stat(path, { bigint: true }).catch(() => null);
  return found && (found.ino ? `${found.dev}:${found.ino}` : realpath(path));
}

export async function isSameFile(a: string, b: string): Promise<boolean> {
  const identity = await identityOf(a);
  return identity !== null && identity === (await identityOf(b));
}

/** A check for each output, which throws if it is one of the inputs. Not even --overwrite replaces those. */
export async function inputGuard(inputs: readonly string[], advice: string) {
  const read = new Set(await Promise.all(inputs.map(identityOf)));
  return async (output: string): Promise<void> => {
    const found = await identityOf(output);
    if (found && read.has(found)) throw fileError(output, `a result would replace this input. ${advice}`);
  };
}

export async function refuseInputs(
  outputs: readonly string[],
  inputs: readonly string[],
  advice = 'Choose another name.',
): Promise<void> {
  const guard = await inputGuard(inputs, advice);
  for (const output of outputs) await guard(output);
}
