import { useState } from 'react';
import type { Report } from '../../core/learn/report/report.ts';
import { precisionRecallPlot } from '../../plots/model-plots.ts';
import { classifyWith } from '../learning/classify.ts';
import { ask } from '../learning/client.ts';
import { type BehaviorVersion, formatScore } from '../learning/versions.ts';
import { writing } from '../session/project-lists.ts';
import { Button } from '../ui/Button.tsx';
import { reportError } from '../ui/toasts.ts';
import { Card } from './Card.tsx';
import { PlotView } from '../ui/PlotView.tsx';

interface Props {
  model: BehaviorVersion;
  curve: Report['curve'];
  /** The curve of the version in use, when another is shown. */
  other?: Report['curve'];
  color: string;
  onApplied: () => void;
}

const WHY_HIGHER =
  'These can be a little higher than the scores above, for which each fold’s threshold was chosen on the other folds.';

export function ThresholdCard({ model: { version, info }, curve, other, color, onApplied }: Props) {
  const own = Math.min(99, Math.max(1, Math.round(100 * info.decoding.threshold)));
  const [percent, setPercent] = useState(own);
  const [applying, setApplying] = useState(false);
  const chosen = curve.find(({ threshold }) => Math.round(100 * threshold) === percent) ?? curve[0];

  function apply(): void {
    setApplying(true);
    writing(() => ask('moveThreshold', { version, behavior: info.name, lab: info.lab, threshold: chosen.threshold }))
      .then((moved) => {
        onApplied();
        void classifyWith(moved, [info.name]);
      }, reportError)
      .finally(() => setApplying(false));
  }

  return (
    <Card title="Threshold">
      <p className="digits" role="status" aria-label="Scores at this threshold" title={WHY_HIGHER}>
        At {percent}%: precision {formatScore(chosen.precision)}, recall {formatScore(chosen.recall)}, F1{' '}
        {formatScore(chosen.f1)}
        {info.hmm && <span className="muted">, without the HMM</span>}
        {other && <span className="muted">. Dashed: the version in use.</span>}
      </p>
      <PlotView color={color} draw={(look) => precisionRecallPlot({ curve, chosen, other }, look)} />
      <div className="row">
        <input
          className="grow"
          type="range"
          aria-label="Threshold"
          aria-valuetext={`${percent}%`}
          min={1}
          max={99}
          value={percent}
          onChange={({ target }) => setPercent(target.valueAsNumber)}
        />
        <Button
          onClick={apply}
          blocked={
            info.hmm
              ? 'With HMM smoothing, no threshold is used.'
              : applying
                ? 'Applying.'
                : percent === own
                  ? 'Move the threshold first.'
                  : undefined
          }
        >
          Apply
        </Button>
      </div>
    </Card>
  );
}
