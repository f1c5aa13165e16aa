import { type Command, InvalidArgumentError, Option } from 'commander';
import type { MultiOptions } from '../../core/heatmaps/multi-options.ts';
import type { NetworkCard } from '../../core/heatmaps/network.ts';
import { anyNumber, positiveNumber } from '../command.ts';
import { zeroOrMore } from '../number-flags.ts';

/** What overrides a network's card. */
export type NetworkFlags = Partial<Pick<NetworkCard, 'mean' | 'sd' | 'shrink' | 'keypoints'>>;

export type PoseFlags = NetworkFlags & Partial<MultiOptions> & { overwrite?: boolean; fresh?: boolean };

const upTo = (most: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Expected a whole number from 1 to ${most}.`);
};

const perChannel = (parse: (text: string) => number) => (text: string) => {
  const values = text.split(',').map(parse);
  if (values.length === 1) return [values[0], values[0], values[0]];
  if (values.length === 3) return values;
  throw new InvalidArgumentError('Expected one number, or three: for red, green and blue.');
};

function names(text: string): string[] {
  const all = text.split(',').map((name) => name.trim());
  if (!all.includes('') && new Set(all).size === all.length) return all;
  throw new InvalidArgumentError('Expected different names with commas between them, such as snout,tail_base.');
}

export const option = (flags: string, text: string, parse: (text: string) => unknown) =>
  new Option(flags, text).argParser(parse);

export const feeding = () => [
  option('--mean <value>', "the input's mean, or three (default: the network's own, else 0.45)", perChannel(anyNumber)),
  option('--sd <value>', "its sd, or three (default: the network's own, else 0.225)", perChannel(positiveNumber)),
  option(
    '--shrink <factor>',
    "make frames this many times smaller first (default: the network's own, else 1)",
    upTo(64),
  ),
];

const grouping = () => [
  option('--min-pose-heatmap-val <value>', 'the lowest peak that counts (0.4)', anyNumber),
  option('--min-embed-sep-between-instances <value>', 'near peaks more alike than this are one (0.1)', zeroOrMore),
  option(
    '--max-embed-sep-within-instances <value>',
    'how unlike the points of one animal may be (0.2)',
    positiveNumber,
  ),
  option('--max-inst-dist-px <px>', 'how far a point may be from the rest of its animal (150)', positiveNumber),
  option('--max-pose-dist-px <px>', 'how far an animal may move between frames (40)', positiveNumber),
  option('--min-joint-count <n>', 'the fewest points of an animal (half the keypoints: 6)', upTo(2000)),
  option('--max-instance-count <n>', 'keep only the most confident animals of a frame (all)', upTo(255)),
  new Option('--pose-smoothing', 'average each point over three frames'),
  new Option('--no-pose-smoothing', 'do not, even if the network asks for it'),
];

const tracking = () => [
  ...feeding(),
  option('--keypoints <names>', "the names of the heat maps (default: the network's own, else JABS's twelve)", names),
  new Option('--overwrite', 'replace a pose file that is already there'),
  new Option('--fresh', 'start at frame 0, even if an earlier run got further'),
];

export function addNetworkFlags(command: Command): void {
  for (const flag of feeding()) command.addOption(flag);
}

export function addPoseFlags(command: Command): void {
  for (const flag of tracking()) command.addOption(flag.helpGroup('Finding poses:'));
  addGroupingFlags(command);
}

export function addGroupingFlags(command: Command): void {
  for (const flag of grouping())
    command.addOption(flag.helpGroup('Several animals (a network may bring its own defaults):'));
}

const given = (flags: object, options: Option[]) =>
  options.flatMap((flag) => {
    const value = (flags as Record<string, number | boolean | unknown[] | undefined>)[flag.attributeName()];
    const isOtherForm = typeof value === 'boolean' && value === flag.negate;
    return value === undefined || isOtherForm ? [] : [{ flag, value }];
  });

export function multiOptionsIn(flags: PoseFlags): Partial<MultiOptions> {
  return Object.fromEntries(given(flags, grouping()).map(({ flag, value }) => [flag.attributeName(), value]));
}

/** The arguments that would give these flags again. */
export function poseArguments(flags: PoseFlags, options = [...tracking(), ...grouping()]): string[] {
  return given(flags, options).map(({ flag, value }) =>
    typeof value === 'boolean' ? flag.long! : `${flag.long}=${String(value)}`,
  );
}
