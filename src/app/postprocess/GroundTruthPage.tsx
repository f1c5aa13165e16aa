import { Notices } from '../results/Notices.tsx';
import { UseRule } from '../rules/UseRule.tsx';
import { useCurrentBehavior } from '../state/view.ts';
import { SourceSelect } from '../tasks/SourceSelect.tsx';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useTask } from '../tasks/use-task.ts';
import { Checkbox } from '../ui/Field.tsx';
import { GoTo } from '../ui/GoTo.tsx';
import { useTruthChoices } from './choices.ts';
import { BehaviorChoice, Empty, NoBehaviors } from './parts.tsx';
import { ScanOptions } from './ScanOptions.tsx';
import { TruthResults } from './TruthResults.tsx';

/** These have been through the filter that the scan is to choose, or hold the labels themselves. */
const FILTERED = ['filtered', 'reviewed', 'reviewed:rule', 'imported:reviewed'];

export default function GroundTruthPage() {
  const choices = useTruthChoices();
  const set = (change: Partial<typeof choices>) => useTruthChoices.setState({ ...change, chosen: undefined });
  const behavior = useCurrentBehavior()?.name;
  const request = { ...choices, chosen: undefined, ethogramPage: undefined, behavior: behavior ?? '' };
  const task = useTask('evaluateSources', request, behavior !== undefined);
  const { data } = task;
  if (behavior === undefined) return <NoBehaviors />;
  return (
    <>
      <div className="toolbar">
        <BehaviorChoice value={behavior} onChange={() => set({})} />
        <SourceSelect
          label="Ground truth"
          value={choices.truth}
          offers={({ byPeople }) => byPeople}
          onChange={(truth) => set({ truth })}
        />
        <SourceSelect
          label="Predictions"
          value={choices.source}
          offers={({ id, byPeople }) => !byPeople && !FILTERED.includes(id)}
          onChange={(source) => set({ source })}
        />
        <Checkbox checked={choices.labeledOnly} onChange={(labeledOnly) => set({ labeledOnly })}>
          Score labeled frames only
        </Checkbox>
      </div>
      <ScanOptions />
      <TaskStatus work={task} />
      {data && <Notices problems={data.problems} notices={data.warnings} />}
      {data?.comparisons.length === 0 && (
        <Empty title={`No recording has both labels and predictions of ${data.request.behavior}`}>
          <p>Label some of its bouts and the frames between them, then train or classify on the Label screen.</p>
          <GoTo screen="label" />
          <UseRule behavior={behavior} source={choices.source} onChange={(source) => set({ source })} />
        </Empty>
      )}
      {data && data.comparisons.length > 0 && <TruthResults evaluation={data} />}
    </>
  );
}
