import { type Command, Option } from 'commander';
import { namePairs } from '../method-flags.ts';
import type { PoseExportFlags } from '../setup/export-poses.ts';
import { addCommand, repeatable } from '../command.ts';

export function addPoseExport(pose: Command): void {
  addCommand<PoseExportFlags>(pose, {
    usage: 'export <path>',
    summary: "write a project's poses with your identity swaps made, or one pose file, in another format",
    example: 'pose export my-project --format deeplabcut --out-dir poses',
    options: (command) =>
      command
        .requiredOption('--out-dir <dir>', 'where to write, outside the project')
        .addOption(
          new Option('--format <format>', 'DeepLabCut CSV or JABS H5')
            .choices(['deeplabcut', 'jabs'])
            .default('deeplabcut'),
        )
        .option('--recording <name>', 'only this recording; may be repeated', repeatable(String))
        .option('--keypoint-map <JABS=pose,...>', "which keypoint stands for each of JABS's", namePairs)
        .option('--overwrite', 'replace files that exist'),
    run: async ([path], flags, job) => (await import('../setup/export-poses.ts')).runPoseExport(path, flags, job),
  });
}
