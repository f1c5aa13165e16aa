import { fileError } from '../../core/errors.ts';
import { gather } from '../../core/summaries/groups.ts';
import type { FileLabels } from '../../formats/label-file.ts';
import { quoted, stemOf } from '../../formats/labels/collector.ts';
import { comparable } from '../pairing.ts';

export interface FoundLabels {
  path: string;
  labels: FileLabels;
}

export interface Owner {
  rater: string;
  recording: string;
}

/** What a file's path says about its labels. */
type Reading = (path: string) => Owner | undefined;

const partsOf = (path: string) => path.split(/[/\\]/);

/** The ways in which people name such files: in a folder per rater, "cage1_ann", "ann_cage1", or just "ann". */
function readingsOf(paths: readonly string[]): Reading[] {
  const folders = paths.map((path) => partsOf(path).slice(0, -1));
  const deepest = folders.reduce((most, { length }) => Math.max(most, length), 0);
  const split = (pattern: RegExp) => (path: string) => pattern.exec(stemOf(path))?.groups as Owner | undefined;
  const inFolder = (depth: number) => (path: string) => ({
    rater: partsOf(path).slice(0, -1)[depth],
    recording: stemOf(path),
  });
  return [
    ...Array.from({ length: deepest }, (_, depth) => inFolder(depth)),
    split(/^(?<recording>.+)[ ._-](?<rater>[^ ._-]+)$/),
    split(/^(?<rater>[^ ._-]+)[ ._-](?<recording>.+)$/),
    (path) => ({ rater: stemOf(path), recording: 'recording' }),
  ];
}

const ownerIn = ({ path, labels }: FoundLabels, read: Reading): Partial<Owner> => ({
  rater: labels.annotator ?? read(path)?.rater,
  recording: labels.name ?? (labels.annotator ? stemOf(path) : read(path)?.recording),
});

/** Whether each has an owner of its own, and some recording has two raters. */
function isComparison(owners: readonly Partial<Owner>[]): owners is Owner[] {
  if (owners.some(({ rater, recording }) => !rater || !recording)) return false;
  const byRecording = gather(owners, ({ recording = '' }) => comparable(recording));
  const isDistinct = byRecording.every((own) => new Set(own.map(({ rater }) => rater)).size === own.length);
  return isDistinct && byRecording.length < owners.length;
}

const ONLY_RATER = 'annotator';

/**
 * Whose each file's labels are, and of which recording. What a file does not say is taken from its path, in the way
 * that needs the fewest raters; `say` tells how. With `needsSeveral` false, files that name no recording are one
 * person's unless they are in folders.
 */
export function nameRaters(found: readonly FoundLabels[], say: (notice: string) => void, needsSeveral = true): Owner[] {
  const unnamed = found.filter(({ labels }) => !labels.annotator);
  const asOne = found.map(({ path, labels }) => ({
    rater: labels.annotator ?? ONLY_RATER,
    recording: labels.name ?? stemOf(path),
  }));
  if (unnamed.length === 0) return asOne;
  if (!needsSeveral && new Set(asOne.map((owner) => JSON.stringify(owner))).size === found.length) return asOne;
  const count = (owners: Owner[]) => new Set(owners.map(({ rater }) => rater)).size;
  const best = readingsOf(unnamed.map(({ path }) => path))
    .map((read) => found.map((one) => ownerIn(one, read)))
    .filter(isComparison)
    .sort((a, b) => count(a) - count(b))
    .at(0);
  if (!best && unnamed.length < found.length)
    throw fileError(
      unnamed[0].path,
      'it names no annotator. Add a column for that, or put the file in a folder named after them.',
    );
  if (!best) return asOne;
  const { rater, recording } = best[found.indexOf(unnamed[0])];
  say(
    `Files that name no annotator go by their names: ${unnamed[0].path} is taken as ${quoted(recording)} labeled by ${quoted(rater)}.`,
  );
  return best;
}
