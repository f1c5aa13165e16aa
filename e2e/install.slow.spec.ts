// Installs the package as a user would, outside the checkout. It tries the last commit, and needs the npm registry.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { root } from '../scripts/support/paths.mjs';
import { expect, test } from './support/browser-test.ts';
import { showsFrame } from './support/labeling.ts';
import { examplesIn } from './support/manual.ts';

// Nothing of the npm that started the tests may reach the one under test.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_package|BOUTLINE_)/.test(name)));
const run = async (cwd, program, ...args) => (await promisify(execFile)(program, args, { cwd, env })).stdout;

const packages = {
  async 'the tarball of npm pack'(folder) {
    // Packing builds again, so in a copy: here it would take the built app away from the other journeys.
    const copy = join(folder, '..', 'checkout');
    await run(folder, 'git', 'clone', root, copy);
    symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'), 'junction');
    const lines = (await run(copy, 'npm', 'pack', '--pack-destination', folder)).trim().split('\n');
    return join(folder, lines.at(-1));
  },
  'a git URL': () => `git+${pathToFileURL(root)}`,
};

for (const [name, makePackage] of Object.entries(packages)) {
  test(`installed from ${name}, the command line, the app and the library work`, async ({ page, tempProject }) => {
    const folder = tempProject(null);
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', await makePackage(folder));
    const command = join(folder, 'node_modules', '.bin', 'boutline');
    const boutline = async (...args) => JSON.parse(await run(folder, command, ...args, '--json'));

    await boutline('demo', 'my-project');
    const { behaviors } = await boutline('train', 'my-project', 'model.onnx', '--behavior', 'Grooming');
    expect(behaviors[0].f1).toBeGreaterThan(0.5);
    const pose = join('my-project', 'simulated-4_pose_est_v5.h5');
    await boutline('classify', '--classifier', 'model.onnx', '--input-pose', pose, '--out-dir', 'results');
    expect(existsSync(join(folder, 'results', 'simulated-4_behavior.h5'))).toBe(true);

    const server = spawn(command, ['open', 'my-project', '--no-browser', '--port', '0', '--json'], {
      cwd: folder,
      env,
    });
    try {
      const [line] = await once(createInterface(server.stdout), 'line');
      await page.goto(JSON.parse(line).url);
      await showsFrame(page, 0);
      await page.goto('about:blank');
    } finally {
      server.kill();
    }

    const [example] = examplesIn('docs/cli.md', 'js');
    writeFileSync(join(folder, 'example.js'), example);
    expect(await run(folder, process.execPath, 'example.js')).toContain('simulated-1');
    writeFileSync(
      join(folder, 'typed.ts'),
      `${example}\n// @ts-expect-error\nlabels.recordings[0].bouts[0].start.trim();`,
    );
    const compiler = join(root, 'node_modules', '@typescript', 'native', 'bin', 'tsc');
    await run(folder, process.execPath, compiler, 'typed.ts', '--noEmit', '--strict', '--module', 'nodenext');
    expect(readFileSync(join(folder, 'node_modules', 'boutline', 'LICENSE'), 'utf8')).toContain('MIT');
  });
}
