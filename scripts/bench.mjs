// npm run bench [-- NAME ...]
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { buildParts } from './support/build-parts.mjs';
import { installChromium } from './support/chromium.mjs';
import { installDependencies } from './support/dependencies.mjs';
import { root } from './support/paths.mjs';
import { fail, runTool } from './support/run.mjs';
import { installOptionalTools } from './support/system-packages.mjs';

const suffix = '.bench.ts';
const all = readdirSync(join(root, 'bench'))
  .filter((file) => file.endsWith(suffix))
  .map((file) => file.slice(0, -suffix.length))
  .sort();
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !all.includes(name));
if (unknown) fail(`There is no benchmark "${unknown}". The benchmarks are: ${all.join(', ')}.`, 2);

await installDependencies();
await installChromium();
await installOptionalTools(['ffmpeg']);
if (!(await buildParts(['app', 'cli']))) fail('The build failed.');

// One at a time, so that each has the machine to itself.
const failed = [];
for (const name of asked.length > 0 ? asked : all) {
  if (!(await runTool('tsx', [join('bench', name + suffix)]))) failed.push(name);
}
if (failed.length > 0) fail(`\nThese benchmarks failed: ${failed.join(', ')}.`);
