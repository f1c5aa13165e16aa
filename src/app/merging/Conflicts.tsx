import './merge.css';
import { formatCount, plural } from '../../core/words.ts';
import type { ConflictText } from '../../project/merge/describe.ts';
import { MERGE_STRATEGIES, type MergeStrategy } from '../../project/merge/strategy.ts';
import { Field } from '../ui/Field.tsx';

const MAX_ROWS = 200;

const STRATEGY_NAMES: Record<MergeStrategy, string> = {
  'destination-wins': "Keep this project's label",
  'behavior-wins': 'Keep the label that says “behavior”',
  'not-behavior-wins': 'Keep the label that says “not behavior”',
  'source-wins': 'Take the incoming label',
};

interface Props {
  conflicts: ConflictText[];
  /** What the other side is called. */
  other: string;
  strategy?: MergeStrategy;
  onChoose: (strategy: MergeStrategy) => void;
}

export function Conflicts({ conflicts, other, strategy, onChoose }: Props) {
  if (conflicts.length === 0) return null;
  return (
    <>
      <section className="merge-part" aria-label="Conflicts">
        <h3 className="section-title">{plural(conflicts.length, 'conflict')}</h3>
        <div tabIndex={0}>
          <table className="table">
            <thead>
              <tr>
                <th>Where</th>
                <th>This project</th>
                <th>{other}</th>
              </tr>
            </thead>
            <tbody>
              {conflicts.slice(0, MAX_ROWS).map(({ where, destination, source, isOpen }, i) => (
                <tr key={i}>
                  <td>{where}</td>
                  <td>{isOpen ? destination : `${destination} (kept)`}</td>
                  <td>{source}</td>
                </tr>
              ))}
            </tbody>
          </table>
          {conflicts.length > MAX_ROWS && <p className="muted">And {formatCount(conflicts.length - MAX_ROWS)} more.</p>}
        </div>
      </section>
      {conflicts.some(({ isOpen }) => isOpen) && (
        <Field label="Where the labels disagree">
          <select value={strategy ?? ''} onChange={({ target }) => onChoose(target.value as MergeStrategy)}>
            <option value="" disabled>
              Choose…
            </option>
            {MERGE_STRATEGIES.map((option) => (
              <option key={option} value={option}>
                {STRATEGY_NAMES[option]}
              </option>
            ))}
          </select>
        </Field>
      )}
    </>
  );
}
