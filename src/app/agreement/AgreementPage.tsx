import { Download } from 'lucide-react';
import type { StudyQuery } from '../../project/agreement/app-tasks.ts';
import { Empty } from '../summaries/SummaryPage.tsx';
import { runTask } from '../tasks/run-task.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useJob, useTask } from '../tasks/use-task.ts';
import { startAdjudicating } from '../team/commands.ts';
import { Button } from '../ui/Button.tsx';
import { download } from '../ui/download.ts';
import { warn } from '../ui/toasts.ts';
import { CommandButton } from '../commands/CommandButton.tsx';
import { AgreementCards } from './AgreementCards.tsx';
import { useChoices, useOptions, useQuery, useRaters } from './choices.ts';
import { AddFiles, ChosenFiles, RaterChoice, ToleranceChoice, UnlabeledChoice } from './controls.tsx';
import { useLabelDrop } from './files.ts';
import { Report } from './Report.tsx';

function SaveFrames({ query }: { query: StudyQuery }) {
  const work = useJob();
  const save = () =>
    work.start(async (job) => {
      const { bytes, notices } = await runTask('ratersFrameTable', query, job);
      download('frames.csv', bytes);
      for (const notice of notices) warn(`frames.csv: ${notice}`);
    });
  return (
    <>
      <TaskStatus work={work} />
      <Button
        icon={<Download size={14} />}
        title="A row for each frame, and a column for each annotator"
        onClick={save}
      >
        Save per-frame CSV
      </Button>
    </>
  );
}

export default function AgreementPage() {
  const { chosen } = useChoices();
  const { sources, annotators, raters } = useRaters();
  const query = useQuery(raters);
  const hasInput = Boolean(chosen ?? annotators?.length);
  const task = useTask('compareRaters', { ...query, ...useOptions() }, hasInput, true);
  useLabelDrop();
  if (!hasInput && !annotators) return <TaskStatus work={sources} />;
  if (!hasInput) {
    return (
      <Empty
        title="Agreement takes two annotators"
        action={
          <>
            <CommandButton command="team" look="primary">
              Work as a team…
            </CommandButton>
            <AddFiles />
          </>
        }
      >
        Have a second person label some of the recordings under their own name, or drop several people's label files
        here.
      </Empty>
    );
  }
  const read = task.data;
  return (
    <>
      <ChosenFiles />
      <div className="toolbar">
        {!chosen && <RaterChoice />}
        <UnlabeledChoice />
        <ToleranceChoice />
        <span className="grow" />
        {!chosen && <AddFiles />}
        {!chosen && (
          <Button look="primary" title="Settle the disagreements, one by one" onClick={startAdjudicating}>
            Adjudicate
          </Button>
        )}
      </div>
      <Report task={task} actions={read?.study.recordings.length ? <SaveFrames query={query} /> : undefined}>
        {read?.agreement?.recordings.length ? (
          <AgreementCards read={read} agreement={read.agreement} />
        ) : read?.agreement ? (
          <Empty title="Nothing in common yet">No frame has been labeled by two of these annotators.</Empty>
        ) : (
          <Empty title="Agreement takes two annotators">
            {chosen
              ? "These labels are one annotator's. Add another's files."
              : "Choose another under Annotators, such as the project's labels."}
          </Empty>
        )}
      </Report>
    </>
  );
}
