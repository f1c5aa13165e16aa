import { useMemo } from 'react';
import { type Evaluation, linkedBout, seriesOf, seriesTitle } from '../../core/evaluation/evaluation.ts';
import { fingerprintFigure } from '../../plots/evaluation/fingerprint.ts';
import { openBouts } from '../bouts/browsing.ts';
import { FigureCard } from '../results/FigureCard.tsx';
import { announce } from '../ui/toasts.ts';
import { UNLINKED } from './ConfusionCards.tsx';
import type { Choices } from './store.ts';

interface Props {
  evaluation: Evaluation;
  choices: Choices;
  onChange: (change: Choices) => void;
}

export function FingerprintCard({ evaluation, choices, onChange }: Props) {
  const offered = seriesOf(evaluation, choices.recording);
  const first = offered.find((own) => seriesTitle(own) === choices.fingerprint) ?? offered[0];
  const others = evaluation.series.filter((own) => own !== first);
  const second = others.find((own) => seriesTitle(own) === choices.beside);
  const figure = useMemo(
    () =>
      fingerprintFigure(evaluation.labels, second ? [first, second] : [first], (series, frames, label) =>
        series.link
          ? openBouts(evaluation.labels[label], linkedBout(series, frames, evaluation.behaviors[label]))
          : announce(UNLINKED),
      ),
    [evaluation, first, second],
  );
  const options = (all: typeof offered) => all.map(seriesTitle).map((title) => <option key={title}>{title}</option>);
  const controls = (
    <>
      <select
        aria-label="Fingerprint of"
        value={seriesTitle(first)}
        onChange={({ target }) => onChange({ fingerprint: target.value })}
      >
        {options(offered)}
      </select>
      {others.length > 0 && (
        <select
          aria-label="Side by side with"
          value={second ? seriesTitle(second) : ''}
          onChange={({ target }) => onChange({ beside: target.value })}
        >
          <option value="">Side by side with…</option>
          {options(others)}
        </select>
      )}
    </>
  );
  const note =
    'The darker, the surer the model. A good model is dark under the red bars, and white where another row has them.';
  return <FigureCard title="Fingerprint" note={note} controls={controls} figure={figure} />;
}
