import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { resultsIn, trainModel, writePose } from './support/batch.ts';
import { makeTempProject, type TempProject } from './support/project.ts';
import { runCli } from './support/server.ts';
import { slurmObstacle, startSlurm } from './support/slurm.ts';

test.describe.configure({ mode: 'default' });
const obstacle = await slurmObstacle();
test.skip(obstacle !== undefined, obstacle);
if (obstacle) console.log(`The tests on Slurm are skipped: ${obstacle}.`);

let slurm: Awaited<ReturnType<typeof startSlurm>>;
let scratch: TempProject;
let model: string;
const at = (...names: string[]) => join(scratch.path, ...names);

test.beforeAll(async () => {
  scratch = makeTempProject(null);
  model = await trainModel(at('project'));
  slurm = await startSlurm({ maxTasks: 3 });
});

test.afterAll(async () => {
  await slurm?.stop();
  scratch?.remove();
});

function batch(paths: string[], out: string, ...more: string[]) {
  writeFileSync(at('list.txt'), paths.join('\n'));
  const args = ['batch', '--classifier', model, '--list', 'list.txt', '--out-dir', out, '--json', ...more];
  return runCli(args, { cwd: scratch.path, env: slurm.env });
}

async function submit(paths: string[], out: string, tasks: number) {
  const site = '--sbatch=--partition=lab';
  const { code, stdout, stderr } = await batch(paths, out, '--slurm', '--tasks', `${tasks}`, site, '--fps', '25');
  expect(code, stderr).toBe(0);
  const { arrayJob, mergeJob, mergeLog } = JSON.parse(stdout).submitted;
  return {
    arrayJob,
    mergeJob,
    mergeLog: () => readFileSync(mergeLog, 'utf8'),
    taskLog: (task: number) => readFileSync(at(out, 'logs', `task-${arrayJob}-${task}.log`), 'utf8'),
  };
}

async function expectSameAsLocal(paths: string[], out: string) {
  await batch(paths, `${out} local`, '--fps', '25');
  expect(await resultsIn(at(out))).toEqual(await resultsIn(at(`${out} local`)));
}

const stateOf = (job: string) => /JobState=(\w+)/.exec(slurm.run('scontrol', 'show', 'job', job))?.[1];

test('packed tasks and their merge give what a local run gives, whatever the paths hold', async () => {
  const names = ['day 1/cage', 'day 2/cage', "it's $HOME", 'a;b `c`', '=1+1'];
  const paths = names.map((name) => `${name}_pose_est_v5.h5`);
  for (const [seed, path] of paths.entries()) await writePose(at(path), seed);
  const out = `out $(echo x) 'a' "b" 100%j`;
  const jobs = await submit(paths, out, 2);
  writeFileSync(at('list.txt'), 'edited while the jobs wait');
  await slurm.drained();

  expect(jobs.taskLog(1)).toContain('3 done, 0 skipped, 0 failed');
  expect(jobs.mergeLog()).toContain('5 done, 0 skipped, 0 failed');
  expect(stateOf(jobs.mergeJob)).toBe('COMPLETED');
  expect((await resultsIn(at(out))).size).toBe(6);
  await expectSameAsLocal(paths, out);
});

test('one bad file fails alone, and the merge still runs and names it', async () => {
  const paths = [at('bad_pose_est_v5.h5'), await writePose(at('b_pose_est_v5.h5'), 1)];
  paths.push(await writePose(at('c_pose_est_v5.h5'), 2));
  writeFileSync(paths[0], readFileSync(paths[1]).subarray(0, 3000));
  const jobs = await submit(paths, 'with bad', 2);
  await slurm.drained();

  expect([1, 2].map((task) => stateOf(`${jobs.arrayJob}_${task}`))).toEqual(['FAILED', 'COMPLETED']);
  expect(jobs.mergeLog()).toContain(`error: ${paths[0]}: `);
  expect(jobs.mergeLog()).toContain('2 done, 0 skipped, 1 failed');
  expect(stateOf(jobs.mergeJob)).toBe('FAILED');
  await expectSameAsLocal(paths, 'with bad');
});

test('a killed task is reported by the merge, and only its unfinished work is redone', async () => {
  const paths = [await writePose(at('d_pose_est_v5.h5'), 1), await writePose(at('e_pose_est_v5.h5'), 2)];
  paths.push(await writePose(at('long_pose_est_v5.h5'), 3, 60_000));
  const first = await submit(paths, 'killed', 2);
  const notes = at('killed', '.batch', 'finished');
  const isNoted = () =>
    existsSync(notes) &&
    readdirSync(notes).some((name) => /^\w/.test(name) && readFileSync(join(notes, name), 'utf8').includes(paths[0]));
  await expect.poll(isNoted, { intervals: [20], timeout: 300_000 }).toBe(true);
  slurm.run('scancel', `${first.arrayJob}_1`);
  await slurm.drained();
  expect(first.mergeLog()).toContain(`missing: ${paths[2]}: `);
  expect(existsSync(at('killed', 'long_behavior.h5'))).toBe(false);

  const second = await submit(paths, 'killed', 2);
  await slurm.drained();
  expect(second.taskLog(1)).toContain('1 done, 1 skipped, 0 failed');
  expect(second.taskLog(2)).toContain('0 done, 1 skipped, 0 failed');
  expect(stateOf(second.mergeJob)).toBe('COMPLETED');
  await expectSameAsLocal(paths, 'killed');
});

test("the cluster's limit and its refusals reach the user", async () => {
  const paths = ['w', 'x', 'y', 'z'].map((name) => `${name}.h5`);
  const tooMany = await batch(paths, 'refused', '--slurm', '--tasks', '4');
  expect([tooMany.code, tooMany.stderr]).toEqual([1, expect.stringContaining('allows 3 tasks')]);
  const refused = await batch(paths, 'refused', '--slurm', '--sbatch=--partition=none');
  expect([refused.code, refused.stderr]).toEqual([1, expect.stringMatching(/Slurm refused the job: .*partition/)]);
  expect(slurm.run('squeue', '--noheader')).toBe('');
});
