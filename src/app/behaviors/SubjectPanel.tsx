import { ArrowLeftRight } from 'lucide-react';
import { useDeferredValue, useMemo } from 'react';
import type { Behavior } from '../../core/labels/behavior.ts';
import { trackOf } from '../../core/labels/labels.ts';
import { animalSubject, pairSubject } from '../../core/tracks/subject.ts';
import { countTracks } from '../../core/tracks/track.ts';
import { formatCount } from '../../core/words.ts';
import { CommandButton } from '../commands/CommandButton.tsx';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { choose, subjectFor, useCurrentBehavior, useView } from '../state/view.ts';
import { animalName } from '../ui/format.ts';
import { useLive } from '../ui/live.ts';
import { projectCounts } from './counts.ts';

/** The columns have room for four digits. */
const shortCount = (count: number) =>
  count < 10_000 ? formatCount(count) : `${formatCount(Math.round(count / 1000))}k`;

function CountTable({ behavior }: { behavior: Behavior }) {
  // Counting thousands of bouts can wait until the edit is drawn.
  const track = useDeferredValue(
    useLive(() => trackOf(useRecording.getState().tracks, behavior.name, subjectFor(behavior) ?? 'scene')),
  );
  const isLoading = useRecording((state) => !state.recording);
  const own = useMemo(() => countTracks([track]), [track]);
  const all = useProject((state) => projectCounts(state.summaries, behavior.name));
  const rows = [
    {
      name: behavior.name,
      color: behavior.color,
      counts: [own.presentBouts, own.presentFrames, all.presentBouts, all.presentFrames],
    },
    {
      name: 'Not',
      color: 'var(--absent)',
      counts: [own.absentBouts, own.absentFrames, all.absentBouts, all.absentFrames],
    },
  ];
  return (
    <table className="counts digits" aria-label="Label counts">
      <thead>
        <tr>
          <td />
          <th colSpan={2}>Subject</th>
          <th colSpan={2}>Project</th>
        </tr>
        <tr>
          <td />
          {['bouts', 'frames', 'bouts', 'frames'].map((unit, i) => (
            <th key={i}>{unit}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ name, color, counts }, row) => (
          <tr key={row}>
            <th scope="row" className="clipped" title={name}>
              <span className="swatch" style={{ background: color }} /> {name}
            </th>
            {counts.map((count, i) => (
              <td key={i} title={formatCount(count)}>
                {isLoading && i < 2 ? '' : shortCount(count)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function SubjectPanel() {
  const behavior = useCurrentBehavior();
  const animals = useRecording((state) => state.animals);
  const animal = useView((state) => state.animal);
  const target = useView((state) => state.target);
  const options = (except?: number) =>
    animals.map(
      (_, option) =>
        option !== except && (
          <option key={option} value={option}>
            {animalName(animals, option)}
          </option>
        ),
    );
  return (
    <section className="section" aria-label="Subject and counts">
      <div className="row">
        {behavior?.subject !== 'pair' && <h2 className="section-title">Subject</h2>}
        {behavior?.subject === 'scene' ? (
          <span className="grow">The whole scene</span>
        ) : (
          <select
            className="grow"
            aria-label="Subject"
            value={animal}
            onChange={(event) => choose({ subject: animalSubject(Number(event.target.value)) })}
          >
            {options()}
          </select>
        )}
        {behavior?.subject === 'pair' && (
          <>
            →
            <select
              className="grow"
              aria-label="Target"
              value={target}
              onChange={(event) => choose({ subject: pairSubject(animal, Number(event.target.value)) })}
            >
              {options(animal)}
            </select>
          </>
        )}
        <CommandButton command="swap" look="quiet" icon={<ArrowLeftRight size={14} />} />
      </div>
      {behavior && <CountTable behavior={behavior} />}
    </section>
  );
}
