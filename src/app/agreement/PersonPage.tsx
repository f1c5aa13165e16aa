import { useMemo } from 'react';
import {
  contestedBy,
  MARGIN,
  type PairEstimate,
  PERSON_MEASURES,
  type PersonMeasure,
} from '../../core/agreement/person.ts';
import type { Pair } from '../../core/agreement/study.ts';
import { pairName, personTables } from '../../core/agreement/tables.ts';
import { describeComparison, estimateText, verdictText } from '../../core/agreement/words.ts';
import { formatCount } from '../../core/words.ts';
import { personFigure } from '../../plots/agreement/person.ts';
import type { PersonReport } from '../../project/agreement/report.ts';
import { Card, SaveButton } from '../results/Card.tsx';
import { FigureCard } from '../results/FigureCard.tsx';
import { saveTable } from '../results/saving.ts';
import { Empty } from '../summaries/SummaryPage.tsx';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useTask } from '../tasks/use-task.ts';
import { Field } from '../ui/Field.tsx';
import { GoTo } from '../ui/GoTo.tsx';
import { CommandButton } from '../commands/CommandButton.tsx';
import { useChoices, useOptions, useRaters } from './choices.ts';
import { RaterChoice, ToleranceChoice, UnlabeledChoice } from './controls.tsx';
import { play } from './play.ts';
import { Report } from './Report.tsx';
import { ScoreCard, type ScoreColumn } from './ScoreCard.tsx';

function Verdicts({ report: { comparisons, study, options } }: { report: PersonReport }) {
  const save = () => saveTable(personTables(comparisons, study.raters, options.measure)[0], 'csv');
  const note = `People differ too, so the model may be up to ${MARGIN} behind. “Yes” and “Not yet” mean that the whole 95% interval of the difference is on one side of that.`;
  return (
    <Card title="Verdicts" note={note} controls={<SaveButton format="CSV" save={save} />}>
      <dl className="verdicts">
        {comparisons.map((own) => (
          <div key={own.behavior}>
            <dt className="clipped">{own.behavior}</dt>
            <dd className="verdict">{verdictText(own)}</dd>
            <dd>
              {describeComparison(own)}{' '}
              <span className="muted">
                {own.verdict !== 'unknown' && `Difference: ${estimateText(own.difference)}.`}
                {own.unanswered > 0 &&
                  ` Left out for everyone: ${formatCount(own.unanswered)} frames in which the animal was not tracked.`}
              </span>
            </dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}

function Comparison({ report }: { report: PersonReport }) {
  const { comparisons, study, options } = report;
  const { open, figure } = useMemo(() => {
    const show = (label: number, pair: Pair) => {
      const title = `In dispute, ${study.behaviors[label].name}, ${pairName(study.raters, pair)}`;
      play(report, title, contestedBy(study, report.model, options.unlabeled, label, pair));
    };
    return { open: show, figure: personFigure(comparisons, study.raters, options.measure, show) };
  }, [report, comparisons, study, options]);
  const rows = comparisons.flatMap((own, label) => [...own.people, ...own.model].map((one) => ({ ...one, label })));
  const columns: ScoreColumn<PairEstimate & { label: number }>[] = [
    { name: 'Behavior', cell: ({ label }) => comparisons[label].behavior },
    { name: 'Pair', cell: ({ pair }) => pairName(study.raters, pair) },
    { name: PERSON_MEASURES[options.measure].name, cell: (estimate) => estimate, opens: true },
  ];
  return (
    <>
      <FigureCard
        title="The model among people"
        note="The gray band spans the pairs of people. A model in it, or right of it, is like one more annotator. Each recording is predicted by a fit that did not train on it. Click a mark to play the frames in dispute."
        figure={figure}
      />
      <Verdicts report={report} />
      <ScoreCard
        title="Each pair"
        rows={rows}
        columns={columns}
        saved={personTables(comparisons, study.raters, options.measure)[1]}
        open={({ label, pair }) => open(label, pair)}
      />
    </>
  );
}

export default function PersonPage() {
  const { measure } = useChoices();
  const { sources, annotators, raters } = useRaters();
  const task = useTask('compareModel', { raters, measure, ...useOptions() }, raters.length > 1, true);
  if (!annotators) return <TaskStatus work={sources} />;
  const lack = (
    <Empty
      title="This takes two annotators"
      action={
        <CommandButton command="team" look="primary">
          Work as a team…
        </CommandButton>
      }
    >
      A model is measured against how well people agree. Have two annotators label the same recordings.
    </Empty>
  );
  if (annotators.length === 0) return lack;
  return (
    <>
      <div className="toolbar">
        <RaterChoice />
        <UnlabeledChoice />
        <Field label="Judge by">
          <select
            value={measure}
            onChange={({ target }) => useChoices.setState({ measure: target.value as PersonMeasure })}
          >
            {Object.entries(PERSON_MEASURES).map(([id, { name }]) => (
              <option key={id} value={id}>
                {name}
              </option>
            ))}
          </select>
        </Field>
        {measure === 'bout-f1' && <ToleranceChoice />}
      </div>
      {raters.length < 2 ? (
        lack
      ) : (
        <Report task={task}>
          {task.data?.comparisons.some(({ recordings }) => recordings > 0) ? (
            <Comparison report={task.data} />
          ) : (
            <Empty title="No model can be judged yet" action={<GoTo screen="models" />}>
              It takes a model trained in this project, and recordings that two annotators labeled and that it did not
              train on.
            </Empty>
          )}
        </Report>
      )}
    </>
  );
}
