import { type Command, InvalidArgumentError, Option } from 'commander';
import { addCommand, positiveNumber, wholeNumber } from '../command.ts';
import type { BoliFlags } from '../pose/boli.ts';
import type { CornerFlags } from '../pose/corners.ts';
import { addNetworkFlags } from '../pose/infer-flags.ts';
import type { ObjectFlags } from '../pose/objects.ts';
import type { RenderFlags } from '../pose/render.ts';
import type { ScaleFlags } from '../pose/units.ts';

const VIDEOS = '\n<path> is a video, a folder of videos, or a text file with one video on each line.';

const numberThat = (fits: (value: number) => boolean, expected: string) => (text: string) => {
  if (text.trim() !== '' && Number.isFinite(Number(text)) && fits(Number(text))) return Number(text);
  throw new InvalidArgumentError(`Expected ${expected}.`);
};

const anyNumber = numberThat(() => true, 'a number');
const zeroOrMore = numberThat((value) => value >= 0, 'a number, 0 or more');
const share = numberThat((value) => value > 0 && value <= 1, 'a number above 0, up to 1');

const videoFlags = (command: Command, place: string, replaced = 'results that exist') =>
  command
    .option('--out-dir <dir>', `where to write (default: ${place})`)
    .option('--root-dir <dir>', "the folder that a list's paths start from")
    .option('--overwrite', `replace ${replaced}`)
    .addHelpText('after', VIDEOS);

function networkFlags(command: Command, finds: string, replaced?: string): Command {
  command.requiredOption('--model <network.onnx>', `a network that finds ${finds}`);
  addNetworkFlags(videoFlags(command, 'beside each video', replaced));
  return command;
}

const POSE_FILE = ['--update-pose-file', 'write the scale into the JABS pose file, not into the project'] as const;

export function addPoseArena(pose: Command): void {
  addCommand<CornerFlags>(pose, {
    usage: 'corners <path>',
    summary: "find a square arena's corners, and from them centimeters per pixel",
    example: 'pose corners my-project --model corners.onnx --arena-size-cm 52',
    options: (command) =>
      networkFlags(command, 'corners', 'results that exist, and a scale or corners that were stored before')
        .option('--arena-size-cm <cm>', "the arena's side; stores the scale and corners in the project", positiveNumber)
        .option(...POSE_FILE),
    run: async ([path], flags, job) => (await import('../pose/corners.ts')).runCorners(path, flags, job),
  });

  addCommand<ScaleFlags>(pose, {
    usage: 'units <path>',
    summary: 'give recordings a scale from the corner files beside them; <path> is a folder or one such file',
    example: 'pose units my-project --arena-size-cm 52',
    options: (command) =>
      command
        .option('--arena-size-cm <cm>', "the arena's side (52)", positiveNumber)
        .option(...POSE_FILE)
        .option('--overwrite', 'replace a scale or corners that were stored before'),
    run: async ([path], flags, job) => (await import('../pose/units.ts')).runUnits(path, flags, job),
  });

  addCommand<BoliFlags>(pose, {
    usage: 'boli <path>',
    summary: 'count fecal boli over time',
    example: 'pose boli videos.txt --root-dir /data --model boli.onnx --out-dir boli --images',
    options: (command) =>
      networkFlags(command, 'boli')
        .option('--sample-interval-min <minutes>', 'the time between two counts (1)', positiveNumber)
        .option('--min-heatmap-val <value>', "the lowest peak that counts (the network's own, else 0.75)", anyNumber)
        .addOption(new Option('--figure <format>', "the figure's format").choices(['svg', 'png']).default('svg'))
        .option('--images', 'also save each counted frame, with the boli circled'),
    run: async ([path], flags, job) => (await import('../pose/boli.ts')).runBoli(path, flags, job),
  });

  addCommand<ObjectFlags>(pose, {
    usage: 'objects <path>',
    summary: 'find the masks of objects in the arena, for each time in which they stay in place',
    example: 'pose objects cage.mp4 --model objects.onnx --images',
    options: (command) =>
      networkFlags(command, 'objects')
        .option('--iou-threshold <share>', "how well a frame's mask must overlap the arrangement's (0.95)", share)
        .option('--min-duration-sec <seconds>', 'how long an arrangement must last (60)', zeroOrMore)
        .option('--max-gap-sec <seconds>', 'like arrangements this near in time are one (0.5)', zeroOrMore)
        .option('--min-object-px <pixels>', 'the area of the smallest object (400)', wholeNumber)
        .option('--images', "also save each arrangement's first frame, with the objects tinted"),
    run: async ([path], flags, job) => (await import('../pose/objects.ts')).runObjects(path, flags, job),
  });

  addCommand<RenderFlags>(pose, {
    usage: 'render <path>',
    summary: 'draw the poses on a copy of the video',
    example: 'pose render cage.mp4 --pose poses --out-dir overlays --exclude-forepaws',
    options: (command) =>
      videoFlags(command, 'boutline/overlays in the project')
        .option('--pose <path>', 'the pose file, or a folder of them (default: the one that the project pairs)')
        .option('--exclude-forepaws', 'leave out the front paws')
        .option('--exclude-ears', 'leave out the ears'),
    run: async ([path], flags, job) => (await import('../pose/render.ts')).runRender(path, flags, job),
  });
}
