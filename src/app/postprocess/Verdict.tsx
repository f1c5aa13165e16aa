import { filterInFrames } from '../../core/bouts/filter.ts';
import { type BoutScore, scoresAt } from '../../core/bouts/ground-truth.ts';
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

/** What the shown setting achieves, and the button that makes it the behavior's bout filter. */
export function Verdict({ evaluation, shown }: { evaluation: Evaluation; shown: BoutScore }) {
  const { best, scores, request, comparisons } = evaluation;
  const behavior = useProject((state) => state.behaviors.find(({ name }) => name === request.behavior));
  const source = useTruthChoices((choices) => choices.source);
  const [{ fps }] = comparisons;
  const now = behavior?.filter ? filterInFrames(behavior.filter, fps) : { interpolate: 0, stitch: 0, minBout: 0 };
  const scoreNow = scoresAt(scores, now).find(({ threshold }) => threshold === best.threshold);
  const { stitch, minBout } = shown;
  const isBest = stitch === best.stitch && minBout === best.minBout;
  const size = (frames: number) => `${frames} frames (${(frames / fps).toFixed(2)} s)`;

  async function apply() {
    if (!behavior) return;
    const filter = { unit: 'frames', interpolate: now.interpolate, stitch, minBout } as const;
    await changeBehavior(behavior, { ...behavior, filter });
    announce(
      `The bout filter of ${behavior.name} now has a stitch gap of ${stitch} and a minimum length of ${minBout}.`,
    );
  }
  const blocked =
    (source !== 'model' && "A behavior's bout filter acts on the model's predictions, not on this source.") ||
    (scoreNow === shown && `This is the bout filter of ${request.behavior} already.`) ||
    (shown.f1 > 0 ? undefined : 'This setting matches no true bout.');
  const controls = (
    <>
      {!isBest && <Button onClick={() => useTruthChoices.setState({ chosen: undefined })}>Show the best</Button>}
      <Button look="primary" blocked={blocked} onClick={() => apply().catch(reportError)}>
        {scoreNow === shown ? 'Applied' : `Apply ${isBest ? 'the best' : 'this'} setting`}
      </Button>
    </>
  );
  const present = `The bout filter now has a stitch gap of ${now.stitch} and a minimum length of ${now.minBout}`;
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
      <p className="muted">
        {present}
        {scoreNow && `, for an F1 of ${twoPlaces(scoreNow.f1)}`}. Bouts match when they share{' '}
        {Math.round(100 * best.threshold)}% of their frames. Labels that the model was trained on flatter it.
      </p>
    </Card>
  );
}
