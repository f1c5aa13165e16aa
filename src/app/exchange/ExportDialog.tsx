import './exchange.css';
import { useState } from 'react';
import { create } from 'zustand';
import { plural } from '../../core/words.ts';
import { LABEL_FORMAT_NAMES, LABEL_FORMATS, type LabelFormat } from '../../formats/labels/formats.ts';
import { JOINT_SOURCES } from '../../project/exchange/export-sources.ts';
import type { TaskResult } from '../../project/tasks.ts';
import { closeDialog, showDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useTask } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { download } from '../ui/download.ts';
import { Field } from '../ui/Field.tsx';
import { announce } from '../ui/toasts.ts';

const useFormat = create<{ format: LabelFormat }>(() => ({ format: 'csv' }));

function Contents({ packed: { leftOut, warnings, head } }: { packed: TaskResult<'packLabels'> }) {
  return (
    <>
      <section className="field" aria-label="Left out">
        <h3 className="section-title">What this format leaves out</h3>
        <ul>
          {leftOut.map((line) => (
            <li key={line}>{line}</li>
          ))}
        </ul>
        {leftOut.length === 0 && <p>Nothing.</p>}
        {[...new Set(warnings)].map((line) => (
          <p key={line} className="caution">
            {line}
          </p>
        ))}
      </section>
      {head.length > 0 && (
        <section className="field" aria-label="First lines">
          <h3 className="section-title">First lines</h3>
          <pre tabIndex={0}>{head.join('\n')}</pre>
        </section>
      )}
    </>
  );
}

function ExportDialog() {
  const { format } = useFormat();
  const [source, setSource] = useState('manual');
  const [only, setOnly] = useState('');
  const count = useProject((state) => state.index.recordings.length);
  const open = useRecording((state) => state.id);
  const sources = useTask('listSources', undefined).data ?? [{ id: 'manual', name: 'Labels' }];
  const hasAnnotators = sources.some(({ id }) => id.startsWith('annotator:'));
  const joint = Object.entries(JOINT_SOURCES).flatMap(([id, name]) =>
    id === 'all' || hasAnnotators ? { id, name } : [],
  );
  const work = useTask('packLabels', { format, source, recordings: only ? [only] : undefined });
  const packed = work.progress ? undefined : work.data;
  const isEmpty = packed?.ranges === 0 && format !== 'json';
  const obstacle = !packed ? 'The files are not ready.' : isEmpty ? 'There are no bouts to export.' : undefined;

  function save(): void {
    if (!packed || obstacle) return;
    download(packed.file.name, packed.file.bytes);
    announce(`Exported ${plural(packed.bouts, 'bout')} to ${packed.file.name}`);
    closeDialog();
  }

  return (
    <Dialog
      title="Export labels"
      wide
      onSubmit={save}
      actions={
        <>
          <span className="grow clipped" role="status" aria-label="Export">
            {packed &&
              (obstacle ??
                `${plural(packed.bouts, 'bout')} of ${plural(packed.recordings, 'recording')}, in ${packed.count > 1 ? `${packed.count} files in ` : ''}${packed.file.name}`)}
          </span>
          <Button look="primary" type="submit" blocked={obstacle}>
            Export
          </Button>
        </>
      }
    >
      <div className="exchange export">
        <fieldset>
          <legend>Format</legend>
          {LABEL_FORMAT_NAMES.map((name) => (
            <label key={name} className="exchange-option">
              <input
                type="radio"
                name="format"
                checked={name === format}
                onChange={() => useFormat.setState({ format: name })}
              />
              {LABEL_FORMATS[name].title}
            </label>
          ))}
        </fieldset>
        <div className="exchange-column exchange-side">
          <div className="fields">
            <Field label="Bouts from">
              <select value={source} onChange={({ target }) => setSource(target.value)}>
                {[...sources, ...joint].map(({ id, name }) => (
                  <option key={id} value={id}>
                    {name}
                  </option>
                ))}
              </select>
            </Field>
            <Field label="Recordings">
              <select value={only} onChange={({ target }) => setOnly(target.value)}>
                <option value="">The whole project ({count})</option>
                {open !== undefined && <option value={open}>Only {open}</option>}
              </select>
            </Field>
          </div>
          <TaskStatus work={work} />
          {packed && <Contents packed={packed} />}
        </div>
      </div>
    </Dialog>
  );
}

export const showExport = (): void => showDialog(<ExportDialog />);
