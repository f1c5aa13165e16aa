import { FilePlus, X } from 'lucide-react';
import { plural } from '../../core/words.ts';
import type { TableFormat } from '../../formats/postprocess/table-file.ts';
import { Notices } from '../results/Notices.tsx';
import { runTask } from '../tasks/run-task.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { useJob, useTask } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { chooseFiles } from '../ui/choose-files.ts';
import { download } from '../ui/download.ts';
import { Checkbox } from '../ui/Field.tsx';
import { useDroppedFiles } from '../ui/file-taker.ts';
import { reportError } from '../ui/toasts.ts';
import { useFileChoices } from './choices.ts';
import { BinField, Empty, PreviewCard } from './parts.tsx';

let nextId = 0;

function addFiles(added: File[]): void {
  const more = added.map((file) => ({ id: nextId++, file }));
  useFileChoices.setState(({ files }) => ({ files: [...files, ...more] }));
}

const askForFiles = () => chooseFiles('.csv,.tsv,.txt,.xlsx', true).then(addFiles).catch(reportError);

export default function FilesPage() {
  const [choices, set] = [useFileChoices(), useFileChoices.setState];
  const { files } = choices;
  const task = useTask('previewTableFiles', choices, files.length > 0);
  const saving = useJob();
  useDroppedFiles('Drop bout tables or summary tables', addFiles);
  if (files.length === 0) {
    return (
      <Empty title="Drop table files here">
        <p>
          Bout tables and summary tables, from Boutline or JABS-postprocess. Those of one behavior and kind are merged.
          The files themselves are not changed.
        </p>
        <Button look="primary" icon={<FilePlus size={14} />} onClick={askForFiles}>
          Choose tables…
        </Button>
      </Empty>
    );
  }

  const save = async (index: number, name: string, format: TableFormat) =>
    saving.start(async (job) => {
      const file = await runTask('encodeTableFiles', { ...choices, index, name, format }, job);
      download(file.name, file.bytes);
    });
  return (
    <>
      <div className="toolbar">
        <Button icon={<FilePlus size={14} />} onClick={askForFiles}>
          Add tables…
        </Button>
        <Button onClick={() => set({ files: [] })}>Clear the list</Button>
        <BinField value={choices.binMinutes} onChange={(binMinutes) => set({ binMinutes })} />
        <Checkbox checked={choices.statistics} onChange={(statistics) => set({ statistics })}>
          Add bout statistics
        </Checkbox>
      </div>
      <ul className="table-files" aria-label="Table files">
        {files.map(({ id, file }) => (
          <li key={id}>
            {file.name}
            <Button
              look="quiet"
              icon={<X size={13} />}
              aria-label={`Leave out ${file.name}`}
              onClick={() => set({ files: files.filter((other) => other.id !== id) })}
            />
          </li>
        ))}
      </ul>
      <TaskStatus work={task} />
      <TaskStatus work={saving} />
      {task.data && <Notices problems={task.data.problems} notices={task.data.warnings} />}
      {task.data?.made.map(({ name, table, from, isBinnedAnew }, index) => (
        <PreviewCard
          key={index}
          title={`${table.header.behavior}: ${isBinnedAnew ? 'bouts in new bins' : table.kind}`}
          note={from.length > 1 ? `Merged from ${plural(from.length, 'file')}.` : `From ${from[0]}.`}
          preview={table}
          save={(format) => save(index, name, format)}
        />
      ))}
    </>
  );
}
