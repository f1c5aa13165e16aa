import { Upload, X } from 'lucide-react';
import { useTask } from '../tasks/use-task.ts';
import { Button } from '../ui/Button.tsx';
import { Field, NumberInput } from '../ui/Field.tsx';
import { EvaluationView } from './EvaluationView.tsx';
import { chooseTables, useChoices, useEvaluation } from './store.ts';

function Results({ files }: { files: readonly File[] }) {
  const [choices, onChange] = useChoices('tables');
  const { decoding, fps } = choices;
  // A file turns into no JSON, so these tell one set of them from another.
  const stamps = files.map(({ name, size, lastModified }) => [name, size, lastModified]);
  const request = { files, stamps, decoding, fps };
  const work = useTask('evaluateFiles', request);
  const untimedFps = work.data?.untimedFps;
  const rate = untimedFps && (
    <Field label="Frames per second">
      <NumberInput value={fps ?? untimedFps} min={0.001} step="any" onChange={(own) => onChange({ fps: own })} />
    </Field>
  );
  return <EvaluationView work={work} choices={choices} onChange={onChange} after={rate} />;
}

export default function TablesEvaluation() {
  const files = useEvaluation((state) => state.files);
  if (files.length === 0) {
    return (
      <div className="empty">
        <h2>Drop result tables here</h2>
        <p>
          Score any model from its results: a TSV, CSV or Excel table for each video, with the columns second, gt (the
          true label) and predicted, and a column of probabilities for each label. A label list (name, full_name) and
          duration intervals (start, end) may come with them.
        </p>
        <Button look="primary" onClick={chooseTables}>
          Choose tables…
        </Button>
      </div>
    );
  }
  const keep = (kept: File[]) => useEvaluation.setState({ files: kept });
  return (
    <>
      <header className="row">
        <h2 className="grow">Result tables</h2>
        <Button icon={<Upload size={14} />} onClick={chooseTables}>
          Add tables
        </Button>
        <Button onClick={() => keep([])}>Clear</Button>
      </header>
      <ul className="table-files" aria-label="Files">
        {files.map((file) => (
          <li key={file.name}>
            {file.name}
            <Button
              look="quiet"
              icon={<X size={12} />}
              aria-label={`Remove ${file.name}`}
              onClick={() => keep(files.filter((own) => own !== file))}
            />
          </li>
        ))}
      </ul>
      <Results files={files} />
    </>
  );
}
