import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, it } from 'vitest';

/** Runs the code in a process of its own, and presses Ctrl+C when it first prints. */
async function interrupted(code: string) {
  const start = `import * as signals from '${new URL('./interrupts.ts', import.meta.url)}';
    import { writeSync } from 'node:fs';
    const say = (text) => writeSync(1, text);
    signals.onInterrupt(() => say(' cancelled'));`;
  const child = spawn(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', start + code]);
  let said = '';
  child.stdout.on('data', (text) => (said += text)).once('data', () => child.kill('SIGINT'));
  const [, signal] = await once(child, 'close');
  return { said, signal };
}

it.skipIf(process.platform === 'win32')(
  'Ctrl+C ends computing at once, but lets a file be finished',
  async () => {
    const [computing, writing] = await Promise.all([
      interrupted(`await signals.abruptly(() => {
      say('computing');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20_000);
      say(' to the end');
    });`),
      interrupted(`setTimeout(() => {}, 20_000);
    await signals.abruptly(() => signals.uninterrupted(async () => {
      await new Promise((heard) => (process.once('SIGINT', heard), say('writing')));
      say(' to the end');
    }));`),
    ]);
    expect(computing).toEqual({ said: 'computing', signal: 'SIGINT' });
    expect(writing).toEqual({ said: 'writing to the end', signal: 'SIGINT' });
  },
  60_000,
);
