import { type Command, InvalidArgumentError, Option } from 'commander';
import { MAX_WINDOW_SIZE } from '../../core/features/jabs/window-size.ts';
import { addCommand, positiveNumber, repeatable, warn, wholeNumber } from '../command.ts';

interface FeaturesOptions {
  poseFile: string;
  featureDir: string;
  windowSize?: number[];
  useCmDistances?: boolean;
  usePoseHash?: boolean;
  cacheFormat?: string;
  force?: boolean;
}

function windowSize(text: string): number {
  const size = wholeNumber(text);
  if (size < 1 || size > MAX_WINDOW_SIZE) throw new InvalidArgumentError(`Expected 1 to ${MAX_WINDOW_SIZE}.`);
  return size;
}

export function windowSizeOption(without: string): Option {
  const help = `frames on each side of a window; may be repeated (without it, ${without})`;
  return new Option('-w, --window-size <frames>', help).argParser(repeatable(windowSize));
}

export function cacheFormatOption(help: string): Option {
  return new Option('--cache-format <format>', help).choices(['hdf5', 'parquet']);
}

export function addFeatures(program: Command): void {
  addCommand<FeaturesOptions>(program, {
    usage: 'features',
    summary: "compute JABS's features of a pose file, and write a features.h5 for each animal",
    example: 'features --pose-file cage_pose_est_v6.h5 --feature-dir features -w 5 --use-cm-distances',
    options: (command) =>
      command
        .requiredOption('--pose-file <file>', 'a JABS pose file')
        .requiredOption('--feature-dir <directory>', 'gets <recording>/<animal>/features.h5')
        .addOption(windowSizeOption('no window features'))
        .option('--use-cm-distances', 'measure in centimeters, if the pose file has a scale')
        .addOption(new Option('--use-pixel-distances', 'measure in pixels (the default)').conflicts('useCmDistances'))
        .option('--use-pose-hash', "put the animals' folders in one named for the pose file's hash")
        .option('--force', 'compute even the features that are there and current')
        .addOption(cacheFormatOption('accepted for scripts: the files are always HDF5, which JABS reads'))
        .option('--fps <rate>', 'accepted for scripts: as in JABS, features are computed at 30', positiveNumber)
        .option('--pose-version <version>', "accepted for scripts: the version is in the file's name", wholeNumber),
    async run(_, { windowSize: windowSizes = [], useCmDistances, cacheFormat, ...options }, job) {
      const { cachePoseFeatures } = await import('../../project/jabs-features/pose-features.node.ts');
      const result = await cachePoseFeatures({ ...options, windowSizes, units: useCmDistances ? 'cm' : 'pixels' }, job);
      const { files, written, warnings } = result;
      if (cacheFormat === 'parquet') warnings.push('The files are HDF5, not Parquet. JABS reads either.');
      for (const warning of warnings) warn(`warning: ${warning}`);
      const summary = `Wrote ${written} of ${files.length} files${written < files.length ? '; the rest were current' : ''}.`;
      return { json: result, text: [...files, summary].join('\n') };
    },
  });
}
