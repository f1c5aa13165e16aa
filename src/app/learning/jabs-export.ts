import { isMulticlass } from '../../formats/jabs/project.ts';
import { suitsJabs } from '../../project/behaviors.ts';
import { trainingExportName } from '../../project/jabs-features/export-name.ts';
import { writing } from '../session/project-lists.ts';
import { currentSession, useProject } from '../state/project.ts';
import { currentBehavior } from '../state/view.ts';
import { chooseFiles } from '../ui/choose-files.ts';
import { download } from '../ui/download.ts';
import { announce, reportError } from '../ui/toasts.ts';
import { ask } from './client.ts';
import { adoptModel } from './import-model.tsx';
import { type JobControl, runJob } from './jobs.ts';
import { type RunningJob, useLearning } from './store.ts';

export const needsIdle = () => (useLearning.getState().job ? 'Wait for what is running, or cancel it.' : undefined);

export function exportProblem(): string | undefined {
  const behavior = currentBehavior();
  if (!behavior) return 'Add a behavior first.';
  return suitsJabs(behavior) ? needsIdle() : 'JABS knows only behaviors of one animal that last for a while.';
}

/** A job whose cancellation is no error. */
function runQuietly(kind: RunningJob['kind'], work: (control: JobControl) => Promise<void>): Promise<void> {
  return runJob(kind, 'Starting', (control) =>
    work(control).catch((error: unknown) => {
      if (!control.signal.aborted) throw error;
    }),
  );
}

/** Of the chosen behavior, or of all in a multi-class project. */
export function downloadTrainingExport(): Promise<void> {
  const behavior = isMulticlass(useProject.getState().index.jabs) ? undefined : currentBehavior()?.name;
  return runQuietly('exporting', async (control) => {
    await currentSession().labels.saved();
    const bytes = await ask('exportTraining', behavior, control);
    control.signal.throwIfAborted();
    const name = trainingExportName(behavior);
    download(name, bytes);
    announce(`Exported the training data to ${name}`);
  });
}

function trainFromExport(file: File): Promise<void> {
  return runQuietly('training', async (control) => {
    const version = await ask('trainFromExport', file, control);
    await writing(() => adoptModel(version, file));
  });
}

export function chooseTrainingExport(): void {
  chooseFiles('.h5')
    .then(([file]) => trainFromExport(file))
    .catch(reportError);
}
