import { useState } from 'react';
import { type Measure, MEASURES } from '../../core/arena/names.ts';
import { kindsFor } from '../../core/arena/summarize.ts';
import { sameJson } from '../../core/collections.ts';
import type { Plan, SummaryPlan } from '../../formats/plan/schema.ts';
import { clustersOf } from '../../project/experiment/expand.ts';
import type { PlanPreview, SeriesInfo } from '../../project/experiment/result.ts';
import { Card } from '../results/Card.tsx';
import { useRecording } from '../state/recording.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { Button } from '../ui/Button.tsx';
import { Amount, Choice, Items } from './controls.tsx';
import { Clusters, Features, Flow, Labels, States } from './Definitions.tsx';
import { changePlan } from './plan-store.ts';
import { usePreview } from './use-preview.ts';

const TITLES: Record<Measure, string> = {
  total_distance: 'Total distance',
  time_true: 'Time in',
  time_false: 'Time out of',
  count_onset: 'Entries into',
  latency: 'Latency to',
  sum: 'Sum of',
  mean: 'Mean of',
  median: 'Median of',
  min: 'Lowest',
  max: 'Highest',
  time_in_state: 'Time in each',
  count_state_onsets: 'Entries into each',
};

function titleOf({ measure, of, by, when, bins, bin_seconds: seconds }: SummaryPlan): string {
  const what = [TITLES[measure], of && (measure === 'total_distance' ? `of ${of}` : of)].filter(Boolean).join(' ');
  const parts = [by && `by ${by}`, when && `when ${when}`, bins && `in ${bins} bins`, seconds && `per ${seconds} s`];
  return [what, ...parts].filter(Boolean).join(', ');
}

/** Clusters are known to a preview only after a run. */
function seriesOf(plan: Plan, preview?: PlanPreview): SeriesInfo[] {
  const [series = [], clusters] = [preview?.series, clustersOf(plan)];
  const isListed = clusters === undefined || series.some(({ name }) => name === clusters);
  return isListed ? series : [...series, { name: clusters, kind: 'state' }];
}

function Measures({ plan, preview, series }: { plan: Plan; preview?: PlanPreview; series: SeriesInfo[] }) {
  const [typed, setTyped] = useState<SummaryPlan>({ measure: 'mean' });
  const summaries = plan.summaries ?? preview?.plan.summaries ?? [];
  const points = preview ? [...new Set([preview.point, ...preview.points])] : [];
  const kinds = kindsFor(typed.measure);
  const fitting = kinds.flatMap((kind) => series.flatMap((own) => (own.kind === kind ? own.name : [])));
  const speeds = kinds.includes('number') ? points.map((point) => `speed(${point})`) : [];
  const options = typed.measure === 'total_distance' ? points : [...speeds.slice(0, 1), ...fitting, ...speeds.slice(1)];
  const next = { ...typed, of: options.find((option) => option === typed.of) ?? options.at(0) };
  const isListed = summaries.some((own) => titleOf(own) === titleOf(next));
  const blocked = next.of ? (isListed ? 'It is in the list.' : undefined) : 'There is no zone or state to measure yet.';
  const set = (what: string, change: (all: SummaryPlan[]) => SummaryPlan[] | undefined) =>
    changePlan(what, (now) => ({ summaries: change(now.summaries ?? summaries) }));
  const reset = plan.summaries && (
    <Button look="quiet" onClick={() => set('Went back to the usual measures', () => undefined)}>
      Back to the usual
    </Button>
  );
  return (
    <Card title="Measures" note="Each gives a value per animal, a figure and a test." controls={reset}>
      <div className="plan-form even">
        <Choice
          label="Measure"
          value={typed.measure}
          options={MEASURES.map((measure) => [measure, TITLES[measure]] as const)}
          onChange={(measure = 'mean') => setTyped({ ...typed, measure })}
        />
        <Choice label="Of" value={next.of} options={options} onChange={(of) => setTyped({ ...typed, of })} />
        <Choice
          label="Split by"
          none="Nothing"
          value={typed.by}
          options={series.flatMap(({ name, kind }) => (kind === 'number' ? [] : name))}
          onChange={(by) => setTyped({ ...typed, by })}
        />
        <Amount
          label="Time bins (s)"
          placeholder="None"
          min={0.01}
          step="any"
          value={typed.bin_seconds}
          onCommit={(seconds) => Promise.resolve(setTyped({ ...typed, bin_seconds: seconds }))}
        />
        <Button blocked={blocked} onClick={() => set(`Added “${titleOf(next)}”`, (all) => [...all, next])}>
          Add the measure
        </Button>
      </div>
      <Items
        label="Measures"
        items={summaries.map((summary) => ({
          name: titleOf(summary),
          detail: summary.when && summary.name,
          remove: () => set(`Removed “${titleOf(summary)}”`, (all) => all.filter((own) => !sameJson(own, summary))),
        }))}
      />
    </Card>
  );
}

export function MeasuresStep({ plan }: { plan: Plan }) {
  const { preview, work } = usePreview();
  const lacksPoses = useRecording((state) => state.recording !== undefined && !state.pose);
  const series = seriesOf(plan, preview);
  return (
    <>
      {lacksPoses && <p className="caution">The open recording has no poses. Choose another under Tracks.</p>}
      <TaskStatus work={work} />
      <div className="plan-columns">
        <Measures {...{ plan, preview, series }} />
        <div className="stack">
          <Features {...{ plan, preview }} />
          <States {...{ plan, series }} />
          <Labels plan={plan} />
          <Clusters plan={plan} />
          <Flow {...{ plan, series }} />
        </div>
      </div>
    </>
  );
}
