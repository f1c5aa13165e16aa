import { execFile } from 'node:child_process';
import { mkdir, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { fileError, InputError, messageOf } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { outputFolder } from '../../project/learning/classify-file.node.ts';
import { hasCode } from '../../storage/system-errors.node.ts';
import type { Batch, Work } from './batch.ts';
import type { Input } from './inputs.ts';
import { digest, NOTES } from './ledger.ts';
import { listText } from './list.ts';
import { planJobs, type Request } from './plan.ts';
import { workOf } from './work.ts';

const execute = promisify(execFile);

const LOGS = 'logs';
const DEFAULT_MAX_TASKS = 1000;
const SCRIPT = `${NOTES}/job.sh`;
/** Always this text: paths reach it as arguments, which the shell does not read as code. */
const SCRIPT_TEXT = `#!/bin/sh
tasks=$1
shift
if [ "$tasks" = merge ]; then exec "$@" --merge; fi
exec "$@" --shard "$SLURM_ARRAY_TASK_ID/$tasks"
`;

export interface SlurmOptions {
  tasks?: number;
  /** Arguments for sbatch, from the user. */
  site: string[];
  dryRun: boolean;
}

/** The most tasks in an array that counts from 1, from what `scontrol show config` prints. */
export function arrayLimit(config: string): number {
  const size = /^MaxArraySize\s*=\s*(\d+)/m.exec(config);
  const tasks = /max_array_tasks=(\d+)/.exec(config);
  return Math.max(1, Math.min(size ? Number(size[1]) - 1 : DEFAULT_MAX_TASKS, Number(tasks?.[1] ?? Infinity)));
}

async function siteArrayLimit(): Promise<number> {
  const shown = await execute('scontrol', ['show', 'config'], { timeout: 20_000 }).catch(() => null);
  return arrayLimit(shown?.stdout ?? '');
}

/** For showing a command, and pasting it into a shell. */
export function shellWords(words: readonly string[]): string {
  return words.map((word) => (/^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`)).join(' ');
}

/** Gives the job's id. */
async function sbatch([program, ...args]: string[]): Promise<string> {
  const { stdout } = await execute(program, args).catch((error: { stderr?: string }) => {
    if (hasCode(error, 'ENOENT'))
      throw new InputError("sbatch was not found. Run this on the cluster's login node, or leave out --slurm.");
    throw new InputError(`Slurm refused the job: ${error.stderr?.trim() || messageOf(error)}`);
  });
  const id = /^(\d+)(;.*)?$/m.exec(stdout)?.[1];
  if (!id) throw new InputError(`sbatch gave no job id. It printed: ${stdout.trim() || 'nothing'}`);
  return id;
}

async function boutlineCommand(work: Work, outDir: string, list: string) {
  const program = [process.execPath, ...process.execArgv, await realpath(process.argv[1])];
  return [...program, 'batch', ...work.arguments, '--list', list, '--out-dir', outDir];
}

/** Ours come first, so that the user's replace them. Slurm refuses two ways of asking for memory. */
function requestArguments({ minutes, megabytes }: Request, site: string[]): string[] {
  const memory = site.some((option) => option.startsWith('--mem-per-')) ? [] : [`--mem=${megabytes}M`];
  return ['--ntasks=1', '--cpus-per-task=1', `--time=${minutes}`, ...memory, ...site];
}

/** Submits an array of shards, and a merge that waits for all of them to end, well or not. */
export async function submitBatch(batch: Batch, listed: readonly Input[], options: SlurmOptions, job: Job) {
  const { outDir } = batch;
  // Slurm reads the whole path of a log as a pattern, in which "%%" is a percent sign and nothing is a backslash.
  if (process.platform !== 'win32' && outDir.includes('\\'))
    throw fileError(outDir, 'Slurm cannot write logs to a path with a backslash. Choose another --out-dir.');
  const logs = join(outDir, LOGS).replaceAll('%', '%%');
  const inputs = listed.map((input, position) => ({ ...input, position }));
  const work = await workOf(batch);
  const costs = await work.costs(inputs, job);
  const plan = planJobs(costs, await siteArrayLimit(), options.tasks);
  // Tasks may start hours from now, so they get a copy of the list that no edit can change.
  const text = listText(inputs.map(({ path }) => path));
  const list = `${NOTES}/lists/${digest(text)}.txt`;
  const boutline = await boutlineCommand(work, outDir, join(outDir, list));
  const command = (name: string, log: string, request: Request, own: string, role: string) => [
    ...['sbatch', `--job-name=${name}`, `--chdir=${outDir}`, `--output=${join(logs, log)}`],
    ...requestArguments(request, options.site),
    ...['--parsable', own, join(outDir, SCRIPT), role, ...boutline],
  ];
  const array = command('boutline', 'task-%A-%a.log', plan.task, `--array=1-${plan.tasks}`, String(plan.tasks));
  const mergeAfter = (id: string) =>
    command('boutline-merge', 'merge-%j.log', plan.merge, `--dependency=afterany:${id}`, 'merge');
  if (options.dryRun) return { ...plan, commands: [array, mergeAfter('ARRAY_JOB')], submitted: undefined };

  job.signal?.throwIfAborted();
  const folder = await outputFolder(outDir)();
  await folder.write(list, new TextEncoder().encode(text));
  await folder.write(SCRIPT, new TextEncoder().encode(SCRIPT_TEXT));
  await mkdir(join(outDir, LOGS), { recursive: true });
  const arrayJob = await sbatch(array);
  const mergeJob = await sbatch(mergeAfter(arrayJob)).catch((error: unknown) => {
    const byHand = shellWords([...boutline, '--merge']);
    throw new InputError(
      `${messageOf(error)}\nThe tasks were submitted as job ${arrayJob}. When they end, run: ${byHand}`,
    );
  });
  const mergeLog = join(outDir, LOGS, `merge-${mergeJob}.log`);
  return { ...plan, commands: [array, mergeAfter(arrayJob)], submitted: { arrayJob, mergeJob, mergeLog } };
}
