import { relative, resolve, sep } from 'node:path';
import { type Command, Option } from 'commander';
import { fileError } from '../../core/errors.ts';
import type { ExportOptions } from '../../project/export-labels.ts';
import { addCommand, positiveNumber, warn } from '../command.ts';

export function addLabelsExport(labels: Command): void {
  addCommand<ExportOptions & { out: string }>(labels, {
    usage: 'export <folder>',
    summary: "write a project's labels to one file",
    example: 'labels export my-project --out labels.json',
    options: (command) =>
      command
        .requiredOption('--out <path>', 'the file to write')
        .addOption(new Option('--format <format>', 'the kind of file').choices(['json']).default('json'))
        .addOption(
          new Option('--source <source>', "people's labels, the models' predicted bouts, or both")
            .choices(['manual', 'model', 'all'])
            .default('manual'),
        )
        .option('--fps <rate>', 'frames per second of recordings whose files state none', positiveNumber),
    async run([folder], { out, source, fps }, job) {
      const { openFolder } = await import('../open-folder.ts');
      const { exportLabels } = await import('../../project/export-labels.ts');
      const { encodeJson } = await import('../../formats/json.ts');
      const { followLinks, writeFileAtomic } = await import('../../storage/atomic-write.node.ts');
      const project = await openFolder(folder);
      const inside = relative(await followLinks(resolve(folder)), await followLinks(resolve(out))).replaceAll(sep, '/');
      if (
        /^(jabs|rotta|boutline)\//.test(inside) ||
        [...project.media.videos, ...project.media.poses].includes(inside)
      ) {
        throw fileError(out, "this is among the project's own files. Give --out another place.");
      }
      const { labels: exported, warnings } = await exportLabels(project, { source, fps }, job);
      await writeFileAtomic(out, encodeJson(exported));
      for (const warning of warnings) warn(`warning: ${warning}`);
      const recordings = exported.recordings.length;
      const bouts = exported.recordings.reduce((sum, recording) => sum + recording.bouts.length, 0);
      return {
        json: { files: [out], recordings, bouts, warnings },
        text: `Wrote ${bouts} bouts from ${recordings} recordings to ${out}`,
      };
    },
  });
}
