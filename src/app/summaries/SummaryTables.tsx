import { useMemo } from 'react';
import { create } from 'zustand';
import type { Samples } from '../../core/summaries/daily.ts';
import type { Metadata } from '../../formats/tables/day-samples.ts';
import { withGroups } from '../../project/results/summary-groups.ts';
import { useProject } from '../state/project.ts';
import { runShown, runTask } from '../tasks/run-task.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useJob } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { chooseFiles } from '../ui/choose-files.ts';
import { Field } from '../ui/Field.tsx';
import { reportError } from '../ui/toasts.ts';
import { Days, LightChoices } from './Days.tsx';
import { Notices } from '../results/Notices.tsx';
import { attempt } from './use-results.ts';

interface Opened {
  names: string;
  table: Samples;
  metadata?: Metadata;
  column?: string;
}

/** Summary tables that are plotted in place of the project. */
export const useOpened = create<{ opened?: Opened }>(() => ({}));

useProject.subscribe(({ session }, before) => session !== before.session && useOpened.setState({ opened: undefined }));

const TABLES = '.csv,.tsv,.txt,.xlsx,.gz';
const STYLE = { colors: new Map<string, string>() };

export function OpenSummaries() {
  const work = useJob();
  const open = (files: File[]) =>
    work.start(async (job) => {
      const table = await runTask('readChosenSummaries', files, job);
      useOpened.setState({ opened: { names: files.map(({ name }) => name).join(', '), table } });
    });
  return (
    <>
      <Button onClick={() => chooseFiles(TABLES, true).then(open, reportError)}>Plot summary tables…</Button>
      <TaskStatus work={work} />
    </>
  );
}

export function SummaryTables({ opened }: { opened: Opened }) {
  const { names, table, metadata, column } = opened;
  const grouped = useMemo(
    () => attempt(() => (metadata ? withGroups(table, metadata, column) : { ...table, notices: [] })),
    [table, metadata, column],
  );
  async function addMetadata(): Promise<void> {
    const [file] = await chooseFiles(TABLES);
    useOpened.setState({
      opened: { names, table, metadata: await runShown(`Reading ${file.name}`, 'readChosenMetadata', file) },
    });
  }
  return (
    <>
      <div className="toolbar">
        <Button onClick={() => useOpened.setState({ opened: undefined })}>Back to the project</Button>
        <Button
          title="A row for each exp_prefix, and a column to group by"
          onClick={() => addMetadata().catch(reportError)}
        >
          Group by metadata…
        </Button>
        {metadata && (
          <Field label="Group by">
            <select
              value={column}
              onChange={({ target }) => useOpened.setState({ opened: { ...opened, column: target.value } })}
            >
              {metadata.columns.map((name) => (
                <option key={name} value={name}>
                  {name}
                </option>
              ))}
            </select>
          </Field>
        )}
        <LightChoices />
      </div>
      <p className="muted">{`From ${names}. A table has no frames behind it, so its marks do not open the player.`}</p>
      {typeof grouped === 'string' ? (
        <p className="problem" role="alert">
          {grouped}
        </p>
      ) : (
        <>
          <Notices notices={grouped.notices} />
          <Days table={grouped} style={STYLE} />
        </>
      )}
    </>
  );
}
