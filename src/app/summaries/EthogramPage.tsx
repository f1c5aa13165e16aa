import { useMemo } from 'react';
import { periodNames, type Slot, slotsOf, WHOLE } from '../../core/summaries/periods.ts';
import { refsOf } from '../../core/summaries/scored.ts';
import { boutRows, boutTable } from '../../core/summaries/tables.ts';
import { ethogramOf, ethogramPages } from '../../project/results/figures/ethograms.ts';
import { pageName, slotName } from '../../project/results/figures/style.ts';
import { openBouts } from '../bouts/browsing.ts';
import { FigureCard } from '../results/FigureCard.tsx';
import { Pager, usePaging } from '../results/Pager.tsx';
import { TableCard } from '../results/TableCard.tsx';
import { Field } from '../ui/Field.tsx';
import { setChoices, useChoices } from './choices.ts';
import { EditPeriods } from './controls.tsx';
import { useResultsSettings } from './settings.ts';
import { Empty, SummaryPage } from './SummaryPage.tsx';
import type { Results } from './use-results.ts';

function usePeriod() {
  const { periods } = useResultsSettings();
  const wanted = useChoices().period;
  return { periods, period: periodNames(periods).find((name) => name === wanted) };
}

function Controls() {
  const { periods, period = '' } = usePeriod();
  return (
    <div className="with-button">
      <Field label="Show">
        <select value={period} onChange={({ target }) => setChoices({ period: target.value || undefined })}>
          <option value="">Whole recordings</option>
          {periodNames(periods).map((name) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
      </Field>
      <EditPeriods />
    </div>
  );
}

function Bouts({ slots, tag, name }: { slots: readonly Slot[]; tag?: string; name: string }) {
  const rows = useMemo(() => boutRows(slots), [slots]);
  const table = useMemo(() => ({ ...boutTable(rows, tag), name }), [rows, tag, name]);
  function open(row: number): void {
    const { slot, track } = rows[row];
    const lane = rows.filter((other) => other.slot === slot && other.track === track);
    openBouts(`${track.behavior}, ${slotName(slot)}`, refsOf(slot, lane, track.behavior), lane.indexOf(rows[row]));
  }
  return (
    <TableCard
      title="Bouts in this ethogram"
      table={table}
      opens={(row, column) => (column === 'start_s' ? () => open(row) : undefined)}
    />
  );
}

function Body({ results: { recordings, style, tag } }: { results: Results }) {
  const { periods, period } = usePeriod();
  const pages = useMemo(() => {
    const own = periods.filter(({ name }) => name === period);
    return ethogramPages(slotsOf(recordings, period === undefined ? WHOLE : { by: 'period', periods: own }), tag);
  }, [recordings, periods, period, tag]);
  const paging = usePaging('ethogram', pages.length);
  const slots = pages.at(paging.page);
  const name = pageName('ethogram', paging.page, pages.length);
  const figure = useMemo(() => slots && ethogramOf(name, slots, style, tag, period), [name, slots, style, tag, period]);
  if (!slots || !figure) return <Empty title="Nothing to show">No recording reaches this period.</Empty>;
  return (
    <>
      <FigureCard
        title="Ethogram"
        note="Click a bout to play it. Where bouts crowd, a paler mark means less of that time. Subjects with no data are left out."
        figure={figure}
        controls={<Pager {...paging} />}
      />
      <Bouts slots={slots} tag={tag} name={pageName('bouts', paging.page, pages.length)} />
    </>
  );
}

export default function EthogramPage() {
  return <SummaryPage Controls={Controls} Body={Body} />;
}
