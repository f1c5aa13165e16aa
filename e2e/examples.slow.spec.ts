import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { newBehavior } from '../src/core/labels/behavior.ts';
import { fieldFiles } from '../src/project/experiment/field.fixtures.ts';
import { updateSettings } from '../src/project/project.ts';
import { nodeFolder } from '../src/storage/node-folder.node.ts';
import { expect, test } from './support/browser-test.ts';
import { argumentsOf, commandLinesIn, examplesIn, listPages } from './support/manual.ts';
import { makeTempProject, sampleProject } from './support/project.ts';
import { runCli } from './support/server.ts';

/** What the sample project cannot stand in for. The tests of those features run them on files of their own. */
const NEEDS_MORE = [
  /^boutline open /, // Runs until it is stopped.
  /--slurm/,
  /--model |pose (train|units)/, // A pose network, labeled frames, or the corners that a network found.
  /\.(boris|anvil|slp)\b|scored\/|annotations\/|phases\.csv|_training_|--pair /, // Other tools' files.
  /^boutline (agreement|review audit|team (disagreements|consensus))|rename-annotator|ground-truth/, // People's work.
  /^boutline stats|behavior_Sleep|experiment\.yaml/, // Results of an experiment.
];

/** The names that the manual gives to projects. */
const PROJECTS = ['my-project', 'study', 'cages', 'recordings'];

let prepared;

async function run(line, cwd) {
  const { code, stderr } = await runCli(argumentsOf(line), { cwd });
  expect.soft(code, `${line}\n${stderr}`).toBe(0);
}

/** What Save rule does in the app. */
const saveRule = (project, name, rule) =>
  updateSettings(nodeFolder(project), (settings) => ({
    ...settings,
    behaviors: [...settings.behaviors, { ...newBehavior(name, settings.behaviors), rule }],
  }));

test.describe.configure({ mode: 'default' });

// The sample as a user leaves it after training and classifying, and one of its recordings under the manual's names.
test.beforeAll(async () => {
  prepared = makeTempProject(null);
  const at = (...names) => join(prepared.path, ...names);
  cpSync(sampleProject, at('sample'), { recursive: true });
  const settings = JSON.parse(readFileSync(at('sample', 'jabs', 'project.json'), 'utf8'));
  for (const { metadata } of Object.values(settings.video_files))
    Object.assign(metadata, { genotype: metadata.group, cage: metadata.group });
  writeFileSync(at('sample', 'jabs', 'project.json'), JSON.stringify(settings));
  for (const video of ['cage.mp4', 'cage.avi']) cpSync(at('sample', 'simulated-2.mp4'), at(video));
  cpSync(at('sample', 'simulated-2_pose_est_v5.h5'), at('cage_pose_est_v6.h5'));
  cpSync(at('cage_pose_est_v6.h5'), at('poses', 'cage_pose_est_v5.h5'));
  writeFileSync(at('recordings.txt'), 'cage_pose_est_v6.h5\n');
  writeFileSync(at('list.txt'), [1, 2, 3, 4].map((n) => `sample/simulated-${n}_pose_est_v5.h5\n`).join(''));
  await run('boutline train sample grooming.onnx --behavior Grooming', at());
  await run('boutline batch --classifier grooming.onnx --list list.txt --out-dir predicted', at());
  for (const n of [1, 2, 3, 4])
    cpSync(at('predicted', `simulated-${n}_behavior.h5`), at('sample', 'jabs', 'predictions', `simulated-${n}.h5`));
  cpSync(at('predicted', 'simulated-2_behavior.h5'), at('cage_behavior.h5'));
});

test.afterAll(() => prepared?.remove());

for (const page of listPages().filter((own) => own !== 'docs/commands.md')) {
  const lines = commandLinesIn(page).filter((line) => !NEEDS_MORE.some((pattern) => pattern.test(line)));
  if (lines.length === 0) continue;
  test(`the examples of ${page} run`, async ({ tempProject }) => {
    const cwd = tempProject(prepared.path);
    for (const name of PROJECTS) cpSync(join(cwd, 'sample'), join(cwd, name), { recursive: true });
    const plans = examplesIn(page, 'yaml');
    // The tutorial builds one plan piece by piece, for tracking of its own. Elsewhere the first example is whole.
    if (page.endsWith('open-field.md')) {
      mkdirSync(join(cwd, 'tracking'));
      for (const [name, text] of fieldFiles(8, 200).set('plan.yaml', plans.join('')))
        writeFileSync(join(cwd, name), text);
    } else if (plans.length > 0)
      for (const name of ['plan.yaml', 'darting.yaml']) writeFileSync(join(cwd, name), plans[0]);
    if (page.endsWith('rules.md')) await saveRule(join(cwd, 'cages'), 'Darting', plans[0]);
    for (const line of lines) await run(line, cwd);
  });
}
