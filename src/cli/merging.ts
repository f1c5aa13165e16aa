import { join } from 'node:path';
import { type Command, Option } from 'commander';
import type { Job } from '../core/job.ts';
import type { applyMerge, MergeWorkspace } from '../project/merge/apply.ts';
import { describeAdditions, describeConflicts, describeLeftOut } from '../project/merge/describe.ts';
import type { MergePlan } from '../project/merge/plan.ts';
import { MERGE_STRATEGIES, type MergeStrategy } from '../project/merge/strategy.ts';
import type { Folder } from '../storage/folder.ts';
import type { Outcome } from './command.ts';

// What merging a project and importing labels share: a plan is shown, and conflicts stop it.

export interface MergeOptions {
  mergeStrategy?: MergeStrategy;
  dryRun?: boolean;
}

export interface MergeTask {
  to: string;
  /** The folder that the plan's copies come from. */
  from?: string;
  /** For the history. */
  what: string;
  stopsForLeftOut: boolean;
  /** In place of `applyMerge`. */
  apply?: (space: MergeWorkspace, options: Parameters<typeof applyMerge>[2]) => Promise<void>;
}

const MAX_CONFLICT_LINES = 200;

function planText(plan: MergePlan): string[] {
  const section = (title: string, lines: string[]) =>
    lines.length > 0 ? [title, ...lines.map((line) => `  ${line}`)] : [];
  const conflicts = describeConflicts(plan).map(
    ({ where, destination, source, isOpen }) =>
      `${where}: ${destination} in the destination${isOpen ? '' : ' (kept)'}, ${source} in the source`,
  );
  const more = conflicts.splice(MAX_CONFLICT_LINES).length;
  return [
    ...section('Conflicts:', more > 0 ? [...conflicts, `and ${more} more; --json lists them all`] : conflicts),
    ...section('Cannot be merged, and left out:', describeLeftOut(plan.leftOut)),
    ...section('From the source:', describeAdditions(plan)),
    ...plan.remarks,
  ];
}

function planJson({ behaviors, recordings, leftOut, remarks }: MergePlan) {
  return {
    behaviors: behaviors.map(({ behavior }) => behavior.name),
    recordings: recordings.map(({ files, annotator, isNew, copies, added }) => {
      return { name: files.id, annotator, isNew, copies: copies.map(({ path }) => path), added };
    }),
    conflicts: recordings.flatMap(({ files, annotator, conflicts }) =>
      conflicts.map((one) => ({ recording: files.id, annotator, ...one })),
    ),
    leftOut,
    remarks,
  };
}

/** Returns the files that were written, other than caches, and the recordings that turned out not to fit. */
async function merge({ to, from = '', what, apply }: MergeTask, plan: MergePlan, strategy: MergeStrategy, job: Job) {
  const merging = await import('../project/merge/apply.ts');
  const { copyFileWhole } = await import('../project/merge/copy.node.ts');
  const { openWorkspace } = await import('../project/merge/workspace.ts');
  const { nodeFolder } = await import('../storage/node-folder.node.ts');
  const written = new Set<string>();
  const disk = nodeFolder(to);
  const folder: Folder = {
    ...disk,
    async write(path, ...rest) {
      await disk.write(path, ...rest);
      if (!path.startsWith('boutline/cache/')) written.add(join(to, path));
    },
  };
  const space = await openWorkspace(folder, '', async (path) => {
    await copyFileWhole(join(from, path), join(to, path), job.signal);
    written.add(join(to, path));
  });
  const record = merging.emptyRecord();
  const options = { strategy, what, record };
  await (apply ? apply(space, options) : merging.applyMerge(space, plan, options, job));
  return { files: [...written].sort(), leftOut: record.leftOut };
}

export function addMergeOptions(command: Command): Command {
  const help = 'which label counts where the two disagree; without it, any conflict stops the merge';
  return command
    .addOption(new Option('--merge-strategy <strategy>', help).choices(MERGE_STRATEGIES))
    .option('--dry-run', 'print the plan and change nothing');
}

export async function carryOut(
  plan: MergePlan,
  task: MergeTask,
  { mergeStrategy, dryRun }: MergeOptions,
  job: Job,
): Promise<Outcome & { json: object }> {
  const outcome = (merged: boolean, files: string[], last: string) => ({
    json: { files, merged, ...planJson(plan) },
    text: [...planText(plan), last].join('\n'),
  });
  if (dryRun) return outcome(false, [], 'This was a dry run: nothing was changed.');
  if (!mergeStrategy && (describeConflicts(plan).length > 0 || (task.stopsForLeftOut && plan.leftOut.length > 0))) {
    const advice = `Nothing was changed. To merge despite the conflicts, give --merge-strategy with one of ${MERGE_STRATEGIES.join(', ')}.`;
    return { ...outcome(false, [], advice), exitCode: 1 };
  }
  const { files, leftOut } = await merge(task, plan, mergeStrategy ?? 'destination-wins', job);
  plan.leftOut.push(...leftOut);
  return outcome(true, files, files.length > 0 ? `${task.what} into ${task.to}.` : 'There was nothing to add.');
}
