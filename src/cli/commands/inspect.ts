import type { Command } from 'commander';
import { addCommand, positiveNumber, UsageError, wholeNumber } from '../command.ts';
import { addReadingFlags, type ReadingFlags } from '../label-flags.ts';

export interface InspectOptions extends ReadingFlags {
  frame?: number;
  image?: string;
}

export function addInspect(program: Command): void {
  addCommand<InspectOptions>(program, {
    usage: 'inspect <file>',
    summary: 'say what a video, pose or label file holds',
    example: 'inspect cage.avi --frame 120 --image frame.png',
    options: (command) =>
      addReadingFlags(command)
        .option(
          '--frame <n>',
          "a frame, counted from 0: print a pose's points in it, or choose the --image",
          wholeNumber,
        )
        .option('--image <out.png>', 'save a frame of a video as a PNG')
        .option('--fps <rate>', 'frames per second, for a file that states none', positiveNumber),
    abrupt: true,
    async run([file], options, job) {
      if (options.image && !/\.png$/i.test(options.image)) throw new UsageError('--image must name a .png file.');
      return (await import('../inspect/inspect-file.ts')).inspectFile(file, options, job);
    },
  });
}
