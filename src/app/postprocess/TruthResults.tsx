import { useMemo } from 'react';
import * as truth from '../../core/bouts/ground-truth.ts';
import * as plots from '../../plots/ground-truth-plots.ts';
import { frameTable, isOutcome } from '../../core/bouts/frame-scores.ts';
import type { Evaluation } from '../../project/postprocess/evaluate.ts';
import { FigureCard } from '../results/FigureCard.tsx';
import { TableCard } from '../results/TableCard.tsx';
import { useTruthChoices } from './choices.ts';
import { type Count, isCount, openCounted, openFrames, openLane } from './truth-bouts.ts';
import { Verdict } from './Verdict.tsx';

const ROWS_TO_A_PAGE = 24;
const MISTAKES_OF: Record<'precision' | 'recall' | 'f1', Count[]> = {
  precision: ['fp'],
  recall: ['fn'],
  f1: ['fn', 'fp'],
};

const chooseSetting = ({ stitch, minBout }: truth.Setting) => useTruthChoices.setState({ chosen: { stitch, minBout } });

function EthogramCard({ evaluation, shown }: { evaluation: Evaluation; shown: truth.Setting }) {
  const { comparisons, request } = evaluation;
  const pages = Math.ceil(comparisons.length / ROWS_TO_A_PAGE);
  const page = Math.min(
    pages - 1,
    useTruthChoices((choices) => choices.ethogramPage),
  );
  const figure = useMemo(() => {
    const rows = comparisons.slice(page * ROWS_TO_A_PAGE, (page + 1) * ROWS_TO_A_PAGE);
    return plots.truthEthogramFigure(rows, { ...request, ...shown }, (...lane) => openLane(request.behavior, ...lane));
  }, [comparisons, request, shown, page]);
  const pager = pages > 1 && (
    <select
      aria-label="Page"
      value={page}
      onChange={({ target }) => useTruthChoices.setState({ ethogramPage: Number(target.value) })}
    >
      {Array.from({ length: pages }, (_, i) => (
        <option key={i} value={i}>{`Page ${i + 1} of ${pages}`}</option>
      ))}
    </select>
  );
  return (
    <FigureCard title="Labels above predictions" note="Click a bout to watch it." figure={figure} controls={pager} />
  );
}

function ScoreCard(props: {
  title: string;
  name: string;
  note: string;
  evaluation: Evaluation;
  scores: truth.BoutScore[];
}) {
  const { name, evaluation, scores, ...card } = props;
  const table = useMemo(() => truth.scoreTable(name, scores), [name, scores]);
  const opens = (row: number, column: string) => {
    if (column === 'f1' && scores === evaluation.scores) return () => chooseSetting(scores[row]);
    return isCount(column) && scores[row][column] > 0 ? () => openCounted(evaluation, scores[row], column) : undefined;
  };
  return <TableCard {...card} table={table} opens={opens} />;
}

export function TruthResults({ evaluation }: { evaluation: Evaluation }) {
  const { scores, best, byVideo, pooled } = evaluation;
  const chosen = useTruthChoices((choices) => choices.chosen);
  const { shown, curve, scan, bouts } = useMemo(() => {
    const picked = truth.scoresAt(scores, chosen ?? best);
    const curve = picked.length > 0 ? picked : truth.scoresAt(scores, best);
    const atMiddle = curve.find(({ threshold }) => threshold === best.threshold) ?? best;
    return {
      shown: atMiddle,
      curve,
      scan: plots.scanFigure(scores, best, { chosen: atMiddle, pick: chooseSetting }),
      bouts: plots.boutPerformanceFigure(curve, (score, ratio) =>
        openCounted(evaluation, score, ...MISTAKES_OF[ratio]),
      ),
    };
  }, [evaluation, scores, best, chosen]);
  const frames = useMemo(
    () => plots.framewiseFigure(byVideo, (video) => openFrames(evaluation, video, 'FN', 'FP')),
    [evaluation, byVideo],
  );
  const frameRows = [...byVideo, pooled];
  const opensFrames = (row: number, column: string) =>
    isOutcome(column) && frameRows[row][column] > 0
      ? () => openFrames(evaluation, byVideo.at(row)?.video, column)
      : undefined;
  return (
    <>
      <Verdict evaluation={evaluation} shown={shown} />
      <div className="card-grid">
        <FigureCard title="Scan" note="The star is the best. Click a setting to look at it." figure={scan} />
        <FigureCard title="Bouts" note="Click a point to watch the mistakes behind it." figure={bouts} />
      </div>
      <EthogramCard evaluation={evaluation} shown={shown} />
      <div className="card-grid">
        <FigureCard title="Frames" note="Click a video's point to watch its mistakes." figure={frames} />
        <ScoreCard
          title="Bouts by overlap"
          name="bout_performance"
          note="Bouts found (tp), missed (fn) and false (fp), with precision, recall and F1."
          evaluation={evaluation}
          scores={curve}
        />
      </div>
      <TableCard
        title="Frames by video"
        note="Of the frames that have both a label and a prediction, before any filter."
        table={frameTable(frameRows)}
        opens={opensFrames}
      />
      <ScoreCard
        title="Whole scan"
        name="scan_performance"
        note="Choose an F1 to look at its setting."
        evaluation={evaluation}
        scores={scores}
      />
    </>
  );
}
