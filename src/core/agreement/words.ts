// What the numbers mean, in the same words for the app and the command line.
import { totalFrames } from '../tracks/interval.ts';
import { plural } from '../words.ts';
import { type Agreement, ratersOf } from './agreement.ts';
import type { Estimate } from './bootstrap.ts';
import { FEWEST_RECORDINGS, MARGIN, type PersonComparison } from './person.ts';
import { type Study, tracksIn } from './study.ts';

export const scoreText = (value: number, places = 2): string =>
  Number.isNaN(value)
    ? 'undefined'
    : value
        .toFixed(places)
        .replace(/^-(?=[0.]*$)/, '')
        .replace('-', '−');

export const intervalText = ({ low, high }: Estimate, places = 2): string =>
  Number.isNaN(low) ? '' : `${scoreText(low, places)} to ${scoreText(high, places)}`;

export const estimateText = (estimate: Estimate, places = 2): string =>
  scoreText(estimate.value, places) + (Number.isNaN(estimate.low) ? '' : ` (${intervalText(estimate, places)})`);

/** Krippendorff's own guide: rely on labels from 0.8, and draw only tentative conclusions from 0.667. */
export const [RELIABLE, TENTATIVE] = [0.8, 0.667];

export function describeAgreement({ overall, behaviors, raters, recordings }: Agreement): string {
  const { value } = overall.alpha;
  if (recordings.length === 0) return 'No frame was labeled by two annotators, so there is nothing to compare.';
  if (Number.isNaN(value)) return 'Agreement is undefined: every frame that was compared has the same label.';
  const how = value >= RELIABLE ? 'well' : value >= TENTATIVE ? 'moderately' : 'poorly';
  const opening = `The ${raters.length} annotators agree ${how} on ${plural(recordings.length, 'recording')}.`;
  const scored = behaviors.filter(({ alpha }) => !Number.isNaN(alpha.value));
  const [worst] = scored.sort((a, b) => a.alpha.value - b.alpha.value);
  if (scored.length < 2 || worst.disputed === 0) return opening;
  return `${opening} They differ most on ${worst.name} (alpha ${scoreText(worst.alpha.value)}).`;
}

const some = (names: readonly string[]) => names.slice(0, 3).join(', ') + (names.length > 3 ? ', …' : '');

function unusedBehaviors({ raters, behaviors, recordings }: Study): string[] {
  const uses = (rater: number, name: string) => recordings.some(({ ratings }) => ratings[rater]?.tracks.has(name));
  return raters.flatMap((rater, r) => {
    if (recordings.every(({ ratings }) => !ratings[r])) return `${rater} has no labels yet.`;
    const unused = behaviors.map(({ name }) => name).filter((name) => !uses(r, name));
    const usedByOthers = unused.filter((name) => raters.some((_, other) => uses(other, name)));
    return usedByOthers.length > 0 ? `${rater} never labeled ${some(usedByOthers)}.` : [];
  });
}

/** Someone marked absence and still left frames unmarked, so those may never have been watched. */
const isSparse = ({ recordings }: Study) =>
  recordings.some((recording) =>
    tracksIn(recording).some(
      ({ track }) => track.some(({ present }) => !present) && totalFrames(track) < recording.frames,
    ),
  );

/** What a reader must know to trust the numbers. */
export function agreementCaveats(
  study: Study,
  { options, recordings, completeRecordings, pairs }: Agreement,
): string[] {
  const alone = study.recordings.filter((recording) => ratersOf(recording).length === 1).map(({ id }) => id);
  const count = recordings.length;
  return [
    ...unusedBehaviors(study),
    alone.length > 0 && `Left out: ${plural(alone.length, 'recording')} with only one annotator (${some(alone)}).`,
    completeRecordings < count &&
      `Fleiss' kappa and the ICC need every annotator, and so use ${completeRecordings} of the ${plural(count, 'recording')}. Alpha and the pairs use all.`,
    options.resamples > 0 && count === 1 && 'One recording gives no intervals and no ICC.',
    options.resamples > 0 &&
      count > 1 &&
      count < FEWEST_RECORDINGS &&
      `With only ${count} recordings, the intervals are too narrow and the ICC is rough.`,
    options.unlabeled === 'idle' &&
      pairs.length > 0 &&
      isSparse(study) &&
      'Some frames are marked as absent. If the unmarked ones were not watched, count unlabeled frames as missing.',
  ].filter((caveat) => caveat !== false);
}

const VERDICTS: Record<PersonComparison['verdict'], string> = {
  below: 'Not yet',
  above: 'Yes',
  level: 'Yes',
  unclear: 'Too close to tell',
  unknown: 'Unknown',
};

export function verdictText({ verdict, recordings }: PersonComparison): string {
  return verdict === 'unclear' && recordings < FEWEST_RECORDINGS ? 'Too few recordings' : VERDICTS[verdict];
}

export function describeComparison(comparison: PersonComparison): string {
  const { verdict, recordings, modelMean, peopleMean, difference } = comparison;
  if (recordings === 0)
    return 'No recording has both two annotators and an answer from a model that did not train on it.';
  if (verdict === 'unknown') return 'The annotators saw none of it in these recordings.';
  const scores = `The model agrees with the annotators at ${scoreText(modelMean)}, and they with each other at ${scoreText(peopleMean)}, on ${plural(recordings, 'recording')}.`;
  const meaning = {
    below: `It is more than ${MARGIN} behind them.`,
    above: 'It agrees with them better than they do with each other.',
    level: `It is no more than ${MARGIN} behind them.`,
    unclear:
      recordings < FEWEST_RECORDINGS
        ? `A verdict takes ${FEWEST_RECORDINGS} or more.`
        : Number.isNaN(difference.low)
          ? 'A verdict takes an interval.'
          : `It may or may not be within ${MARGIN} of them; more recordings would narrow that down.`,
  };
  return `${scores} ${meaning[verdict]}`;
}
