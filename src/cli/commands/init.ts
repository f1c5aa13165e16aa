import type { Command } from 'commander';
import { withFile } from '../../storage/file-source.node.ts';
import { DEFAULT_WINDOW_SIZE } from '../../core/features/jabs/window-size.ts';
import { plural } from '../../core/words.ts';
import type { RecordingReport } from '../../project/jabs-features/initialize.node.ts';
import { addCommand, warn } from '../command.ts';
import { oneOrMore } from '../number-flags.ts';
import { cacheFormatOption, windowSizeOption } from './features.ts';

interface InitFlags {
  force?: boolean;
  processes?: number;
  windowSize?: number[];
  forcePixelDistances?: boolean;
  metadata?: string;
  skipFeatureGeneration?: boolean;
  cacheFormat?: 'hdf5' | 'parquet';
}

function describe({ name, frames, animals, problems }: RecordingReport): string[] {
  return [
    `${name}: ${plural(frames, 'frame')}, ${plural(animals, 'animal')}`,
    ...problems.map((problem) => `  problem: ${problem}`),
  ];
}

export function addInit(program: Command): void {
  addCommand<InitFlags>(program, {
    usage: 'init <folder>',
    summary: "check a project's videos against its pose files, and prepare JABS's features",
    example: 'init my-project -w 5 -w 10 -p 4',
    options: (command) =>
      command
        .option('-f, --force', 'compute even the features that are there and current')
        .option('-p, --processes <count>', 'how many animals to work on at once (default: one a core)', oneOrMore)
        .addOption(windowSizeOption(String(DEFAULT_WINDOW_SIZE)))
        .option('--force-pixel-distances', 'measure in pixels even if every pose file has a scale')
        .option('--metadata <file>', 'JSON to add to the project: {"project": {…}, "videos": {"a.mp4": {…}}}')
        .option('--skip-feature-generation', 'only check the recordings and update the project')
        .addOption(cacheFormatOption('the format that JABS will cache in; ours is HDF5, which it reads either way')),
    async run([folder], flags, job) {
      const { openFolder } = await import('../open-folder.ts');
      const { initializeProject } = await import('../../project/jabs-features/initialize.node.ts');
      const { readMetadata } = await import('../../project/jabs-features/metadata.ts');
      const { coreCount } = await import('../../project/learning/threads.node.ts');
      const options = {
        windowSizes: flags.windowSize ?? [DEFAULT_WINDOW_SIZE],
        threads: flags.processes ?? coreCount(),
        force: flags.force,
        forcePixels: flags.forcePixelDistances,
        skipFeatures: flags.skipFeatureGeneration,
        cacheFormat: flags.cacheFormat,
        metadata: flags.metadata === undefined ? undefined : await withFile(flags.metadata, readMetadata),
      };
      const result = await initializeProject(await openFolder(folder), folder, options, job);
      const { recordings, features } = result;
      for (const { name, warnings } of recordings) for (const warning of warnings) warn(`warning: ${name}: ${warning}`);
      const lines = recordings.flatMap(describe);
      if (features.written + features.current > 0)
        lines.push(
          `Features in ${features.units}: wrote ${plural(features.written, 'file')}, kept ${features.current}.`,
        );
      const failed = recordings.filter(({ problems }) => problems.length > 0).length;
      if (failed > 0) warn(`error: there are problems with ${plural(failed, 'recording')} of ${recordings.length}.`);
      return { json: result, text: lines.join('\n'), exitCode: failed > 0 ? 1 : 0 };
    },
  });
}
