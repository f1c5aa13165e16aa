import { chmodSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { dist, root } from './paths.mjs';
import { runTool } from './run.mjs';

const viteBuild = (config, options) => runTool('vite', ['build', '--config', config, '--logLevel', 'warn'], options);

const builders = {
  app: (options) => viteBuild('vite.config.ts', options),

  async cli(options) {
    if (!(await viteBuild('vite.node.config.ts', options))) return false;
    chmodSync(join(dist, 'node', 'boutline.js'), 0o755);
    if (!dist.startsWith(root + sep)) makeRunnableOutsideCheckout();
    return true;
  },

  types(options) {
    const output = join(dist, 'types');
    rmSync(output, { recursive: true, force: true });
    const args = ['--project', 'scripts/tsconfig.types.json', '--outDir', output];
    return runTool('@typescript/native', args, { ...options, command: 'tsc' });
  },
};

function makeRunnableOutsideCheckout() {
  writeFileSync(join(dist, 'node', 'package.json'), '{ "type": "module" }\n');
  const link = join(dist, 'node_modules');
  if (!existsSync(link)) symlinkSync(join(root, 'node_modules'), link, 'junction');
}

export const partNames = Object.keys(builders);

/** Tells whether every part was built. */
export async function buildParts(parts = partNames, options = {}) {
  mkdirSync(dist, { recursive: true });
  const built = await Promise.all(parts.map((part) => builders[part](options)));
  return built.every(Boolean);
}
