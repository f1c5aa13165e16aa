import type { BehaviorInfo } from '../../core/learn/model.ts';
import { Change } from '../learning/Change.tsx';
import { formatScore } from '../learning/versions.ts';

const TILES = [
  ['frame', 'f1', 'Frame F1', 'Precision and recall in one number'],
  ['frame', 'precision', 'Precision', 'Of the frames predicted as the behavior, the share labeled so'],
  ['frame', 'recall', 'Recall', 'Of the frames labeled as the behavior, the share predicted so'],
  ['bout', 'f1', 'Bout F1', 'Bout precision and recall in one number'],
  ['bout', 'precision', 'Bout precision', 'Of the predicted bouts, the share of which half the labels agree'],
  ['bout', 'recall', 'Bout recall', 'Of the labeled bouts, the share of which half is predicted'],
] as const;

/** `against` names the version that `other` belongs to. */
export function ScoreTiles({ info, other, against }: { info: BehaviorInfo; other?: BehaviorInfo; against: string }) {
  return (
    <dl className="tiles">
      {TILES.map(([level, measure, name, meaning]) => {
        const score = info.scores?.[level]?.[measure];
        if (score === undefined) return null;
        return (
          <div key={name} title={meaning}>
            <dt className="muted">{name}</dt>
            <dd>
              <strong className="digits">{formatScore(score)}</strong>{' '}
              <Change from={other?.scores?.[level]?.[measure]} to={score} title={`Compared with ${against}`} />
            </dd>
          </div>
        );
      })}
    </dl>
  );
}
