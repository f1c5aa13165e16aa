import { useMemo } from 'react';
import { type Budget, budgetsOf, framesOfUse } from '../../core/summaries/budget.ts';
import { slotsOf, type Split, suffixOf } from '../../core/summaries/periods.ts';
import { budgetRows, budgetTable } from '../../core/summaries/tables.ts';
import { type Bar, BARS_PER_PAGE, budgetOf, meanBars, subjectBars } from '../../project/results/figures/budgets.ts';
import { pageName, slotName, type Style } from '../../project/results/figures/style.ts';
import { openBouts } from '../bouts/browsing.ts';
import type { CardProps } from '../results/Card.tsx';
import { FigureCard } from '../results/FigureCard.tsx';
import { Pager, usePaging } from '../results/Pager.tsx';
import { TableCard } from '../results/TableCard.tsx';
import { SplitChoice } from './controls.tsx';
import { NoSlots } from './NoSlots.tsx';
import { Empty, SummaryPage } from './SummaryPage.tsx';
import { attempt, type Results, useSplit } from './use-results.ts';

function Bars({ name, bars, style, ...card }: CardProps & { name: string; bars: readonly Bar[]; style: Style }) {
  const paging = usePaging(name, Math.ceil(bars.length / BARS_PER_PAGE));
  const { page, pages } = paging;
  const figure = useMemo(
    () => budgetOf(pageName(name, page, pages), bars.slice(page * BARS_PER_PAGE, (page + 1) * BARS_PER_PAGE), style),
    [name, bars, style, page, pages],
  );
  return bars.length > 0 && <FigureCard {...card} figure={figure} controls={<Pager {...paging} />} />;
}

function Budgets({ budgets, split, results }: { budgets: readonly Budget[]; split: Split; results: Results }) {
  const { style, tag } = results;
  const name = `time_budget_${suffixOf(split)}`;
  const { means, subjects, rows, table } = useMemo(() => {
    const rows = budgetRows(budgets);
    const bars = { means: meanBars(budgets, split), subjects: subjectBars(budgets, split) };
    return { ...bars, rows, table: budgetTable(name, rows, tag) };
  }, [budgets, split, name, tag]);
  function opens(row: number, column: string) {
    const { slot, part } = rows[row];
    if (part.seconds === 0 || !['duration_s', 'percent_of_period'].includes(column)) return undefined;
    return () => openBouts(`${part.name}, ${slotName(slot, split.by !== 'recording')}`, framesOfUse(slot, part));
  }
  return (
    <>
      <Bars
        title="Mean of the subjects"
        note="Each frame counts once, so a bar adds up to its period. Click a part to play it. Subjects with no data are left out."
        name={`mean_${name}`}
        bars={means}
        style={style}
      />
      <Bars title="Each subject" name={name} bars={subjects} style={style} />
      <TableCard title="Time budget" table={table} opens={opens} />
    </>
  );
}

function Body({ results }: { results: Results }) {
  const split = useSplit(results);
  const summed = useMemo(
    () =>
      attempt(() => {
        const slots = slotsOf(results.recordings, split);
        return { slots, budgets: budgetsOf(slots, results.tag) };
      }),
    [results, split],
  );
  if (typeof summed === 'string') return <NoSlots problem={summed} />;
  if (summed.slots.length === 0) return <NoSlots />;
  if (summed.budgets.length === 0) {
    return <Empty title="Point events take no time">Their counts and rates are under Counts and durations.</Empty>;
  }
  return <Budgets budgets={summed.budgets} split={split} results={results} />;
}

export default function BudgetPage() {
  return <SummaryPage Controls={SplitChoice} Body={Body} />;
}
