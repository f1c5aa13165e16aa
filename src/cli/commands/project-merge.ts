import { realpath } from 'node:fs/promises';
import type { Command } from 'commander';
import { InputError } from '../../core/errors.ts';
import { partOf } from '../../core/job.ts';
import { addCommand } from '../command.ts';
import { addMergeOptions, carryOut, type MergeOptions } from '../merging.ts';

export function addProjectMerge(parent: Command): void {
  addCommand<MergeOptions>(parent, {
    usage: 'merge <destination> <source>',
    summary: "add another project's recordings, behaviors and labels to a project; the source is not changed",
    example: 'project merge my-project their-project --merge-strategy destination-wins',
    options: addMergeOptions,
    async run([to, from], options, job) {
      const { openFolder } = await import('../open-folder.ts');
      const { planMerge } = await import('../../project/merge/plan.ts');
      const [destination, source] = [await openFolder(to, 'read'), await openFolder(from, 'read')];
      if ((await realpath(to)) === (await realpath(from))) {
        throw new InputError(`${from}: this is the destination itself. Name another project as the source.`);
      }
      const plan = await planMerge(destination, source, partOf(job, 0, 0.3));
      const task = { to, from, what: `Merged ${source.folder.name}`, stopsForLeftOut: true };
      return carryOut(plan, task, options, partOf(job, 0.3, 1));
    },
  });
}
