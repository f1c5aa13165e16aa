import { useMemo } from 'react';
import type { Agreement, LabelScores, PairScores, RecordingAgreement } from '../../core/agreement/agreement.ts';
import type { Estimate } from '../../core/agreement/bootstrap.ts';
import { type DisputeQuery, disputesOf } from '../../core/agreement/disputes.ts';
import {
  behaviorsTable,
  OVERALL,
  pairName,
  pairsTable,
  recordingsTable,
  totalsTable,
} from '../../core/agreement/tables.ts';
import { describeAgreement, intervalText, RELIABLE, scoreText, TENTATIVE } from '../../core/agreement/words.ts';
import { agreementFigure, totalsFigure } from '../../plots/agreement/raters.ts';
import type { ReadStudy } from '../../project/agreement/read-project.ts';
import { Card, SaveButton } from '../results/Card.tsx';
import { FigureCard } from '../results/FigureCard.tsx';
import { useRemembered } from '../results/remembered.ts';
import { saveTable } from '../results/saving.ts';
import { play } from './play.ts';
import { ScoreCard, type ScoreColumn } from './ScoreCard.tsx';

const ALPHA = "Krippendorff's alpha";
const FLEISS = "Fleiss' kappa";
const ICC = 'ICC(2,1): whether annotators reach the same total for each recording. 1 is the same totals.';

const BEHAVIOR_COLUMNS: ScoreColumn<LabelScores & DisputeQuery>[] = [
  { name: 'Behavior', cell: ({ name }) => name },
  {
    name: ALPHA,
    meaning: 'Over the frames that two or more annotators answered',
    cell: ({ alpha }) => alpha,
    opens: true,
  },
  { name: FLEISS, meaning: 'Over the frames that every annotator answered', cell: ({ kappa }) => kappa, opens: true },
  { name: 'ICC of totals', meaning: ICC, cell: ({ icc }) => icc, opens: true },
  { name: 'Frames compared', cell: ({ compared }) => compared },
  { name: 'Frames in dispute', cell: ({ disputed }) => disputed, opens: true },
];

const PAIR_COLUMNS: ScoreColumn<PairScores & DisputeQuery & { pair: string; behavior: string; icc?: Estimate }>[] = [
  { name: 'Annotators', cell: ({ pair }) => pair },
  { name: 'Behavior', cell: ({ behavior }) => behavior },
  {
    name: "Cohen's kappa",
    meaning: 'Agreement beyond chance, frame by frame',
    cell: ({ kappa }) => kappa,
    opens: true,
  },
  { name: 'Frame F1', cell: ({ frameF1 }) => frameF1, opens: true },
  { name: 'Bout F1', cell: ({ boutF1 }) => boutF1, opens: true },
  { name: 'Edge F1', cell: ({ edgeF1 }) => edgeF1, opens: true },
  { name: 'ICC of totals', meaning: ICC, cell: ({ icc }) => icc ?? '', opens: true },
];

function Tile({ name, estimate, open }: { name: string; estimate: Estimate; open: () => void }) {
  const interval = intervalText(estimate);
  return (
    <button type="button" className="score-tile" title="Play the frames in dispute" onClick={open}>
      <span className="muted">{name}</span>
      <strong className="digits">{scoreText(estimate.value)}</strong>
      <small className="muted digits">{interval ? `95%: ${interval}` : 'no interval'}</small>
    </button>
  );
}

interface Props {
  agreement: Agreement;
  open: (query: DisputeQuery) => void;
}

function Overall({ agreement, open }: Props) {
  return (
    <Card title="Overall agreement">
      <div className="overall">
        <Tile name={ALPHA} estimate={agreement.overall.alpha} open={() => open({})} />
        <Tile name={FLEISS} estimate={agreement.overall.kappa} open={() => open({})} />
        <div className="stack">
          <p className="verdict">{describeAgreement(agreement)}</p>
          <p className="muted">
            1 is the same label on every frame, and 0 is no better than chance. The usual guide is to rely on labels
            from {RELIABLE}, and to be careful below {TENTATIVE}. Intervals show what other recordings might have given.
            Click a number to play the frames in dispute, the longest first.
          </p>
        </div>
      </div>
    </Card>
  );
}

