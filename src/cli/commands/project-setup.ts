import { type Command, InvalidArgumentError } from 'commander';
import type { Landmark } from '../../core/pose/pose.ts';
import { addCommand, positiveNumber, repeatable } from '../command.ts';
import type { SetupFlags } from '../setup/steps.ts';

const CLEARABLE = ['fps', 'scale', 'landmarks', 'skeleton', 'tags'];

function twoSides(text: string, at = text.indexOf('=')): [string, string] {
  if (at < 1) throw new InvalidArgumentError('Expected a name, "=" and a value.');
  return [text.slice(0, at), text.slice(at + 1)];
}

function numbers(text: string): number[] {
  const values = text.split(',').map((cell) => (cell.trim() === '' ? NaN : Number(cell)));
  if (!values.every(Number.isFinite)) throw new InvalidArgumentError('Expected numbers with commas between them.');
  return values;
}

function scaleOfLine(text: string): number {
  const [x1, y1, x2, y2, cm, ...more] = numbers(text);
  const scale = cm / Math.hypot(x2 - x1, y2 - y1);
  if (more.length > 0 || !(scale > 0 && Number.isFinite(scale)))
    throw new InvalidArgumentError('Expected two different points and a length above 0.');
  return scale;
}

const landmark = (polygon: boolean) =>
  repeatable((text): Landmark => {
    const [name, list] = twoSides(text, text.lastIndexOf('='));
    const values = numbers(list);
    if (values.length % 2 !== 0 || (polygon && values.length < 6))
      throw new InvalidArgumentError(`Expected an x and a y for ${polygon ? 'three or more points' : 'each point'}.`);
    return { name, points: values.flatMap((x, i) => (i % 2 === 0 ? [[x, values[i + 1]]] : [])), polygon };
  });

function clearable(text: string): string {
  if (!CLEARABLE.includes(text)) throw new InvalidArgumentError(`Expected one of: ${CLEARABLE.join(', ')}.`);
  return text;
}

export function addProjectSetup(project: Command): void {
  const sides = repeatable((text) => twoSides(text));
  addCommand<SetupFlags>(project, {
    usage: 'setup <folder>',
    summary: 'show and correct how files are paired; set the rate, scale, landmarks, skeleton and tags',
    example: 'project setup my-project --fps 25 --length 80,60,560,60,40 --tags animals.csv',
    options: (command) =>
      command
        .option('--pair <video=pose>', 'give a video a pose file (FILE::VIDEO for one of several), or none', sides)
        .option('--reconnect <labels=recording>', 'give labels that lost their files those of a recording', sides)
        .option('--recording <name>', 'set what follows for this recording, not all', repeatable(String))
        .option('--fps <rate>', 'frames per second, where no file states one', positiveNumber)
        .option('--scale <cm>', 'centimeters per pixel', positiveNumber)
        .option('--length <x1,y1,x2,y2,cm>', 'the scale, from two points a known length apart', scaleOfLine)
        .option('--landmark <name=x,y,...>', 'one or more points that never move', landmark(false))
        .option('--outline <name=x,y,...>', 'a landmark that is the outline of an area', landmark(true))
        .option('--edge <keypoint=keypoint>', "a line of the skeleton; together they replace the file's", sides)
        .option('--skeleton <config.yaml>', "take the skeleton's lines from a DeepLabCut project")
        .option('--tags <table>', 'import a CSV, TSV or xlsx table of metadata')
        .option('--key-column <name>', 'its column that names the recordings (default: the one that names most)')
        .option('--partial', "that column holds a part of the names, such as an animal's id")
        .option('--clear <what>', `first take away what was set: ${CLEARABLE.join(', ')}`, repeatable(clearable))
        .option('--dry-run', 'show the result, and change nothing'),
    run: async ([folder], flags, job) => (await import('../setup/set-up.ts')).runSetup(folder, flags, job),
  });
}
