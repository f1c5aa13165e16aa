import { type ClipboardEvent, useId, useState } from 'react';
import { formatClock, placeVideo } from '../../core/bouts/experiment.ts';
import { parseStart, START_TAG } from '../../core/summaries/samples.ts';
import { tagsOf } from '../../project/learning/tags.ts';
import { closeDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Field.tsx';
import { reportError } from '../ui/toasts.ts';
import { setChoices } from './choices.ts';
import { editTag } from './settings.ts';

function startInName(id: string): string {
  const { experiment, time } = placeVideo(id);
  return experiment === id ? 'YYYY-MM-DD HH:MM' : formatClock(time);
}

/** One tag's value for every recording. Without `tags` to choose from, it is about the start times. */
export function TagDialog({ tag: first = '', tags }: { tag?: string; tags?: readonly string[] }) {
  const index = useProject((state) => state.index);
  const [name, setName] = useState(tags ? first : START_TAG);
  const [typed, setTyped] = useState<ReadonlyMap<string, string>>(new Map());
  const [problem, setProblem] = useState<string>();
  const list = useId();
  const tag = name.trim();
  const isStart = tag === START_TAG;

  function save(): void {
    const values = new Map([...typed].map(([id, value]) => [id, value.trim()]));
    const bad = [...values].find(([, value]) => isStart && value && parseStart(value) === undefined);
    if (!tag) return setProblem('Give the tag a name.');
    if (bad) return setProblem(`${bad[0]}: write “${bad[1]}” with the year first, as in 2024-03-05 18:30.`);
    editTag(tag, values).then(() => {
      if (!isStart) setChoices({ tag });
      closeDialog();
    }, reportError);
  }

  function pasteColumn(event: ClipboardEvent, from: number): void {
    const lines = event.clipboardData
      .getData('text')
      .replace(/\r?\n$/, '')
      .split(/\r?\n/);
    if (lines.length < 2) return;
    event.preventDefault();
    const below = index.recordings.slice(from, from + lines.length);
    setTyped(new Map([...typed, ...below.map(({ id }, i) => [id, lines[i]] as const)]));
  }

  const actions = (
    <>
      <span className="problem grow" role="alert">
        {problem}
      </span>
      <Button onClick={closeDialog}>Cancel</Button>
      <Button type="submit" look="primary">
        Save
      </Button>
    </>
  );
  return (
    <Dialog title={tags ? 'Tag the recordings' : 'Start times'} actions={actions} onSubmit={save}>
      {tags && (
        <Field label="Tag" hint="Recordings with the same value form a group.">
          <input
            value={name}
            list={list}
            placeholder="genotype"
            autoFocus
            onChange={({ target }) => setName(target.value)}
          />
        </Field>
      )}
      <datalist id={list}>
        {tags?.map((other) => (
          <option key={other} value={other} />
        ))}
      </datalist>
      <div className="tag-values">
        {index.recordings.map((files, i) => (
          <label key={files.id} className="row">
            <span className="grow">{files.id}</span>
            <input
              placeholder={isStart ? startInName(files.id) : undefined}
              value={typed.get(files.id) ?? tagsOf(index, files).get(tag) ?? ''}
              onChange={({ target }) => setTyped(new Map(typed).set(files.id, target.value))}
              onPaste={(event) => pasteColumn(event, i)}
            />
          </label>
        ))}
      </div>
      <small className="muted">A column pasted from a spreadsheet fills the rows downward.</small>
    </Dialog>
  );
}