function Pairs({ agreement, open }: Props) {
  const { pairs, raters, behaviors, options } = agreement;
  const rows = pairs.flatMap((own) => {
    const who = { pair: pairName(raters, own.pair), raters: own.pair };
    const each = own.behaviors.map((one, label) => ({ ...who, ...one, label, behavior: behaviors[label].name }));
    return [...each, { ...who, ...own.overall, behavior: OVERALL }];
  });
  const note = `Frame F1 is the share of the frames they marked that the other marked too. Bout F1 is the share of their bouts that overlap one of the other's or lie within ${options.tolerance} s of it; for edge F1, both the start and the end must be that close.`;
  return (
    <ScoreCard
      title="Each pair of annotators"
      note={note}
      rows={rows}
      columns={PAIR_COLUMNS}
      saved={pairsTable(agreement)}
      open={open}
    />
  );
}

function Totals({ agreement, open }: Props) {
  const [chosen, setChosen] = useRemembered('behavior of the totals', 0);
  const label = chosen < agreement.behaviors.length ? chosen : 0;
  const figure = useMemo(() => totalsFigure(agreement, label, open), [agreement, label, open]);
  const controls = (
    <>
      <select aria-label="Behavior" value={label} onChange={({ target }) => setChosen(Number(target.value))}>
        {agreement.behaviors.map(({ name }, b) => (
          <option key={b} value={b}>
            {name}
          </option>
        ))}
      </select>
      <SaveButton format="CSV" save={() => saveTable(totalsTable(agreement), 'csv')} />
    </>
  );
  const note = `ICC ${scoreText(agreement.behaviors[label].icc.value)}. An annotator who stays above the line marks more than the others.`;
  return <FigureCard title="Totals" note={note} controls={controls} figure={figure} />;
}

function Recordings({ agreement, open }: Props) {
  const columns: ScoreColumn<RecordingAgreement>[] = [
    { name: 'Recording', cell: ({ id }) => id },
    { name: 'Annotators', cell: ({ raters }) => raters.length },
    { name: 'Alpha', cell: ({ alpha }) => alpha, opens: true },
  ];
  return (
    <ScoreCard
      title="Each recording"
      note="The lowest agreement first."
      rows={agreement.recordings.toSorted(
        (a, b) => +Number.isNaN(a.alpha) - +Number.isNaN(b.alpha) || a.alpha - b.alpha,
      )}
      columns={columns}
      saved={recordingsTable(agreement)}
      open={({ id }) => open({ recording: id })}
    />
  );
}

export function AgreementCards({ read, agreement }: { read: ReadStudy; agreement: Agreement }) {
  const { open, figure } = useMemo(() => {
    const labels = [...agreement.behaviors, agreement.idle];
    const show = ({ label, raters, recording }: DisputeQuery) => {
      const about = [
        label !== undefined && labels[label].name,
        raters?.map((r) => agreement.raters[r]).join(' and '),
        recording,
      ];
      const disputes = disputesOf(read.study, agreement.options.unlabeled, { label, raters, recording });
      play(read, ['In dispute', ...about].filter(Boolean).join(', '), disputes);
    };
    return { open: show, figure: agreementFigure(agreement, show) };
  }, [read, agreement]);
  const rows = [...agreement.behaviors, agreement.idle].map((own, label) => ({ ...own, label }));
  const props = { agreement, open };
  return (
    <>
      <Overall {...props} />
      <FigureCard
        title="Agreement by behavior"
        note={`The dashed lines are at ${TENTATIVE} and ${RELIABLE}.`}
        figure={figure}
      />
      <ScoreCard
        title="Each behavior"
        note={`In parentheses: 95% intervals. ${agreement.idle.name} is a frame with none of the behaviors. A value is undefined where nothing varies.`}
        rows={rows}
        columns={BEHAVIOR_COLUMNS}
        saved={behaviorsTable(agreement)}
        open={open}
      />
      <Pairs {...props} />
      <div className="card-grid agreement-grid">
        {agreement.behaviors.length > 0 && <Totals {...props} />}
        <Recordings {...props} />
      </div>
    </>
  );
}
