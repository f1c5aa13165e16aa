import { useMemo } from 'react';
import { cellBouts, type Evaluation, pooledConfusion, seriesOf } from '../../core/evaluation/evaluation.ts';
import { filePrefix } from '../../core/evaluation/tables.ts';
import { confusionFigure } from '../../plots/evaluation/confusion.ts';
import { openBouts } from '../bouts/browsing.ts';
import { FigureCard } from '../results/FigureCard.tsx';
import { announce } from '../ui/toasts.ts';

export const UNLINKED = 'To open frames, name each table after its recording in this project.';

export function openCell(
  evaluation: Evaluation,
  recording: string | undefined,
  truth: number,
  predicted: number,
): void {
  const { labels } = evaluation;
  const series = seriesOf(evaluation, recording);
  const bouts = cellBouts(evaluation, series, truth, predicted);
  if (bouts.length === 0 && series.some(({ link }) => !link)) announce(UNLINKED);
  else openBouts(`${labels[truth]}, predicted as ${labels[predicted]}`, bouts);
}

export function ConfusionCards({ evaluation, recording }: { evaluation: Evaluation; recording?: string }) {
  const [recall, precision] = useMemo(() => {
    const plot = {
      prefix: filePrefix(recording),
      labels: evaluation.labels,
      confusion: pooledConfusion(seriesOf(evaluation, recording)),
      pick: (truth: number, predicted: number) => openCell(evaluation, recording, truth, predicted),
    };
    return [confusionFigure({ ...plot, by: 'recall' }), confusionFigure({ ...plot, by: 'precision' })];
  }, [evaluation, recording]);
  const opens = seriesOf(evaluation, recording).some(({ link }) => link) ? 'A cell opens its frames.' : '';
  return (
    <>
      <FigureCard
        title="Confusion by recall"
        note={`What each true label was taken for: rows add up to 1. ${opens}`}
        figure={recall}
      />
      <FigureCard
        title="Confusion by precision"
        note={`What each prediction really was: columns add up to 1. ${opens}`}
        figure={precision}
      />
    </>
  );
}
