import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { dist } from '../scripts/support/paths.mjs';
import { predictionsIn, resultsIn, trainModel, writePose } from './support/batch.ts';
import { makeTempProject, sampleProject, type TempProject } from './support/project.ts';
import { runCli } from './support/server.ts';

// One after another, so that the models are trained once.
test.describe.configure({ mode: 'default' });

let models: TempProject;
let scratch: TempProject;
let model: string;
const at = (...names: string[]) => join(scratch.path, ...names);
const pose = (stem: string, seed: number, frames?: number) => writePose(at(`${stem}_pose_est_v5.h5`), seed, frames);
const list = (...lines: string[]) => fs.writeFileSync(at('list.txt'), lines.join('\n'));
const argsFor = (out: string) => ['batch', '--classifier', model, '--list', at('list.txt'), '--out-dir', at(out)];

async function batch(out: string, ...more: string[]) {
  const result = await runCli([...argsFor(out), '--json', ...more], { env: { SLURM_CPUS_PER_TASK: '2' } });
  return { ...result, ...JSON.parse(result.stdout || '{}') };
}

test.beforeAll(async () => {
  models = makeTempProject(null);
  model = await trainModel(join(models.path, 'first'));
});
test.afterAll(() => models.remove());
test.beforeEach(() => void (scratch = makeTempProject(null)));
test.afterEach(() => scratch.remove());

test('shards and a merge equal a single run, which equals classify', async () => {
  const paths = [await pose('day 1/cage', 1), await pose('day 2/Cage', 2), await pose('=1+1', 3), at('bad.h5')];
  fs.writeFileSync(paths[3], 'no poses here');
  list(...paths);
  const before = fs.readdirSync(scratch.path, { recursive: true });
  const single = await batch('single');
  expect(single).toMatchObject({ code: 1, done: paths.slice(0, 3), skipped: [], failed: [paths[3]] });
  expect(single.stderr).toContain(`error: ${paths[3]}: `);
  const after = fs.readdirSync(scratch.path, { recursive: true, encoding: 'utf8' });
  expect(after.filter((name) => !name.startsWith('single')).sort()).toEqual(before.sort());
  expect(new Set(single.files.map((file: string) => file.toLowerCase())).size).toBe(3);
  expect(fs.readFileSync(single.summary, 'utf8')).toContain(",done,'=1+1_behavior.h5,300,2,30,Locomotion,");

  expect(await batch('split', '--shard', '2/2')).toMatchObject({ code: 1, done: [paths[1]], failed: [paths[3]] });
  const early = await batch('split', '--merge');
  expect(early).toMatchObject({ code: 1, done: [paths[1]], failed: [paths[3]], missing: [paths[0], paths[2]] });
  expect(early.stderr).toContain(`missing: ${paths[0]}: `);
  expect(await batch('split', '--shard', '1/2')).toMatchObject({ code: 0, done: [paths[0], paths[2]] });
  expect(fs.existsSync(early.summary)).toBe(false);
  expect(await batch('split', '--merge')).toMatchObject({ code: 1, done: single.done, missing: [] });
  const results = await resultsIn(at('single'));
  expect(await resultsIn(at('split'))).toEqual(results);

  await runCli(['classify', '--classifier', model, '--input-pose', paths[2], '--out-dir', at('alone')]);
  expect(await resultsIn(at('alone'))).toEqual(new Map([['=1+1_behavior.h5', results.get('=1+1_behavior.h5')]]));
});

test('a rerun skips only what is whole and was made from the same poses, model and rate', async () => {
  const paths = [await pose('same', 1), await pose('changed', 2), await pose('cut', 3), await pose('deleted', 4)];
  list(...paths);
  const { files } = await batch('out');
  const kept = fs.readFileSync(files[0]);
  fs.utimesSync(paths[0], 1, 1);
  await pose('changed', 9, 200);
  fs.truncateSync(files[2], 2000);
  fs.rmSync(files[3]);
  expect(await batch('out')).toMatchObject({ code: 0, skipped: [paths[0]], done: paths.slice(1), files });
  expect(fs.readFileSync(files[0])).toEqual(kept);
  expect((await predictionsIn(files[1])).frames).toBe(200);

  list(paths[0]);
  expect(await batch('out', '--fps', '15')).toMatchObject({ done: [paths[0]] });
  const other = await trainModel(join(models.path, 'other'), { behaviors: { Rearing: 'animal', Sniffing: 'pair' } });
  const withOther = () => batch('out', '--fps', '15', '--classifier', other);
  expect(await withOther()).toMatchObject({ done: [paths[0]], files: [files[0], at('out', 'same_pairs_behavior.h5')] });
  expect(await withOther()).toMatchObject({ skipped: [paths[0]] });
  expect([...(await predictionsIn(files[0])).behaviors.keys()]).toEqual(['Locomotion', 'Rearing']);
  await pose('same', 8);
  expect(await withOther()).toMatchObject({ done: [paths[0]] });
  expect([...(await predictionsIn(files[0])).behaviors.keys()]).toEqual(['Rearing']);
});

