import { stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileError } from '../../core/errors.ts';
import type { Job } from '../../core/job.ts';
import { openClassifier, outputFolder } from '../../project/learning/classify-file.node.ts';
import { writeFileAtomic } from '../../storage/atomic-write.node.ts';
import { type Outcome as Report, warn } from '../command.ts';
import type { ArenaTask } from '../pose/arena-flags.ts';
import type { PoseFlags } from '../pose/infer-flags.ts';
import type { Batch, Outcome } from './batch.ts';
import { type Input, inShard, type Shard } from './inputs.ts';
import { SUMMARY } from './ledger.ts';
import { readList } from './list.ts';
import { collectOutcomes } from './merge.ts';
import { runBatch } from './run.ts';
import { shellWords, submitBatch } from './slurm.ts';
import { summaryCsv } from './summary.ts';
import { workOf } from './work.ts';

export interface BatchOptions extends PoseFlags {
  /** One of the two. */
  classifier?: string;
  model?: string;
  find?: ArenaTask | 'poses';
  root?: string;
  list: string;
  outDir: string;
  fps?: number;
  keypointMap?: [string, string][];
  shard?: Shard;
  merge?: boolean;
  slurm?: boolean;
  tasks?: number;
  sbatch?: string[];
  dryRun?: boolean;
}

function report(outcomes: readonly Outcome[], outDir: string, summary?: string): Report {
  const having = (wanted: Outcome['status']) =>
    outcomes.filter(({ status }) => status === wanted).map(({ input }) => input.path);
  const [done, skipped, failed, missing] = [having('done'), having('skipped'), having('failed'), having('missing')];
  const problems = outcomes.flatMap((outcome) => ('problem' in outcome ? [outcome.problem] : []));
  const files = outcomes.flatMap((outcome) => ('result' in outcome ? outcome.result.files : []));
  const counts = `${done.length} done, ${skipped.length} skipped, ${failed.length} failed`;
  return {
    json: { done, skipped, failed, missing, problems, files: files.map((file) => join(outDir, file)), summary },
    text: `${counts}${missing.length > 0 ? `, ${missing.length} missing` : ''}${summary ? `\nWrote ${summary}` : ''}`,
    exitCode: problems.length > 0 ? 1 : 0,
  };
}

async function submit(batch: Batch, inputs: Input[], options: BatchOptions, job: Job): Promise<Report> {
  const { tasks, sbatch: site = [], dryRun = false } = options;
  const jobs = await submitBatch(batch, inputs, { tasks, site, dryRun }, job);
  const { task, submitted } = jobs;
  const plan = `Recordings: ${inputs.length}. Tasks: ${jobs.tasks}, estimated to need ${task.minutes} min and ${task.megabytes} MB each.`;
  const lines = submitted
    ? [`Submitted the tasks as job ${submitted.arrayJob}, and the merge as job ${submitted.mergeJob}.`]
    : ['Would submit:', ...jobs.commands.map(shellWords)];
  if (submitted) lines.push(`The merge will report in ${submitted.mergeLog}`);
  return { json: { done: [], skipped: [], failed: [], ...jobs }, text: [plan, ...lines].join('\n') };
}

async function merge(batch: Batch, inputs: Input[], job: Job): Promise<Outcome[]> {
  if (!(await stat(batch.outDir).catch(() => null))?.isDirectory())
    throw fileError(batch.outDir, 'there is no such folder, so all results are missing. Run the shards first.');
  const outcomes = await collectOutcomes(batch, inputs, job);
  for (const outcome of outcomes)
    if ('problem' in outcome) warn(`${outcome.status === 'missing' ? 'missing' : 'error'}: ${outcome.problem}`);
  return outcomes;
}

async function batchOf(options: BatchOptions): Promise<Batch> {
  const { classifier = '', model, fps, keypointMap } = options;
  const outDir = resolve(options.outDir);
  if (model !== undefined) return (await import('./network.ts')).networkBatch(model, options, outDir);
  return { classifier: await openClassifier(classifier, new Map(keypointMap)), outDir, fps };
}

export async function perform(options: BatchOptions, job: Job): Promise<Report> {
  const batch = await batchOf(options);
  const paths = await readList(options.list, process.cwd(), options.root);
  const inputs = await (await workOf(batch)).inputsOf(paths);
  if (options.slurm) return submit(batch, inputs, options, job);

  if (!options.merge) await outputFolder(options.outDir)();
  if (options.shard) return report(await runBatch(batch, inShard(inputs, options.shard), job), options.outDir);
  const outcomes = await (options.merge ? merge : runBatch)(batch, inputs, job);
  job.signal?.throwIfAborted();
  const summary = join(options.outDir, SUMMARY);
  await writeFileAtomic(summary, new TextEncoder().encode(summaryCsv(outcomes)));
  return report(outcomes, options.outDir, summary);
}
