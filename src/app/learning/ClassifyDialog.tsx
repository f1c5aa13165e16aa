import { useQuery } from '@tanstack/react-query';
import { Upload } from 'lucide-react';
import { useState } from 'react';
import { plural } from '../../core/words.ts';
import { closeDialog } from '../state/dialogs.ts';
import { useRecording } from '../state/recording.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Checkbox, Field } from '../ui/Field.tsx';
import { classifyWith, recordingsWithPoses } from './classify.ts';
import { ask } from './client.ts';
import { chooseModelFile } from './import-model.tsx';
import { KeypointMapping, mappingProblem } from './KeypointMapping.tsx';
import { formatScore, learnerName, useVersions } from './versions.ts';

function RecordingChoice({ chosen, onChange }: { chosen: readonly string[]; onChange: (ids: string[]) => void }) {
  const all = recordingsWithPoses();
  const shown = useRecording((state) => state.id);
  const ticked = new Set(chosen);
  return (
    <div className="field" role="group" aria-label="Recordings to classify">
      <div className="row">
        <strong className="grow">Recordings</strong>
        <Button look="quiet" onClick={() => onChange(all)}>
          All
        </Button>
        <Button look="quiet" onClick={() => onChange(all.filter((id) => id === shown))}>
          Only the one on screen
        </Button>
      </div>
      <div className="choice-list">
        {all.map((id) => (
          <Checkbox
            key={id}
            checked={ticked.has(id)}
            onChange={(on) => onChange(all.filter((other) => (other === id ? on : ticked.has(other))))}
          >
            {id}
          </Checkbox>
        ))}
      </div>
    </div>
  );
}

/** Runs a model without training: the current one, an earlier one or an imported one. */
export function ClassifyDialog({ behavior, number }: { behavior?: string; number?: number }) {
  const { versions, current } = useVersions(behavior);
  const [picked, setPicked] = useState(number);
  const [recordings, setRecordings] = useState(recordingsWithPoses);
  const [edits, setEdits] = useState<ReadonlyMap<string, string>>(new Map());
  const version = (versions.find((own) => own.version.number === picked) ?? current ?? versions.at(0))?.version;
  const shown = useRecording((state) => state.id);
  const recording = recordings.find((id) => id === shown) ?? recordings.at(0);
  const {
    data: fit,
    error,
    isFetching,
  } = useQuery({
    queryKey: ['fit', version, behavior, recording],
    queryFn: () => (version && behavior && recording ? ask('fit', { version, behavior, recording }) : null),
    gcTime: 0,
  });

  const mapped = fit && fit.needed.some((name) => !fit.offered.includes(name)) ? fit : undefined;
  const mapping = new Map([...(mapped?.proposal ?? []), ...edits]);
  const problem = error?.message ?? fit?.incurable ?? (mapped && mappingProblem(mapped, mapping));
  const blocked = !version
    ? 'Train or import a model first.'
    : recordings.length === 0
      ? 'Choose a recording.'
      : isFetching
        ? 'Checking that the model fits the poses.'
        : problem;

  function classify(): void {
    if (!version || blocked) return;
    closeDialog();
    // An imported file is run for all its behaviors; one of the project's own, for those that it stands for.
    const behaviors = version.origin === 'imported' ? version.behaviors.map(({ name }) => name) : version.currentFor;
    const all = [...new Set([...behaviors, behavior ?? []].flat())];
    void classifyWith(version, all, { recordings, mapping: mapped && [...mapping] });
  }

  return (
    <Dialog
      title={behavior === undefined ? 'Classify' : `Classify ${behavior}`}
      onSubmit={classify}
      actions={
        <>
          <Button icon={<Upload size={14} />} onClick={chooseModelFile}>
            Import a model
          </Button>
          <span className="grow" />
          <Button look="primary" type="submit" blocked={blocked}>
            Classify {plural(recordings.length, 'recording')}
          </Button>
        </>
      }
    >
      {version ? (
        <Field label="Model" hint="It becomes the one in use, and its predictions replace those that are there.">
          <select value={version.number} onChange={({ target }) => (setPicked(+target.value), setEdits(new Map()))}>
            {versions.map(({ version: { number, madeBy }, info }) => (
              <option key={number} value={number}>
                Version {number}: {learnerName(madeBy)}, F1 {formatScore(info.scores?.frame.f1)}
              </option>
            ))}
          </select>
        </Field>
      ) : (
        <p className="muted">There is no model yet. Train one, or import an .onnx file that Boutline trained.</p>
      )}
      <RecordingChoice chosen={recordings} onChange={setRecordings} />
      {mapped && !mapped.incurable && (
        <KeypointMapping
          fit={mapped}
          mapping={mapping}
          onChange={(name, to) => setEdits(new Map(edits).set(name, to))}
        />
      )}
      {problem && (
        <p className="problem" role="alert">
          {problem}
        </p>
      )}
    </Dialog>
  );
}
