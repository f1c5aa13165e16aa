import { useMemo } from 'react';
import { filterInFrames, type FilterSizes } from '../../core/bouts/filter.ts';
import { type BoutScore, filterFor, scoreFilter } from '../../core/bouts/ground-truth.ts';
import { formatCount } from '../../core/words.ts';
import type { Evaluation } from '../../project/postprocess/evaluate.ts';
import { changeBehavior } from '../behaviors/actions.ts';
import { Card } from '../results/Card.tsx';
import { useProject } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';
import { announce, reportError } from '../ui/toasts.ts';
import { useTruthChoices } from './choices.ts';
import { type Count, openCounted } from './truth-bouts.ts';

const COUNTS: [Count, string][] = [
  ['tp', 'found'],
  ['fn', 'missed'],
  ['fp', 'false'],
];

const twoPlaces = (value: number) => (value || 0).toFixed(2);

const NO_FILTER = { unit: 'frames', interpolate: 0, stitch: 0, minBout: 0 } as const;

const sizesText = ({ interpolate, stitch, minBout }: FilterSizes) =>
  `interpolate ${interpolate}, stitch ${stitch} and minimum length ${minBout} frames`;

/** What the shown setting achieves, and the button that makes it the behavior's bout filter. */
export function Verdict({ evaluation, shown }: { evaluation: Evaluation; shown: BoutScore }) {
  const { best, request, comparisons } = evaluation;
  const behavior = useProject((state) => state.behaviors.find(({ name }) => name === request.behavior));
  const source = useTruthChoices((choices) => choices.source);
  const [{ fps }] = comparisons;
  const stored = behavior?.filter ?? NO_FILTER;
  const { now, scoreNow, next } = useMemo(() => {
    const now = filterInFrames(stored, fps);
    const scoreNow = scoreFilter(comparisons, request, now, shown.threshold);
    return { now, scoreNow, next: filterFor(comparisons, request, shown, now.interpolate) };
  }, [stored, fps, comparisons, request, shown]);
  const isApplied = sizesText(now) === sizesText(next.sizes);
  const differs = COUNTS.some(([count]) => next.score[count] !== shown[count]);
  const { stitch, minBout } = shown;
  const isBest = stitch === best.stitch && minBout === best.minBout;
  const size = (frames: number) => `${frames} frames (${(frames / fps).toFixed(2)} s)`;

  async function apply() {
    if (!behavior) return;
    await changeBehavior(behavior, { ...behavior, filter: { unit: 'frames', ...next.sizes } });
    announce(`The bout filter of ${behavior.name} is now ${sizesText(next.sizes)}.`);
  }
  const blocked =
    (source !== 'model' && "A behavior's bout filter acts on the model's predictions, not on this source.") ||
    (isApplied && `This is the bout filter of ${request.behavior} already.`) ||
    (shown.f1 > 0 ? undefined : 'This setting matches no true bout.');
  const controls = (
    <>
      {!isBest && <Button onClick={() => useTruthChoices.setState({ chosen: undefined })}>Show the best</Button>}
      <Button look="primary" blocked={blocked} onClick={() => apply().catch(reportError)}>
        {isApplied ? 'Applied' : `Apply ${isBest ? 'the best' : 'this'} setting`}
      </Button>
    </>
  );
  const present =
    sizesText(now) === sizesText(NO_FILTER)
      ? 'There is no bout filter now'
      : `The bout filter is now ${sizesText(now)}`;
  const asFilter = COUNTS.map(([count, word]) => `${formatCount(next.score[count])} ${word}`).join(', ');
  return (
    <Card title={isBest ? 'Best setting' : 'Chosen setting'} controls={controls}>
      <div className="row truth-verdict">
        <strong>F1 = {twoPlaces(shown.f1)}</strong>
        <span>Stitch gap {size(stitch)}</span>
        <span>Minimum length {size(minBout)}</span>
        <span className="row">
          {COUNTS.map(([count, word]) => (
            <Button
              key={count}
              blocked={shown[count] === 0 ? 'There are none.' : undefined}
              onClick={() => openCounted(evaluation, shown, count)}
            >
              {`${formatCount(shown[count])} ${word}`}
            </Button>
          ))}
        </span>
      </div>
      {source === 'model' && (differs || next.sizes.interpolate !== now.interpolate) && (
        <p>
          The scan takes frames without a prediction as absence; a bout filter interpolates them, or leaves them
          unknown. As a filter, this setting is {sizesText(next.sizes)}, and gives{' '}
          {differs ? `F1 = ${twoPlaces(next.score.f1)}: ${asFilter}` : 'the same scores'}.
        </p>
      )}
      <p className="muted">
        {source === 'model' && `${present}, for an F1 of ${twoPlaces(scoreNow.f1)}. `}Bouts match when they share{' '}
        {Math.round(100 * best.threshold)}% of their frames. Labels that the model was trained on flatter it.
      </p>
    </Card>
  );
}