test('a later list never takes the name of an earlier result', async () => {
  const [first, second] = [await pose('a/cage', 1), await pose('b/cage', 2, 200)];
  list(first);
  expect((await batch('out')).files).toEqual([at('out', 'cage_behavior.h5')]);
  list(second);
  await batch('out');
  list(first, second);
  const { skipped, files } = await batch('out');
  expect(skipped).toEqual([first, second]);
  expect([(await predictionsIn(files[0])).frames, (await predictionsIn(files[1])).frames]).toEqual([300, 200]);
});

test('a listed video stands for the poses beside it, and gives them its rate in place of --fps', async () => {
  const video = fs.readdirSync(sampleProject).find((name) => /\.(mp4|webm)$/.test(name))!;
  const linked = at(`my ${video}`);
  fs.symlinkSync(join(sampleProject, video), linked);
  list(`\ufeff"my ${video}"\r`, '\r', 'lonely.mp4\r');
  const { code, done, failed, stderr, summary } = await batch('out', '--fps', '7');
  expect({ code, done, failed }).toEqual({ code: 1, done: [linked], failed: [at('lonely.mp4')] });
  expect(stderr).toContain('lonely.mp4: no pose file was found');
  expect(fs.readFileSync(summary, 'utf8')).toMatch(/,30,Locomotion,/);
});

test.describe('while a long recording is classified', () => {
  test.skip(process.platform === 'win32', 'Windows has no signals');

  /** On one core, and past the first recording. */
  async function startLongRun() {
    const paths = [await pose('first', 1), await pose('long', 2, 60_000), await pose('last', 3)];
    list(...paths);
    const child = spawn(process.execPath, [join(dist, 'node', 'boutline.js'), ...argsFor('out'), '--json'], {
      env: { ...process.env, SLURM_CPUS_PER_TASK: '1' },
    });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (text) => (output[name] += text));
    const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
    await expect.poll(() => output.stderr, { intervals: [10], timeout: 120_000 }).toContain(`note: ${paths[0]}`);
    return { paths, child, ended };
  }

  test('a worker that dies costs only its file', async () => {
    const { paths, child, ended } = await startLongRun();
    const workers =
      process.platform === 'linux'
        ? fs.readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8')
        : execFileSync('pgrep', ['-P', `${child.pid}`], { encoding: 'utf8' });
    expect(workers.trim()).toMatch(/^\d+$/);
    process.kill(Number(workers), 'SIGKILL');
    const { code, stdout, stderr } = await ended;
    expect({ code, ...JSON.parse(stdout) }).toMatchObject({ code: 1, done: [paths[0], paths[2]], failed: [paths[1]] });
    expect(stderr).toContain(`${paths[1]}: its worker stopped (SIGKILL)`);
  });

  test('SIGTERM leaves only what was finished', async () => {
    const { paths, child, ended } = await startLongRun();
    child.kill('SIGTERM');
    expect((await ended).code).toBe(130);
    expect(fs.readdirSync(at('out')).sort()).toEqual(['.batch', 'first_behavior.h5']);
    expect(await batch('out', '--merge')).toMatchObject({ done: [paths[0]], failed: [], missing: paths.slice(1) });
  });
});

test('a dry run shows the commands and writes nothing, and a missing sbatch is explained', async () => {
  list(await pose('a', 1), await pose('b', 2));
  const run = (...more: string[]) => runCli([...argsFor("it's out"), '--slurm', ...more], { env: { PATH: at() } });
  const { code, stdout } = await run('--dry-run', '--sbatch=-p short', '--sbatch', '--mem-per-cpu=2G');
  expect(code).toBe(0);
  expect(stdout).toMatch(/^sbatch .* --time=\d+ -p short --mem-per-cpu=2G --parsable --array=1-1 .*it'\\''s out/m);
  expect(stdout).toMatch(/^sbatch .* -p short .*--dependency=afterany:ARRAY_JOB /m);
  expect(fs.existsSync(at("it's out"))).toBe(false);
  expect(await run()).toMatchObject({ code: 1, stderr: expect.stringContaining('sbatch was not found') });
});

test('wrong usage is refused with the reason', async () => {
  const cases = [
    [['--shard', '0/4'], 'Shards count from 1'],
    [['--shard', '5/4'], 'the last is 4/4'],
    [['--shard', '1/2', '--merge'], 'cannot be used with'],
    [['--dry-run'], 'go with --slurm'],
    [['--slurm', '--dry-run', '--sbatch=--array=1-9'], '--tasks sets the size'],
  ] as const;
  for (const [args, reason] of cases)
    expect(await batch('out', ...args)).toMatchObject({ code: 2, stderr: expect.stringContaining(reason) });
});
