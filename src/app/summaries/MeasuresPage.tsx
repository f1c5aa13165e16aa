import { useMemo, useState } from 'react';
import { summarize } from '../../core/summaries/measures.ts';
import { slotsOf, WHOLE } from '../../core/summaries/periods.ts';
import { summaryTable } from '../../core/summaries/tables.ts';
import { TableCard } from '../results/TableCard.tsx';
import { SourceSelect } from '../tasks/SourceSelect.tsx';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useTask } from '../tasks/use-task.ts';

export default function MeasuresPage() {
  const [source, setSource] = useState<string>();
  const task = useTask('readResults', { source });
  const { data } = task;
  const table = useMemo(() => data && summaryTable('summary', summarize(slotsOf(data.recordings, WHOLE))), [data]);
  return (
    <>
      <div className="toolbar">
        <SourceSelect value={source ?? data?.source ?? ''} onChange={setSource} />
      </div>
      <TaskStatus work={task} />
      {table && <TableCard title="By subject" table={table} />}
    </>
  );
}
