import { type Command, Option } from 'commander';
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
      const { writeFileAtomic } = await import('../../storage/atomic-write.node.ts');
      const { labels: exported, warnings } = await exportLabels(await openFolder(folder), { source, fps }, job);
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
