import './social.css';
import type { Behavior } from '../../core/labels/behavior.ts';
import { trackOf } from '../../core/labels/labels.ts';
import { subjectsOf } from '../../core/learn/subjects.ts';
import { lowerFirst } from '../../core/pairs/mutual.ts';
import { kindOf, type Subject } from '../../core/tracks/subject.ts';
import { boutsOf } from '../../core/tracks/track.ts';
import { plural } from '../../core/words.ts';
import { closeDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { Button } from '../ui/Button.tsx';
import { Dialog } from '../ui/Dialog.tsx';
import { subjectName } from '../ui/format.ts';
import { type Chosen, isFull, markFull } from './full-labels.ts';

const applies = ({ behavior, subject }: Chosen) =>
  behavior.subject === kindOf(subject) && (!behavior.mutual || lowerFirst(subject) === subject);

function Tick({ label, chosen }: { label: string; chosen: readonly Chosen[] }) {
  const full = chosen.filter(isFull).length;
  return (
    <input
      type="checkbox"
      aria-label={label}
      checked={full === chosen.length}
      ref={(input) => void (input && (input.indeterminate = full > 0 && full < chosen.length))}
      onChange={({ target }) => markFull(chosen, target.checked)}
    />
  );
}

function Grid({ title, behaviors, subjects }: { title: string; behaviors: Behavior[]; subjects: Subject[] }) {
  const tracks = useRecording((state) => state.tracks);
  const animals = useRecording((state) => state.animals);
  const cells = subjects.flatMap((subject) => behaviors.map((behavior) => ({ behavior, subject }))).filter(applies);
  if (cells.length === 0) return null;
  function cell(chosen: Chosen) {
    const { behavior, subject } = chosen;
    const who = subjectName(animals, lowerFirst(subject), true);
    if (!applies(chosen)) return <small title={`Labeled once, under ${who}`}>as its reverse</small>;
    const bouts = boutsOf(trackOf(tracks, behavior.name, subject)).length;
    return (
      <label className="checkbox">
        <Tick label={`${behavior.name}, ${subjectName(animals, subject, behavior.mutual)}`} chosen={[chosen]} />
        {bouts > 0 && <small>{plural(bouts, 'bout')}</small>}
      </label>
    );
  }
  return (
    <table className="full-grid" aria-label={title}>
      <thead>
        <tr>
          <th scope="col">{title}</th>
          {behaviors.map((behavior) => (
            <th key={behavior.name} scope="col">
              <label className="checkbox">
                <Tick label={`${behavior.name}, all`} chosen={cells.filter((one) => one.behavior === behavior)} />
                <span className="swatch" style={{ background: behavior.color }} />
                <span className="clipped" title={behavior.name}>
                  {behavior.name}
                  {behavior.mutual && ' ↔'}
                </span>
              </label>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {[...new Set(cells.map(({ subject }) => subject))].map((subject) => (
          <tr key={subject}>
            <th scope="row">{subjectName(animals, subject)}</th>
            {behaviors.map((behavior) => (
              <td key={behavior.name}>{cell({ behavior, subject })}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Which behaviors of which animals and pairs were looked for in the whole of the recording on screen. */
export function FullyLabeledDialog() {
  const behaviors = useProject((state) => state.behaviors);
  const id = useRecording((state) => state.id);
  const count = useRecording((state) => state.animals.length);
  const about = (kind: Behavior['subject']) => behaviors.filter(({ subject }) => subject === kind);
  const done = (
    <Button look="primary" type="submit">
      Done
    </Button>
  );
  return (
    <Dialog title={`Fully labeled in ${id}`} wide onSubmit={closeDialog} actions={done}>
      <p className="muted">
        Tick what you have labeled from the first frame to the last. There, a frame without a label counts as “not”, in
        training and in results. Elsewhere it is unknown.
      </p>
      <div className="full-grids stack">
        <Grid title="Pairs" behaviors={about('pair')} subjects={subjectsOf(count, 'pair')} />
        <Grid title="Animals" behaviors={about('animal')} subjects={subjectsOf(count, 'animal')} />
        <Grid title="The scene" behaviors={about('scene')} subjects={['scene']} />
      </div>
    </Dialog>
  );
}
