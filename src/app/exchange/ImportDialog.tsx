import './exchange.css';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Plus } from 'lucide-react';
import { useId, useState } from 'react';
import { plural } from '../../core/words.ts';
import { describeTotals } from '../../project/exchange/describe.ts';
import { addsNothing, type ImportPlan } from '../../project/exchange/plan.ts';
import { describeConflicts } from '../../project/merge/describe.ts';
import type { MergeStrategy } from '../../project/merge/strategy.ts';
import { Conflicts } from '../merging/Conflicts.tsx';
import { closeDialog, showDialog, useDialog } from '../state/dialogs.ts';
import { currentSession } from '../state/project.ts';
import { runTask } from '../tasks/run-task.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { type Progress, useJob } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { reportError } from '../ui/toasts.ts';
import { ColumnPicker } from './ColumnPicker.tsx';
import { chooseLabelFiles } from './commands.ts';
import { FileCard } from './FileCard.tsx';
import { DestinationFields, GapFields } from './MeaningFields.tsx';
import { AnimalNames, BehaviorNames } from './NameFields.tsx';
import { runImport } from './run-import.ts';
import { addFiles, choosePart, resetImport, useImport } from './store.ts';
import { withoutFlags } from './wording.ts';

const STARTING = { fraction: 0, stage: 'Reading labels' };

function usePlan() {
  const { files, options, revision } = useImport();
  const [progress, setProgress] = useState<Progress>(STARTING);
  const { data, error, isFetching, isPlaceholderData, refetch } = useQuery({
    queryKey: ['import', useId(), revision],
    gcTime: 0,
    placeholderData: keepPreviousData,
    structuralSharing: false,
    queryFn({ signal }) {
      const input = { files, options: { ...options, labelsOnly: currentSession().annotator !== undefined } };
      return runTask('planImport', input, { signal, progress: (fraction, stage) => setProgress({ fraction, stage }) });
    },
  });
  const isStale = isFetching || isPlaceholderData;
  const work = { progress: isStale ? progress : undefined, error, cancel: closeDialog, retry: () => void refetch() };
  return { plan: data, isStale, work };
}

/** Why nothing can be imported, where that is an error. */
function failureOf({ files, parts }: ImportPlan): string | undefined {
  if (files.length === 0 || parts.some(({ fit, problem }) => fit ?? problem)) return undefined;
  if (parts.length === 0)
    return files.length === 1 ? 'This file cannot be imported.' : 'None of these files can be imported.';
  return 'No recording is matched. Choose the recording that the labels are for.';
}

function Matches({ plan }: { plan: ImportPlan }) {
  const failure = failureOf(plan);
  const matched = plan.parts.filter(({ fit }) => fit).length;
  const unit = plan.parts.some(({ annotator }) => annotator !== undefined) ? 'label set' : 'recording';
  const suggested = plan.parts.filter(({ suggestion }) => suggestion !== undefined);
  const takeAll = () => suggested.forEach(({ key, suggestion }) => choosePart(key, { recording: suggestion }));
  return (
    <div className="row">
      {failure ? (
        <p className="problem grow" role="alert">
          {failure}
        </p>
      ) : (
        <h3 className="section-title grow">
          {plural(plan.files.length, 'file')} · {matched} of {plural(plan.parts.length, unit)} matched
        </h3>
      )}
      {suggested.length > 1 && <Button onClick={takeAll}>Take all {suggested.length} suggestions</Button>}
      <Button
        look="quiet"
        icon={<Plus size={14} />}
        onClick={() => void chooseLabelFiles().then(addFiles, reportError)}
      >
        Add files…
      </Button>
    </div>
  );
}

function ImportDialog() {
  const { plan, isStale, work } = usePlan();
  const files = useImport((state) => state.files);
  const [picking, setPicking] = useState<string>();
  const [strategy, setStrategy] = useState<MergeStrategy>();
  const importing = useJob();
  const conflicts = plan ? describeConflicts(plan) : [];
  const isUndecided = conflicts.some(({ isOpen }) => isOpen) && !strategy;
  const picked = files.find(({ id }) => id === picking);
  if (picked) return <ColumnPicker chosen={picked} onDone={() => setPicking(undefined)} />;

  function obstacle(): string | undefined {
    if (importing.progress) return 'Importing…';
    if (!plan || isStale) return 'The labels are being compared.';
    if (plan.files.length === 0) return 'Add a file of labels.';
    if (addsNothing(plan)) return failureOf(plan) ?? 'There is nothing to add.';
    return isUndecided ? 'Choose which label to keep.' : undefined;
  }

  function submit(): void {
    if (!plan || obstacle()) return;
    const used = plan.files.filter(({ id }) => plan.parts.some(({ file, fit }) => file === id && fit));
    const what = `Imported ${used.length === 1 ? used[0].path : plural(used.length, 'file')}`;
    importing.start((job) => runImport(plan, strategy ?? 'destination-wins', what, job).then(closeDialog));
  }

  return (
    <Dialog
      title="Import labels"
      wide
      onSubmit={submit}
      actions={
        <>
          <section className="grow" aria-label="To be added" aria-live="polite" aria-busy={isStale}>
            {plan &&
              (addsNothing(plan) ? (
                <span className="muted">There is nothing to add.</span>
              ) : (
                `Adds ${describeTotals(plan)}.`
              ))}
          </section>
          {isUndecided && <span className="muted">Choose which label to keep.</span>}
          <TaskStatus work={(importing.progress ?? importing.error) ? importing : work} />
          <Button look="primary" type="submit" blocked={obstacle()}>
            Import
          </Button>
        </>
      }
    >
      <div className="exchange import" inert={Boolean(importing.progress)}>
        <div className="exchange-column">
          <Conflicts conflicts={conflicts} other="The file" strategy={strategy} onChoose={setStrategy} />
          {plan && <Matches plan={plan} />}
          {plan?.cautions.map((caution) => (
            <p key={caution} className="caution">
              {withoutFlags(caution)}
            </p>
          ))}
          {plan?.files.map((file) => (
            <FileCard key={file.id} file={file} plan={plan} onPickColumns={() => setPicking(file.id)} />
          ))}
          {files.length === 0 && <p className="muted">Drop label files here, or add them.</p>}
        </div>
        {plan && plan.parts.length > 0 && (
          <div className="exchange-column exchange-side">
            <DestinationFields plan={plan} />
            <GapFields plan={plan} />
            <AnimalNames plan={plan} />
            <BehaviorNames plan={plan} />
          </div>
        )}
      </div>
    </Dialog>
  );
}

export function showImport(files: File[]): void {
  const isOpen = useDialog.getState().dialog?.type === ImportDialog;
  if (!isOpen) resetImport();
  addFiles(files);
  if (!isOpen) showDialog(<ImportDialog />);
}
