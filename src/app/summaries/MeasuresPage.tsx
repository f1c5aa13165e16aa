import { useMemo } from 'react';
import {
  boutsBehind,
  MEASURE_NAMES,
  MEASURES,
  summarize,
  summarizeGroups,
  type Summary,
  type Values,
} from '../../core/summaries/measures.ts';
import { slotsOf, type Split, suffixOf } from '../../core/summaries/periods.ts';
import { groupTable, MEANINGS, summaryTable } from '../../core/summaries/tables.ts';
import { measureFigures } from '../../project/results/figures/measures.ts';
import { slotName } from '../../project/results/figures/style.ts';
import { openBouts } from '../bouts/browsing.ts';
import { FigureCard } from '../results/FigureCard.tsx';
import { Notices } from '../results/Notices.tsx';
import { TableCard } from '../results/TableCard.tsx';
import { setChoices, useChoices } from './choices.ts';
import { MeasureChoice, SplitChoice } from './controls.tsx';
import { NoSlots } from './NoSlots.tsx';
import { SummaryPage } from './SummaryPage.tsx';
import { attempt, type Results, useSplit } from './use-results.ts';

const LEADING_TO_FRAMES: (keyof Values)[] = [...MEASURE_NAMES, 'continued_bouts', 'unknown_s'];

function Controls({ results }: { results: Results }) {
  const { measure } = useChoices();
  return (
    <>
      <SplitChoice results={results} />
      <MeasureChoice names={MEASURE_NAMES} value={measure} onChange={(name) => setChoices({ measure: name })} />
    </>
  );
}

function Summaries({ summaries, split, results }: { summaries: readonly Summary[]; split: Split; results: Results }) {
  const { style, tag } = results;
  const { measure } = useChoices();
  const suffix = suffixOf(split);
  const figures = useMemo(() => measureFigures(summaries, measure, split, style), [summaries, measure, split, style]);
  const table = useMemo(() => summaryTable(`summary_${suffix}`, summaries, tag), [suffix, summaries, tag]);
  const groups = useMemo(() => summarizeGroups(summaries), [summaries]);
  const means = useMemo(() => groupTable(`means_${suffix}`, groups, [measure]), [suffix, groups, measure]);
  const unplotted = [...new Set(groups.map(({ behavior }) => behavior))].filter((name) =>
    figures.every(({ behavior }) => behavior !== name),
  );

  function opensSubject(row: number, column: string) {
    const summary = summaries[row];
    const value = LEADING_TO_FRAMES.find((name) => name === column);
    // A latency of 0 has a bout behind it.
    if (!value || !(summary.values[value] > (value === 'latency_s' ? -1 : 0))) return undefined;
    const what = summary.track.behavior + (value === 'unknown_s' ? ' unknown' : '');
    return () => openBouts(`${what}, ${slotName(summary.slot, split.by !== 'recording')}`, boutsBehind(summary, value));
  }

  function opensGroup(row: number, column: string) {
    const { group, behavior, period, members } = groups[row];
    if (column !== 'mean' || members.every(({ values }) => Number.isNaN(values[measure]))) return undefined;
    const bouts = () => members.flatMap((summary) => boutsBehind(summary, measure));
    return () => openBouts(`${behavior}, ${group}, ${period}`, bouts());
  }

  return (
    <>
      {unplotted.length > 0 && (
        <Notices notices={[`${MEASURES[measure]} has no values for ${unplotted.join(', ')}.`]} />
      )}
      <div className="card-grid filled">
        {figures.map(({ behavior, figure }) => (
          <FigureCard
            key={behavior}
            title={behavior}
            note={split.by === 'bin' ? 'Mean ± SEM of the subjects.' : 'Mean ± SEM, and a dot for each subject.'}
            figure={figure}
          />
        ))}
      </div>
      <TableCard
        title="Each subject"
        note="Click a number to play its bouts. A bout that crosses an edge is counted where it starts, and its time is split."
        table={table}
        meanings={MEANINGS}
        opens={opensSubject}
      />
      <TableCard title="Means" table={means} opens={opensGroup} />
    </>
  );
}

function Body({ results }: { results: Results }) {
  const split = useSplit(results);
  const summaries = useMemo(
    () => attempt(() => summarize(slotsOf(results.recordings, split), results.tag)),
    [results, split],
  );
  if (typeof summaries === 'string') return <NoSlots problem={summaries} />;
  return summaries.length > 0 ? <Summaries summaries={summaries} split={split} results={results} /> : <NoSlots />;
}

export default function MeasuresPage() {
  return <SummaryPage Controls={Controls} Body={Body} />;
}
