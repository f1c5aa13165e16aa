import { X } from 'lucide-react';
import { useState } from 'react';
import { plural } from '../../core/words.ts';
import { describeDropped } from '../../formats/labels/collector.ts';
import type { FileReport, ImportPlan } from '../../project/exchange/plan.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox } from '../ui/Field.tsx';
import { PartRow } from './PartRow.tsx';
import { removeFile, setReading, useImport } from './store.ts';
import { formatTitle, withoutFlags } from './wording.ts';

const FIRST_PARTS = 30;
const TABLE = /\.(csv|tsv|txt|xlsx|gz)$/i;

/** One file: what it is, what of it cannot be read, and the recordings that it is about. */
export function FileCard({
  file,
  plan,
  onPickColumns,
}: {
  file: FileReport;
  plan: ImportPlan;
  onPickColumns: () => void;
}) {
  const { id, path, format, problem, notices, dropped } = file;
  const reading = useImport(({ files }) => files.find((chosen) => chosen.id === id)?.reading);
  const [showsAll, setShowsAll] = useState(false);
  const parts = plan.parts.filter((part) => part.file === id);
  const mayBeTable = format ? format.endsWith('-table') : TABLE.test(path) && !problem?.includes('a pose file');
  return (
    <section className="import-file" aria-label={path}>
      <div className="row">
        <strong className="clipped" title={path}>
          {path}
        </strong>
        <span className="muted grow clipped">{format && formatTitle(format)}</span>
        {format?.startsWith('boris') && (
          <Checkbox
            checked={reading?.modifiers ?? false}
            onChange={(modifiers) => setReading([id], { ...reading, modifiers })}
          >
            Modifiers in names
          </Checkbox>
        )}
        {mayBeTable && <Button onClick={onPickColumns}>Columns…</Button>}
        <Button look="quiet" icon={<X size={14} />} aria-label={`Remove ${path}`} onClick={() => removeFile(id)} />
      </div>
      {problem && <p className="problem">{withoutFlags(problem)}</p>}
      {notices.map((notice) => (
        <p key={notice} className="muted">
          {withoutFlags(notice)}
        </p>
      ))}
      {describeDropped(dropped).map((line) => (
        <p key={line} className="caution">
          {line}
        </p>
      ))}
      {parts.slice(0, showsAll ? undefined : FIRST_PARTS).map((part) => (
        <PartRow key={part.key} part={part} plan={plan} />
      ))}
      {!showsAll && parts.length > FIRST_PARTS && (
        <Button onClick={() => setShowsAll(true)}>Show all {plural(parts.length, 'recording')}</Button>
      )}
    </section>
  );
}
