import { type Figure, SERIES_COLORS } from '../../plots/figure.ts';
import { PlotView } from '../ui/PlotView.tsx';
import { Card, type CardProps, SaveButton } from './Card.tsx';
import { saveFigure } from './saving.ts';

/** It is drawn again only when `figure` is another object, so memoize it. */
export function FigureCard({ figure, controls, ...card }: CardProps & { figure: Figure }) {
  const buttons = (
    <>
      {controls}
      <SaveButton format="SVG" save={() => saveFigure(figure, 'svg')} />
      <SaveButton format="PNG" save={() => saveFigure(figure, 'png')} />
    </>
  );
  return (
    <Card {...card} controls={buttons}>
      <div className="figure" style={{ height: figure.height }}>
        <PlotView color={SERIES_COLORS[4]} draw={figure.draw} />
      </div>
    </Card>
  );
}
