import { realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError } from '../../core/errors.ts';
import { type Job, partOf } from '../../core/job.ts';
import { describeAdditions, describeConflicts, describeLeftOut } from '../../project/merge/describe.ts';
import type { MergePlan } from '../../project/merge/plan.ts';
import { MERGE_STRATEGIES, type MergeStrategy } from '../../project/merge/strategy.ts';
import type { Folder } from '../../storage/folder.ts';
import { addCommand } from '../command.ts';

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
    ...section('Conflicts that cannot be merged, and are left out:', describeLeftOut(plan.leftOut)),
    ...section('From the source:', describeAdditions(plan)),
    ...plan.remarks,
  ];
}

function planJson({ behaviors, recordings, leftOut, remarks }: MergePlan) {
  return {
    behaviors: behaviors.map(({ behavior }) => behavior.name),
    recordings: recordings.map(({ files, isNew, copies, added }) => {
      return { name: files.id, isNew, copies: copies.map(({ path }) => path), added };
    }),
    conflicts: recordings.flatMap(({ files, conflicts }) => conflicts.map((one) => ({ recording: files.id, ...one }))),
    leftOut,
    remarks,
  };
}

/** Returns the files that were written, other than caches, and the recordings that turned out not to fit. */
async function merge([to, from]: string[], plan: MergePlan, strategy: MergeStrategy, job: Job) {
  const { applyMerge, emptyRecord } = await import('../../project/merge/apply.ts');
  const { copyFileWhole } = await import('../../project/merge/copy.node.ts');
  const { openWorkspace } = await import('../../project/merge/workspace.ts');
  const { nodeFolder } = await import('../../storage/node-folder.node.ts');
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
  const record = emptyRecord();
  await applyMerge(space, plan, { strategy, what: `Merged ${nodeFolder(from).name}`, record }, job);
  return { files: [...written].sort(), leftOut: record.leftOut };
}

export function addProjectMerge(parent: Command): void {
  addCommand<{ mergeStrategy?: MergeStrategy; dryRun?: boolean }>(parent, {
    usage: 'merge <destination> <source>',
    summary: "add another project's recordings, behaviors and labels to a project; the source is not changed",
    example: 'project merge my-project their-project --merge-strategy destination-wins',
    options: (command) =>
      command
        .addOption(
          new Option(
            '--merge-strategy <strategy>',
            'which label counts where the two disagree; without it, any conflict stops the merge',
          ).choices(MERGE_STRATEGIES),
        )
        .option('--dry-run', 'print the plan and change nothing'),
    async run([to, from], { mergeStrategy, dryRun }, job) {
      const { openFolder } = await import('../open-folder.ts');
      const { planMerge } = await import('../../project/merge/plan.ts');
      const [destination, source] = [await openFolder(to, 'read'), await openFolder(from, 'read')];
      if ((await realpath(to)) === (await realpath(from))) {
        throw new InputError(`${from}: this is the destination itself. Name another project as the source.`);
      }
      const plan = await planMerge(destination, source, partOf(job, 0, 0.3));
      const outcome = (merged: boolean, files: string[], last: string) => ({
        json: { files, merged, ...planJson(plan) },
        text: [...planText(plan), last].join('\n'),
      });
      if (dryRun) return outcome(false, [], 'This was a dry run: nothing was changed.');
      if (!mergeStrategy && plan.leftOut.length + describeConflicts(plan).length > 0) {
        const advice = `Nothing was changed. To merge despite the conflicts, give --merge-strategy with one of ${MERGE_STRATEGIES.join(', ')}.`;
        return { ...outcome(false, [], advice), exitCode: 1 };
      }
      const { files, leftOut } = await merge(
        [to, from],
        plan,
        mergeStrategy ?? 'destination-wins',
        partOf(job, 0.3, 1),
      );
      plan.leftOut.push(...leftOut);
      return outcome(true, files, files.length > 0 ? `Merged ${from} into ${to}.` : 'There was nothing to add.');
    },
  });
}
