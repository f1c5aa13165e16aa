import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_SAMPLING } from '../../core/bouts/sampling.ts';
import { addCommand, anyNumber, positiveNumber, wholeNumber } from '../command.ts';
import { share } from '../number-flags.ts';
import type { SampleOptions } from './sample-clips.ts';
import type { SnippetOptions, TimeUnit } from './snippet.ts';

const TIME_UNITS: TimeUnit[] = ['frame', 'second', 'minute', 'hour'];

function timeUnit(text: string): TimeUnit {
  const unit = TIME_UNITS.find((name) => [name, `${name}s`, name[0]].includes(text.toLowerCase()));
  if (!unit) throw new InvalidArgumentError(`Expected one of ${TIME_UNITS.join(', ')}.`);
  return unit;
}

function addCreateSnippet(postprocess: Command): void {
  addCommand<SnippetOptions>(postprocess, {
    usage: 'create-snippet',
    summary: 'cut a clip from a video, with its poses and behavior drawn on it if you like',
    example:
      'postprocess create-snippet --input-video cage.avi --output-video clip.mp4 --start 90 --duration 10 --pose-file cage_pose_est_v6.h5 --render-pose',
    options: (command) =>
      command
        .alias('create-snippets')
        .requiredOption('--input-video <file>', 'the video to cut from')
        .requiredOption('--output-video <file>', 'the MP4 file to write')
        .option('--start <time>', 'where the clip starts', anyNumber, 0)
        .option('--end <time>', 'the first moment left out (default: the end of the video)', anyNumber)
        .addOption(new Option('--duration <time>', 'its length').argParser(positiveNumber).conflicts('end'))
        .option('--time-units <unit>', TIME_UNITS.join(', '), timeUnit, 'second')
        .option('--pose-file <file>', 'the poses of the video, in any format')
        .option('--out-pose <file>', 'write the poses of the clip: .h5 from a JABS file, or .csv from any')
        .option('--render-pose', 'draw the poses')
        .option('--behavior-file <file>', 'predictions, to mark the frames that show a behavior')
        .option('--behavior <name>', 'which one, if the file has several')
        .option('--overwrite', 'replace files that exist'),
    run: async (_, options, job) => (await import('./snippet.ts')).createSnippet(options, job),
  });
}

function addSampleUncertain(postprocess: Command): void {
  const { pad, threshold, tolerance } = DEFAULT_SAMPLING;
  addCommand<SampleOptions>(postprocess, {
    usage: 'sample-uncertain',
    summary: 'cut a clip for each predicted bout, or wherever the model is unsure',
    example:
      'postprocess sample-uncertain --input-video-folder study --behavior Grooming --output-video-folder clips --uncertain',
    options: (command) =>
      command
        .requiredOption('--input-video-folder <folder>', 'videos with their poses and predictions, or a project')
        .requiredOption('--behavior <name>', 'the behavior to look for')
        .requiredOption('--output-video-folder <folder>', 'where the clips and their poses go')
        .option('--bouts', 'take the predicted bouts (the default)')
        .addOption(new Option('--uncertain', 'take the frames with a probability near 0.5').conflicts('bouts'))
        .option('--pad-length <frames>', 'frames to add before and after', wholeNumber, pad)
        .option('--threshold <probability>', 'with --bouts: the least probability', share, threshold)
        .option('--tolerance <probability>', 'with --uncertain: how far from 0.5', share, tolerance)
        .option('--longest-bouts <count>', 'keep only the longest, over all videos', wholeNumber)
        .option('--shortest-bouts <count>', 'keep only the shortest; both flags together keep both', wholeNumber)
        .option('--overlay-behavior', 'draw the poses, colored by the behavior')
        .option('--render-pose', 'draw the poses')
        .option('--preserve-individual', 'a clip for each animal, instead of one for any')
        .option('--source <id>', 'with --bouts: whose bouts, such as manual or reviewed', 'model')
        .option('--dry-run', 'list the clips, and write nothing')
        .option('--overwrite', 'replace files that exist'),
    run: async (_, options, job) => (await import('./sample-clips.ts')).sampleToFolder(options, job),
  });
}

export function addClipCommands(postprocess: Command): void {
  addCreateSnippet(postprocess);
  addSampleUncertain(postprocess);
}
