import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Linking } from '../../core/bouts/series.ts';
import type { Job } from '../../core/job.ts';
import type { BehaviorRequest } from '../../formats/postprocess/behavior-config.ts';
import type { Gathered } from '../../project/postprocess/gather.ts';
import { addCommand, type Outcome, positiveNumber, UsageError, wholeNumber } from '../command.ts';
import { refuseExisting, writeOutputs } from '../output.ts';
import { givenFolder, readGivenFile, wrote } from './table-io.ts';

interface Options {
  projectFolder: string;
  behavior?: string[];
  behaviorConfig?: string;
  outPrefix: string;
  outBinSize: number;
  featureFolder?: string;
  poseDistances?: boolean;
  addStatistics?: boolean;
  overwrite?: boolean;
  interpolateSize?: number;
  maxInterpolateSize?: number;
  stitchGap?: number;
  minBoutLength?: number;
  link: Linking;
  source?: string;
  fps?: number;
}

export function binMinutes(text: string): number {
  const minutes = positiveNumber(text);
  if (minutes * 60 < 1) throw new InvalidArgumentError('Expected minutes that make at least a second.');
  return minutes;
}

async function requestsOf(options: Options): Promise<BehaviorRequest[]> {
  const { behavior = [], behaviorConfig: path } = options;
  const { parseBehaviorConfig } = await import('../../formats/postprocess/behavior-config.ts');
  const listed: BehaviorRequest[] = path
    ? parseBehaviorConfig(await readGivenFile(path), path)
    : [...new Set(behavior)].map((name) => ({ behavior: name }));
  if (listed.length === 0) throw new UsageError('Name a behavior with --behavior, or give --behavior-config.');
  return listed.map((request) => ({
    behavior: request.behavior,
    interpolate: options.interpolateSize ?? options.maxInterpolateSize ?? request.interpolate,
    stitch: options.stitchGap ?? request.stitch,
    minBout: options.minBoutLength ?? request.minBout,
  }));
}

async function readRuns(options: Options, requests: BehaviorRequest[], job: Job): Promise<Gathered> {
  const { projectFolder, featureFolder, source, fps, link: linking } = options;
  const { featurePlaces } = await import('./feature-places.ts');
  const places = featureFolder === undefined ? undefined : featurePlaces(projectFolder, featureFolder);
  const distances = options.poseDistances ? 'poses' : places;
  if (source === undefined) {
    const { runsInFolder } = await import('../../project/postprocess/from-folder.ts');
    return runsInFolder(await givenFolder(projectFolder), requests, { linking, distances, fps }, job);
  }
  const project = await (await import('../open-folder.ts')).openFolder(projectFolder, 'read');
  const { runsOfSource } = await import('../../project/postprocess/from-source.ts');
  const behaviors = requests.map(({ behavior }) => behavior);
  return runsOfSource(project, { source, behaviors, fps }, { linking, distances }, job);
}

async function generate(options: Options, job: Job): Promise<Outcome> {
  const { makeTables, TABLE_KINDS, tablePath } = await import('../../project/postprocess/tables.ts');
  const { encodeTableFile } = await import('../../formats/postprocess/table-file.ts');
  const requests = await requestsOf(options);
  const paths = requests.flatMap(({ behavior }) =>
    TABLE_KINDS.map((kind) => tablePath(options.outPrefix, behavior, kind)),
  );
  const twice = paths.find((path, i) => paths.indexOf(path) !== i);
  if (twice) throw new UsageError(`Two of the behaviors would both be written to ${twice}. Run them one at a time.`);
  if (!options.overwrite) await refuseExisting(paths);

  const gathered = await readRuns(options, requests, job);
  const layout = { binMinutes: options.outBinSize, statistics: options.addStatistics ?? true, linking: options.link };
  const files: string[] = [];
  for (const { header, videos } of gathered.behaviors) {
    job.signal?.throwIfAborted();
    const tables = makeTables(header, videos, layout);
    const outputs = TABLE_KINDS.map((kind) => ({
      path: tablePath(options.outPrefix, header.behavior, kind),
      bytes: encodeTableFile(tables[kind]),
    }));
    files.push(...(await writeOutputs(outputs)));
  }
  return wrote(files, gathered, { json: { videos: gathered.behaviors[0].videos.length } });
}

const size = (flag: string, help: string) =>
  new Option(`${flag} <frames>`, `${help} (default: the config's, else the project's, else 5)`)
    .argParser(wholeNumber)
    .conflicts('source');

export function addGenerateTables(postprocess: Command): void {
  addCommand<Options>(postprocess, {
    usage: 'generate-tables',
    summary: 'write a bout table and a summary table for each behavior',
    example: 'postprocess generate-tables --project-folder study --behavior Grooming --out-bin-size 10',
    options: (command) =>
      command
        .requiredOption('--project-folder <folder>', 'searched for poses and predictions, with its subfolders')
        .option('--behavior <names...>', 'repeatable')
        .addOption(
          new Option('--behavior-config <file>', 'JSON with the behaviors and their filters').conflicts([
            'behavior',
            'source',
          ]),
        )
        .option('--out-prefix <prefix>', 'begins the path of each table', 'behavior')
        .option('--out-bin-size <minutes>', 'the length of a bin', binMinutes, 60)
        .addOption(size('--interpolate-size', 'fill shorter stretches without a prediction'))
        .addOption(size('--max-interpolate-size', '').hideHelp())
        .addOption(size('--stitch-gap', 'join bouts across shorter gaps'))
        .addOption(size('--min-bout-length', 'drop shorter bouts'))
        .option('--feature-folder <folder>', "add distances from JABS's features")
        .addOption(
          new Option('--pose-distances', 'add distances from the poses, of any skeleton').conflicts('featureFolder'),
        )
        .option('--add-statistics', "repeat each animal's bout statistics on its rows (default)")
        .option('--no-add-statistics', 'leave them out')
        .addOption(
          new Option('--link <how>', "how to match the animals of an experiment's videos")
            .choices(['appearance', 'number', 'none'] satisfies Linking[])
            .default('appearance'),
        )
        .option('--source <source>', "a project's source, such as manual or reviewed, in place of the prediction files")
        .option('--fps <rate>', "frames per second (default: the video's, else the project's, else 30)", positiveNumber)
        .option('--overwrite', 'replace tables that exist'),
    run: (_, options, job) => generate(options, job),
  });
}
