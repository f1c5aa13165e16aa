import { ListChecks } from 'lucide-react';
import { useDeferredValue, useMemo } from 'react';
import type { Behavior } from '../../core/labels/behavior.ts';
import { trackOf } from '../../core/labels/labels.ts';
import { countTracks } from '../../core/tracks/track.ts';
import { formatCount } from '../../core/words.ts';
import { CommandButton, Key } from '../commands/CommandButton.tsx';
import { labelingBlocked } from '../labeling/current.ts';
import { isCurrentFull, toggleCurrentFull } from '../social/full-labels.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { subjectFor, useCurrentBehavior } from '../state/view.ts';
import { useLive } from '../ui/live.ts';
import { projectCounts, UNCOUNTED } from './counts.ts';
import { SubjectChoice } from './SubjectChoice.tsx';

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
  const isCounted = useProject((state) => state.isCounted);
  const isKnown = (column: number) => (column < 2 ? !isLoading : isCounted);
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
              <td key={i} title={isKnown(i) ? formatCount(count) : UNCOUNTED.title}>
                {isKnown(i) ? shortCount(count) : i >= 2 && UNCOUNTED.text}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function FullyLabeled() {
  const isFull = useLive(isCurrentFull);
  const blocked = useLive(labelingBlocked);
  return (
    <div className="row">
      <label
        className="checkbox grow"
        title={blocked ?? 'Its frames without a label count as “not”, in this recording'}
      >
        <input type="checkbox" checked={isFull} disabled={Boolean(blocked)} onChange={toggleCurrentFull} />
        Fully labeled <Key of="fully-labeled" />
      </label>
      <CommandButton command="fully-labeled-list" look="quiet" icon={<ListChecks size={14} />} />
    </div>
  );
}

export function SubjectPanel() {
  const behavior = useCurrentBehavior();
  return (
    <section className="section" aria-label="Subject and counts">
      <SubjectChoice behavior={behavior} />
      {behavior && <CountTable behavior={behavior} />}
      {behavior && <FullyLabeled />}
    </section>
  );
}
