import type { Job } from '../../core/job.ts';
import { applyImport, type ImportRecord, type ImportWorkspace, revertImport } from '../../project/exchange/apply.ts';
import { describeTotals } from '../../project/exchange/describe.ts';
import type { ImportPlan } from '../../project/exchange/plan.ts';
import { emptyRecord } from '../../project/merge/apply.ts';
import { describeLeftOut } from '../../project/merge/describe.ts';
import type { MergeStrategy } from '../../project/merge/strategy.ts';
import { asOneStep, mergeWorkspace } from '../merging/merge.ts';
import { showRecording } from '../recordings/show-recording.ts';
import { currentSession, useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { choose } from '../state/view.ts';
import { runTask } from '../tasks/run-task.ts';
import { refreshTasks } from '../tasks/use-task.ts';
import { announce, warn } from '../ui/toasts.ts';

const workspace = (): ImportWorkspace => ({ ...mergeWorkspace(), aside: (request) => runTask('changeAside', request) });

/** Shows something that was imported, so that it can be checked against the video at once. */
async function reveal({ recordings }: ImportPlan): Promise<void> {
  const own = recordings.filter(({ annotator }) => annotator === undefined);
  const shown = own.find(({ files }) => files.id === useRecording.getState().id) ?? own.at(0);
  if (!shown) return;
  if (shown.files.id !== useRecording.getState().id) await showRecording(shown.files.id);
  choose({ behavior: [...shown.labels.tracks.keys()].at(0) });
}

export async function runImport(plan: ImportPlan, strategy: MergeStrategy, what: string, job: Job): Promise<void> {
  const refresh = () => void refreshTasks();
  const done = await asOneStep<ImportRecord>(
    {
      what,
      start: () => ({ ...emptyRecord(), asides: [] }),
      apply: (record, part) => applyImport(workspace(), plan, { strategy, what, record }, part).finally(refresh),
      revert: (record, undid, part) => revertImport(workspace(), record, undid, part).finally(refresh),
    },
    job,
  );
  const isForAnnotators = plan.recordings.some(({ annotator }) => annotator !== undefined);
  if (isForAnnotators) {
    // The session must stay the same object, since undo and the watcher know it by that.
    currentSession().hasTeam = true;
    useProject.setState({});
  }
  await reveal(plan);
  const next = plan.predictions.length > 0 ? ' In Review, choose “Imported predictions”.' : '';
  const where = isForAnnotators ? ' See them with “Switch…”, or compare them under Agreement in Results.' : '';
  announce(`Imported ${describeTotals(plan)}. Undo takes it back.${next}${where}`);
  if (done.leftOut.length > 0) warn(`Not imported: ${describeLeftOut(done.leftOut).join(' ')}`);
}
