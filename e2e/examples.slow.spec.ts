import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './support/browser-test.ts';
import { preparePage, prepareSample } from './support/manual-files.ts';
import { argumentsOf, commandLinesIn, listPages } from './support/manual.ts';
import { makeTempProject } from './support/project.ts';
import { launchOpen, runCli } from './support/server.ts';

/** As a shell would expand `folder/*.ending`. */
function expanded(word, cwd) {
  const [folder, ending] = word.split('*');
  if (ending === undefined) return word;
  return readdirSync(join(cwd, folder)).flatMap((name) => (name.endsWith(ending) ? folder + name : []));
}

const runnerIn = (cwd) => async (line) => {
  const args = argumentsOf(line).flatMap((word) => expanded(word, cwd));
  if (args[0] === 'open') return void (await (await launchOpen(join(cwd, args[1]), args.slice(2))).close());
  // Submitting is tried by the test that starts a cluster.
  if (args.includes('--slurm')) args.push('--dry-run');
  const { code, stderr } = await runCli(args, { cwd });
  expect.soft(code, `${line}\n${stderr}`).toBe(0);
};

let prepared;

test.describe.configure({ mode: 'default' });

test.beforeAll(async () => {
  prepared = makeTempProject(null);
  await prepareSample(prepared.path, runnerIn(prepared.path));
});

test.afterAll(() => prepared?.remove());

for (const page of listPages().filter((own) => own !== 'docs/commands.md')) {
  const lines = commandLinesIn(page);
  if (lines.length === 0) continue;
  test(`the examples of ${page} run`, async ({ tempProject }) => {
    const cwd = tempProject(prepared.path);
    await preparePage(page, cwd, runnerIn(cwd));
    for (const line of lines) await runnerIn(cwd)(line);
  });
}
