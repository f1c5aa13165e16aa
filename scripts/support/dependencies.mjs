import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './paths.mjs';
import { fail, run } from './run.mjs';

const readJson = (...parts) => JSON.parse(readFileSync(join(root, ...parts), 'utf8'));

function installedVersion(directory) {
  try {
    return readJson(directory, 'package.json').version;
  } catch {
    return null;
  }
}

function requireNodeVersion() {
  const needed = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(needed, 'en', { numeric: true }) < 0) {
    fail(`Boutline needs Node ${needed} or later, and this is ${process.versions.node}. Get it at https://nodejs.org.`);
  }
}

/** Runs `npm ci` unless node_modules holds every version that the lock file names. */
export async function installDependencies() {
  requireNodeVersion();
  const locked = Object.entries(readJson('package-lock.json').packages).filter(
    ([path, { optional }]) => path && !optional,
  );
  if (locked.every(([path, { version }]) => installedVersion(path) === version)) return;

  console.log('Installing dependencies…');
  const args = ['ci', '--include=dev', '--no-audit', '--no-fund'];
  // On Windows npm is a batch file, which only a shell can run.
  const options = { env: { BOUTLINE_SKIP_PREPARE: '1' }, shell: process.platform === 'win32' };
  if (!(await run('npm', args, options))) fail('"npm ci" failed, as it says above. Check the network, then try again.');
}
