import { useQuery } from '@tanstack/react-query';
import { useVirtualizer } from '@tanstack/react-virtual';
import { Check, Circle, CirclePause, Clock, LoaderCircle, TriangleAlert } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { formatCount } from '../../core/words.ts';
import { shortName } from '../recordings/listing.ts';
import { showRecording } from '../recordings/show-recording.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { Button } from '../ui/Button.tsx';
import { arenaQuery } from './arena.ts';
import type { Video } from './start.tsx';
import { keyOf, usePose } from './state.ts';

const ROW_HEIGHT = 46;
/** Names often differ only at their end. */
const KEPT_ENDING = 9;

export const percent = (fraction: number): string => `${Math.floor(100 * fraction)}%`;

function useStatus({ id, pose }: Video, stoppedAt: number | undefined): [tone: string, icon: ReactNode, text: string] {
  const goal = usePose((state) => state.goal);
  const place = usePose(({ queue }) => queue.findIndex((errand) => errand.id === id));
  const done = usePose(({ progress }) => (place === 0 ? percent(progress?.fraction ?? 0) : ''));
  const problem = usePose(({ problems }) => problems.get(keyOf({ goal, id })));
  const { data: found } = useQuery({ ...arenaQuery(id), enabled: goal !== 'animals' });
  if (place === 0) return ['busy', <LoaderCircle />, `Working · ${done}`];
  if (place > 0) return ['', <Clock />, 'Waiting'];
  if (problem) return ['failed', <TriangleAlert />, problem.hasFailed ? 'Failed' : 'Done, with a warning'];
  if (goal === 'animals' && stoppedAt !== undefined)
    return ['stopped', <CirclePause />, `Stopped at ${percent(stoppedAt)}`];
  if (goal === 'animals') return pose ? ['done', <Check />, 'Has a pose'] : ['', <Circle />, 'No pose'];
  if (!found?.[goal]) return ['', <Circle />, 'Not looked for'];
  return ['done', <Check />, goal === 'boli' ? 'Counted' : 'Found'];
}

function tick(id: string, isOn: boolean): void {
  const ticked = new Set(usePose.getState().ticked);
  if (isOn) ticked.add(id);
  else ticked.delete(id);
  usePose.setState({ ticked });
}

function Row({ files, top, stoppedAt }: { files: Video; top: number; stoppedAt?: number }) {
  const { id } = files;
  const name = useProject(({ index }) => shortName(index.recordings, id));
  const isShown = useRecording((state) => state.id === id);
  const isTicked = usePose(({ ticked }) => ticked.has(id));
  const [tone, icon, text] = useStatus(files, stoppedAt);
  return (
    <li style={{ transform: `translateY(${top}px)`, height: ROW_HEIGHT }}>
      <button className="recording" aria-current={isShown} title={id} onClick={() => void showRecording(id)}>
        <span className="recording-name">
          <span className="clipped">{name.slice(0, -KEPT_ENDING)}</span>
          <span>{name.slice(-KEPT_ENDING)}</span>
        </span>
        <span className={`pose-status muted digits ${tone}`}>
          {icon}
          {text}
        </span>
      </button>
      <input
        type="checkbox"
        aria-label={`Tick ${id}`}
        checked={isTicked}
        onChange={({ target }) => tick(id, target.checked)}
      />
    </li>
  );
}

export function VideoList({ videos, unfinished }: { videos: Video[]; unfinished?: ReadonlyMap<string, number> }) {
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualizer({
    count: videos.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
  });
  const shownAt = useRecording((state) => videos.findIndex(({ id }) => id === state.id));
  useEffect(() => {
    if (shownAt >= 0) rows.scrollToIndex(shownAt);
  }, [rows, shownAt]);
  const hasTicks = usePose(({ ticked }) => ticked.size > 0);
  const wantsPoses = usePose(({ goal }) => goal === 'animals');
  const bare = videos.filter(({ pose }) => !pose);
  const offered = wantsPoses && bare.length > 0 ? bare : videos;
  const tickOffered = () => usePose.setState({ ticked: new Set(hasTicks ? [] : offered.map(({ id }) => id)) });
  return (
    <nav className="recordings pose-videos" aria-label="Videos">
      <header className="row">
        <h2 className="section-title grow">
          Videos <span className="digits">{formatCount(videos.length)}</span>
        </h2>
        {videos.length > 1 && (
          <Button look="quiet" onClick={tickOffered}>
            {hasTicks ? 'Tick none' : offered.length < videos.length ? 'Tick untracked' : 'Tick all'}
          </Button>
        )}
      </header>
      <div ref={scroller} className="recordings-scroller">
        <ul style={{ height: rows.getTotalSize() }}>
          {rows.getVirtualItems().map(({ index, start }) => (
            <Row
              key={videos[index].id}
              files={videos[index]}
              top={start}
              stoppedAt={unfinished?.get(videos[index].video)}
            />
          ))}
        </ul>
      </div>
    </nav>
  );
}
