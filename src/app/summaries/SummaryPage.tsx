import './summaries.css';
import { FolderDown } from 'lucide-react';
import type { ComponentType, ReactNode } from 'react';
import { plural } from '../../core/words.ts';
import { Outdated, WAIT_FOR_NUMBERS } from '../results/Card.tsx';
import { Notices } from '../results/Notices.tsx';
import { SourceSelect } from '../tasks/SourceSelect.tsx';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useJob } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { GoTo } from '../ui/GoTo.tsx';
import { setChoices, useChoices } from './choices.ts';
import { BehaviorChoice, GroupChoice } from './controls.tsx';
import { useResultsSettings } from './settings.ts';
import { type Results, useResults } from './use-results.ts';

export function Empty({ title, action, children }: { title: string; action?: ReactNode; children: ReactNode }) {
  return (
    <div className="empty">
      <h2>{title}</h2>
      <p>{children}</p>
      <div className="row">{action}</div>
    </div>
  );
}

function Problems({ problems }: { problems: readonly string[] }) {
  if (problems.length === 0) return null;
  return (
    <details role="alert">
      <summary className="problem">{`Left out: ${plural(problems.length, 'recording')} that cannot be read`}</summary>
      {problems.map((problem) => (
        <p key={problem}>{problem}</p>
      ))}
    </details>
  );
}

type Part = ComponentType<{ results: Results }>;

function Content({ results, Body, otherInput }: { results: Results; Body: Part; otherInput?: ReactNode }) {
  if (results.scored.behaviors.length === 0) {
    return (
      <Empty
        title="No bouts from this source yet"
        action={
          <>
            <GoTo screen="label" />
            {otherInput}
          </>
        }
      >
        Label some bouts or train a model, and they are summed up here. Or choose another source above.
      </Empty>
    );
  }
  if (results.recordings.every(({ subjects }) => subjects.length === 0)) {
    const all = <Button onClick={() => setChoices({ hidden: [] })}>Show all behaviors</Button>;
    return (
      <Empty title="No behavior is chosen" action={all}>
        Choose at least one under Behaviors.
      </Empty>
    );
  }
  return <Body results={results} />;
}

interface Props {
  /** The page's own choices. */
  Controls: Part;
  Body: Part;
  /** A button for what the page can show when the source is empty. */
  otherInput?: ReactNode;
}

/** What the pages share: the choices, reading, saving everything, and what to say when there is nothing. */
export function SummaryPage({ Controls, ...content }: Props) {
  const choices = useChoices();
  const settings = useResultsSettings();
  const { task, results } = useResults();
  const saving = useJob();
  const isBusy = task.progress !== undefined;
  const isEmpty = !results?.recordings.some(({ subjects }) => subjects.length > 0);
  const save = () =>
    results &&
    saving.start(async (job) => {
      const options = { ...choices, ...settings, tag: results.tag };
      await (await import('./save-all.ts')).saveAll(results, options, choices.measure, job);
    });
  return (
    <>
      <div className="toolbar">
        <SourceSelect
          value={choices.source ?? results?.scored.source ?? ''}
          onChange={(source) => setChoices({ source })}
        />
        {results && results.scored.behaviors.length > 0 && (
          <>
            <BehaviorChoice results={results} />
            <GroupChoice results={results} />
            <Controls results={results} />
          </>
        )}
      </div>
      <div className="row page-actions">
        <TaskStatus work={isBusy || !saving.progress ? { ...task, error: null } : saving} />
        <Button
          icon={<FolderDown size={14} />}
          title="Every table and figure of the project, in one zip file"
          blocked={isBusy ? WAIT_FOR_NUMBERS : isEmpty ? 'There are no bouts to sum up.' : undefined}
          onClick={save}
        >
          Save everything
        </Button>
      </div>
      {!isBusy && <TaskStatus work={task.error ? task : { ...saving, progress: undefined }} />}
      {results && (
        <Outdated value={isBusy}>
          <div className="stack results-body" aria-busy={isBusy}>
            <Problems problems={results.scored.problems} />
            <Notices notices={results.scored.notices} />
            <Content results={results} {...content} />
          </div>
        </Outdated>
      )}
    </>
  );
}
