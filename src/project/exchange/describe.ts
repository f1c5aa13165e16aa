import { countTracks } from '../../core/tracks/track.ts';
import { formatCount, formatRate, plural } from '../../core/words.ts';
import type { Fit, ImportPlan } from './plan.ts';

// An import in words, the same in the app and on the command line.

export function describeLength({ length, frames }: Fit): string | undefined {
  if (!length) return undefined;
  const verb = length.isStated ? 'cover' : 'run on for';
  return `The labels ${verb} ${plural(length.frames, 'frame')}, and the recording has ${formatCount(frames)}.`;
}

export const describeRate = ({ rate, fps }: Fit): string | undefined =>
  rate && `The labels were made at ${formatRate(rate.fps)}, and the recording has ${formatRate(fps)}.`;

export const describeVideoOffset = ({ videoOffset }: Fit): string | undefined =>
  videoOffset === 0
    ? undefined
    : `The video is offset by ${plural(videoOffset, 'frame')}, so labels that were made on it need the offset ${-videoOffset}.`;

export const describeDroppedBouts = ({ dropped }: Fit): string[] =>
  dropped.map(({ reason, bouts }) => `Dropped because ${reason}: ${plural(bouts, 'bout')}.`);

export function describeFit(fit: Fit): string[] {
  const { offset, rate } = fit;
  const length = describeLength(fit);
  return [
    rate && `${describeRate(fit)} The ${rate.keep} stay as they are (--keep).`,
    length && offset === 0 ? `${length} Both start at frame 0 (--offset).` : length,
    offset === 0 ? describeVideoOffset(fit) : `The labels are moved by ${plural(offset, 'frame')}.`,
    ...describeDroppedBouts(fit),
    ...fit.remarks,
  ].filter((line) => line !== undefined);
}

/** "1,200 labeled frames in 3 recordings, 2 new behaviors" */
export function describeTotals({ recordings, predictions, behaviors }: ImportPlan): string {
  const sum = (key: 'frames' | 'notes') => recordings.reduce((total, { added }) => total + added[key], 0);
  const predicted = countTracks(
    predictions.flatMap(({ tracks }) => [...tracks.values()].flatMap((own) => [...own.values()])),
  );
  const labeled = new Set(recordings.map(({ files }) => files.id)).size;
  const raters = new Set(recordings.flatMap(({ annotator }) => annotator ?? [])).size;
  return [
    labeled > 0 &&
      `${plural(sum('frames'), 'labeled frame')} in ${plural(labeled, 'recording')}${raters > 0 ? ` for ${plural(raters, 'annotator')}` : ''}`,
    predictions.length > 0 &&
      `${plural(predicted.presentBouts, 'predicted bout')} in ${plural(predictions.length, 'recording')}`,
    sum('notes') > 0 && plural(sum('notes'), 'note'),
    behaviors.length > 0 && plural(behaviors.length, 'new behavior'),
  ]
    .filter(Boolean)
    .join(', ');
}
