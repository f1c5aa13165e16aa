import { plural } from '../../../core/words.ts';
import type { Queue } from '../../../project/review/queue.ts';
import { CommandButton } from '../../commands/CommandButton.tsx';
import { useLearning } from '../../learning/store.ts';
import { Button } from '../../ui/Button.tsx';
import { GoTo } from '../../ui/GoTo.tsx';
import { readAgain, setFilters, useReview } from './store.ts';
import { takeUpSkipped } from './verdicts.ts';

const NO_FILTERS = Object.fromEntries(
  ['behavior', 'recording', 'animal', 'minSeconds', 'maxSeconds', 'minConfidence', 'maxConfidence'].map((name) => [
    name,
    undefined,
  ]),
);

/** What there is to do when no bout is waiting. */
export function QueueEnd({ queue }: { queue: Queue }) {
  const { filters, outcomes, entries = [] } = useReview();
  const isLearning = useLearning((state) => state.job !== undefined);
  const kinds = entries.flatMap(({ key }) => outcomes.get(key)?.kind ?? []);
  const count = (kind: string) => kinds.filter((other) => other === kind).length;
  const isFiltered = Object.entries(filters).some(([name, value]) => name in NO_FILTERS && value !== undefined);
  const more = queue.waiting - queue.bouts.length;
  const tally = ['accepted', 'rejected', 'changed', 'skipped'].filter(count).map((kind) => `${count(kind)} ${kind}`);

  function words(): [string, string] {
    if (entries.length > 0)
      return [
        more > 0 ? 'This batch is done' : 'The queue is done',
        `${tally.join(', ')}. Verdicts are labels, so the next training learns from them.`,
      ];
    if (queue.settled > 0) return ['Nothing is waiting', 'All of these bouts have labels.'];
    if (queue.behaviors.length === 0) {
      return [
        'No bouts to review',
        'Predicted bouts are listed here once a model has been trained or imported. A rule’s or another annotator’s can be chosen under “Bouts from”.',
      ];
    }
    if (filters.offer !== 'near-misses')
      return ['No bouts to review', `This source has no bout${isFiltered ? ' that passes the filters' : ''}.`];
    return [
      'No near misses',
      queue.hasProbabilities
        ? 'The model came close nowhere else.'
        : 'They are found from probabilities, and this source has none.',
    ];
  }

  if (isLearning && more <= 0 && count('skipped') === 0) {
    return (
      <div className="empty">
        <h2>The model is at work</h2>
        <p>Its bouts are listed here as soon as it has finished.</p>
      </div>
    );
  }
  const [title, text] = words();
  return (
    <div className="empty">
      <h2>{title}</h2>
      <p>{text}</p>
      <div className="row">
        {more > 0 && (
          <Button look="primary" onClick={readAgain}>
            Go on with the other {plural(more, 'bout')}
          </Button>
        )}
        {count('skipped') > 0 && <Button onClick={takeUpSkipped}>Go through the skipped</Button>}
        {isFiltered && <Button onClick={() => setFilters(NO_FILTERS)}>Clear the filters</Button>}
        {filters.offer === 'bouts' && queue.hasProbabilities && queue.behaviors.length > 0 && (
          <Button onClick={() => setFilters({ offer: 'near-misses' })}>Look for missed bouts</Button>
        )}
        {queue.behaviors.length === 0 && <GoTo screen="label" />}
        <CommandButton command="train-all">Train all behaviors</CommandButton>
      </div>
    </div>
  );
}
