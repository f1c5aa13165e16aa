import { type Command, Option } from 'commander';
import { addCommand, positiveNumber } from '../command.ts';
import { ARENA_FLAGS, type ArenaTask } from '../pose/arena-flags.ts';
import type { BoliFlags } from '../pose/boli.ts';
import type { CornerFlags } from '../pose/corners.ts';
import { addNetworkFlags } from '../pose/infer-flags.ts';
import type { ObjectFlags } from '../pose/objects.ts';
import type { RenderFlags } from '../pose/render.ts';
import type { ScaleFlags } from '../pose/units.ts';

const VIDEOS = '\n<path> is a video, a folder of videos, or a text file with one video on each line.';

const videoFlags = (command: Command, place: string, replaced = 'results that exist') =>
  command
    .option('--out-dir <dir>', `where to write (default: ${place})`)
    .option('--root-dir <dir>', "the folder that a list's paths start from")
    .option('--overwrite', `replace ${replaced}`)
    .addHelpText('after', VIDEOS);

function networkFlags(command: Command, finds: ArenaTask, replaced?: string): Command {
  command.requiredOption('--model <network.onnx>', `a network that finds ${finds}`);
  addNetworkFlags(videoFlags(command, 'beside each video', replaced));
  for (const flag of ARENA_FLAGS[finds]()) command.addOption(flag);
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
        .addOption(new Option('--figure <format>', "the figure's format").choices(['svg', 'png']).default('svg'))
        .option('--images', 'also save each counted frame, with the boli circled'),
    run: async ([path], flags, job) => (await import('../pose/boli.ts')).runBoli(path, flags, job),
  });

  addCommand<ObjectFlags>(pose, {
    usage: 'objects <path>',
    summary: 'find the masks of objects in the arena, for each time in which they stay in place',
    example: 'pose objects cage.mp4 --model objects.onnx --images',
    options: (command) =>
      networkFlags(command, 'objects').option(
        '--images',
        "also save each arrangement's first frame, with the objects tinted",
      ),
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
