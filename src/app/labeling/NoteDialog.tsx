import { useState } from 'react';
import { fileAnimalAt, shownAnimalAt } from '../../core/labels/corrections.ts';
import { type Note, noteKey } from '../../core/labels/labels.ts';
import type { Interval } from '../../core/tracks/interval.ts';
import { formatFrames } from '../../core/words.ts';
import { NOTE_TAG } from '../../formats/jabs/annotations.ts';
import { noteColor } from '../jabs/note-color.ts';
import { closeDialog } from '../state/dialogs.ts';
import { useRecording } from '../state/recording.ts';
import { useView } from '../state/view.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Field.tsx';
import { animalName } from '../ui/format.ts';
import { editLabels } from './edit.ts';
import { dropSelection } from './marking.ts';

const DEFAULT_COLOR = '#c8ccd2';

/** Adds a note on `range`, or edits `note`. */
export function NoteDialog({ range, note }: { range: Interval; note?: Note }) {
  const { animals, labels } = useRecording.getState();
  const { start, end } = range;
  const about = note?.animal === undefined ? undefined : shownAnimalAt(labels.corrections, note.animal, start);
  const [tag, setTag] = useState(note?.tag ?? '');
  const [description, setDescription] = useState(note?.description ?? '');
  const [chosenColor, setColor] = useState(note?.color);
  const [animal, setAnimal] = useState(note ? about : useView.getState().animal);
  const color = chosenColor ?? labels.notes.find((other) => other.tag === tag)?.color ?? DEFAULT_COLOR;
  const problem =
    tag === '' || NOTE_TAG.test(tag)
      ? undefined
      : 'Use up to 32 letters a to z, digits, - or _, so that JABS keeps the note.';

  function replace(action: string, replacement: Note[]): void {
    editLabels(action, { range }, (now) => {
      const others = now.notes.filter((other) => !note || noteKey(other) !== noteKey(note));
      return { ...now, notes: [...others, ...replacement] };
    });
    dropSelection();
    closeDialog();
  }

  function save(): void {
    if (problem) return;
    const stored = animal === undefined ? {} : { animal: fileAnimalAt(labels.corrections, animal, start) };
    const text = description.trim() ? { description: description.trim() } : {};
    replace(`Note “${tag || 'note'}”`, [{ start, end, tag: tag || 'note', color, ...text, ...stored }]);
  }

  return (
    <Dialog
      title={`Note on ${formatFrames(range)}`}
      onSubmit={save}
      actions={
        <>
          {note && <Button onClick={() => replace(`Deleted note “${note.tag}”`, [])}>Delete</Button>}
          <span className="grow" />
          <Button look="primary" type="submit" blocked={problem}>
            Save note
          </Button>
        </>
      }
    >
      <Field label="Tag" problem={problem}>
        <input
          autoFocus
          list="tags"
          placeholder="note"
          value={tag}
          onChange={({ target }) => setTag(target.value.replaceAll(' ', '-'))}
        />
      </Field>
      <datalist id="tags">
        {[...new Set(labels.notes.map((other) => other.tag))].map((used) => (
          <option key={used} value={used} />
        ))}
      </datalist>
      <Field label="Text">
        <textarea value={description} onChange={({ target }) => setDescription(target.value)} />
      </Field>
      <div className="fields">
        <Field label="About">
          <select
            value={animal ?? ''}
            onChange={({ target }) => setAnimal(target.value ? Number(target.value) : undefined)}
          >
            <option value="">The whole recording</option>
            {animals.map((_, option) => (
              <option key={option} value={option}>
                {animalName(animals, option)}
              </option>
            ))}
          </select>
        </Field>
        <Field label="Color">
          <input type="color" value={noteColor(color)} onChange={({ target }) => setColor(target.value)} />
        </Field>
      </div>
    </Dialog>
  );
}
