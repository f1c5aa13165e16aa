import { spawn, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './paths.mjs';

/**
 * Runs a program in the repository's root and tells whether it succeeded. With `hold`, its output is printed in one
 * piece at the end, so that programs running side by side do not interleave.
 */
export function run(program, args, { env, hold = false, shell = false } = {}) {
  const stdio = hold ? ['ignore', 'pipe', 'pipe'] : 'inherit';
  const child = spawn(program, args, { cwd: root, env: { ...process.env, ...env }, stdio, shell });
  const held = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk) => held.push(chunk));
  return new Promise((resolve) => {
    child.on('error', (error) => console.error(`${program}: ${error.message}`));
    child.on('close', (code) => {
      process.stdout.write(Buffer.concat(held));
      resolve(code === 0);
    });
  });
}

/** Runs a package's command through Node itself, which needs no shell on any system. */
export function runTool(packageName, args, { command = packageName, ...options } = {}) {
  const directory = join(root, 'node_modules', packageName);
  const { bin } = JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8'));
  return run(process.execPath, [join(directory, typeof bin === 'string' ? bin : bin[command]), ...args], options);
}

export function works(program, args) {
  return spawnSync(program, args, { stdio: 'ignore', timeout: 60_000 }).status === 0;
}

export function fail(message, exitCode = 1) {
  console.error(message);
  process.exit(exitCode);
}
