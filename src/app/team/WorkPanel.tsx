import { Play, SkipForward } from 'lucide-react';
import { useEffect, useMemo, useRef } from 'react';
import { isDone, type Item, itemKey, type Work } from '../../core/team/assignments.ts';
import { formatCount, formatFrames } from '../../core/words.ts';
import type { Annotator } from '../../project/team/annotator-view.ts';
import { CommandButton } from '../commands/CommandButton.tsx';
import { shortName } from '../recordings/listing.ts';
import { lastPlace } from '../session/places.ts';
import { currentSession, useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { type AddedLane, useLanes } from '../timeline/added-lanes.ts';
import { theme } from '../ui/theme.ts';
import { reportError } from '../ui/toasts.ts';
import { PanelCommands } from './PanelCommands.tsx';
import { RaterLanes } from './RaterLanes.tsx';
import {
  followRecording,
  itemName,
  reloadWork,
  setDone,
  showItem,
  showNextItem,
  useWork,
  workCommands,
} from './work.ts';

const POLL_MS = 10_000;

function useStretchLane(work: Work | undefined, id: string | undefined): void {
  const lanes = useMemo((): AddedLane[] => {
    const own = work?.assigned.filter((item) => item.recording === id) ?? [];
    const track = own
      .flatMap(({ stretch }) => (stretch ? { ...stretch, present: true } : []))
      .sort((a, b) => a.start - b.start);
    return track.length > 0 ? [{ id: 'stretches', name: 'Your stretches', track, color: theme.signal }] : [];
  }, [work, id]);
  useLanes('assigned', lanes);
}

/** Reads the list, leads a newcomer to its first item, and keeps up with new assignments. */
function useReading(id: string | undefined, work: Work | undefined): void {
  const isNew = useRef<boolean>(undefined);
  useEffect(() => {
    isNew.current ??= !useWork.getState().work && lastPlace(currentSession().key).positions.length === 0;
    const reload = () => reloadWork().catch(reportError);
    void reload();
    const timer = setInterval(reload, POLL_MS);
    return () => clearInterval(timer);
  }, []);
  useEffect(() => {
    if (id === undefined || !work) return;
    if (isNew.current && work.assigned.length > 0) showNextItem().catch(reportError);
    else followRecording();
    isNew.current = false;
  }, [id, work]);
}

function Row({ item, done, isCurrent }: { item: Item; done: boolean; isCurrent: boolean }) {
  const row = useRef<HTMLLIElement>(null);
  const name = useProject((state) => shortName(state.index.recordings, item.recording));
  useEffect(() => {
    if (isCurrent) row.current?.scrollIntoView({ block: 'nearest' });
  }, [isCurrent]);
  return (
    <li ref={row} className="row" aria-current={isCurrent}>
      <input
        type="checkbox"
        aria-label={`Done: ${itemName(item)}`}
        checked={done}
        onChange={() => setDone(item, !done).catch(reportError)}
      />
      <button className="row grow" title={itemName(item)} onClick={() => showItem(item).catch(reportError)}>
        <span className="grow clipped">{name}</span>
        {item.stretch && <span className="muted digits">{formatFrames(item.stretch).replace(/^\w+ /, '')}</span>}
      </button>
    </li>
  );
}

export default function WorkPanel({ annotator }: { annotator: Annotator }) {
  const { work, problem, current } = useWork();
  const id = useRecording((state) => state.recording?.files.id);
  useReading(id, work);
  useStretchLane(work, id);
  const assigned = work?.assigned.length ?? 0;
  const rows = useMemo(() => work?.assigned.map((item) => ({ item, done: isDone(work, item) })) ?? [], [work]);
  const done = rows.filter((row) => row.done).length;
  return (
    <PanelCommands commands={workCommands}>
      <section className="section work-panel" aria-label="Your list">
        <header className="row">
          <h2 className="section-title grow">Your list</h2>
          {assigned > 0 && (
            <span className="digits" role="status">{`${formatCount(done)} of ${formatCount(assigned)} done`}</span>
          )}
        </header>
        {problem && <p className="problem">{problem}</p>}
        {work && assigned === 0 && (
          <p className="muted">
            Nothing is assigned to you. Label any recording, and mark it as done once you have watched all of it.
          </p>
        )}
        <ul className="team-list">
          {rows.map((row) => (
            <Row key={itemKey(row.item)} {...row} isCurrent={row.item === current} />
          ))}
          {work && assigned === 0 && current && <Row item={current} done={isDone(work, current)} isCurrent />}
        </ul>
        {id && assigned > 0 && !current && <p className="caution">This recording is not on your list.</p>}
        {assigned > 0 && (
          <div className="row">
            <CommandButton command="item-done" look="primary" className="grow">
              Done, next
            </CommandButton>
            <CommandButton command="next-item" icon={<SkipForward size={14} />} />
            {current?.stretch && <CommandButton command="play-item" icon={<Play size={14} />} />}
          </div>
        )}
        {!annotator.blind && <RaterLanes except={annotator.name} />}
      </section>
    </PanelCommands>
  );
}
