import { EditPeriods } from './controls.tsx';
import { useResultsSettings } from './settings.ts';
import { Empty } from './SummaryPage.tsx';

/** Why a split gave nothing: too many bins, or no period that a recording reaches. */
export function NoSlots({ problem }: { problem?: string }) {
  const { periods } = useResultsSettings();
  if (problem) return <Empty title="Too many bins">{problem}</Empty>;
  const title = periods.length > 0 ? 'The periods start after the recordings end' : 'No named periods yet';
  return (
    <Empty title={title} action={<EditPeriods labeled />}>
      Name the phases of the test, such as Baseline from 0:00 to 5:00. They are saved in the project.
    </Empty>
  );
}
