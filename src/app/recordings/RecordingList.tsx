import { useQueries, useQuery } from '@tanstack/react-query';
import { useVirtualizer } from '@tanstack/react-virtual';
import { Ban, ChevronRight, TriangleAlert, VideoOff } from 'lucide-react';
import { memo, useEffect, useMemo, useRef } from 'react';
import { formatCount, plural } from '../../core/words.ts';
import { comparable, type RecordingFiles } from '../../project/pairing.ts';
import { timingOf } from '../../project/timing.ts';
import { CommandButton } from '../commands/CommandButton.tsx';
import { useExcluded } from '../jabs/project-file.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { useView } from '../state/view.ts';
import { formatTime } from '../ui/format.ts';
import { factsQuery, problemsOf } from './facts.ts';
import { type Filter, FILTERS, shortName, useListing } from './listing.ts';
import { showRecording } from './show-recording.ts';

const ROW_HEIGHT = 50;
/** Names often differ only at their end, so a long one is shortened in the middle. */
const KEPT_ENDING = 11;

const Row = memo(function Row({ files, top, canRead }: { files: RecordingFiles; top: number; canRead: boolean }) {
  const { id } = files;
  const name = useProject((state) => shortName(state.index.recordings, id));
  const isShown = useRecording((state) => state.id === id);
  const behavior = useView((state) => state.behavior);
  const summary = useProject((state) => state.summaries.get(id));
  const settings = useProject((state) => state.index.settings);
  const { data: facts } = useQuery({ ...factsQuery(files), enabled: canRead && !isShown });
  const isExcluded = useExcluded(files);
  const timing = facts && timingOf(id, facts, settings);
  const problems = [...problemsOf(id, facts, settings), ...(summary?.problem ? [summary.problem] : [])];
  const bouts = summary?.behaviors.find(({ name }) => name === behavior)?.presentBouts ?? 0;
  const labeled = timing?.frames ? Math.min(1, (summary?.labeledFrames ?? 0) / timing.frames) : 0;
  const details = [
    timing?.frames && formatTime(timing.frames / timing.fps, 0),
    facts?.pose && plural(facts.pose.animals.length, 'animal'),
    !files.pose && 'no pose',
  ];
  return (
    <li style={{ transform: `translateY(${top}px)`, height: ROW_HEIGHT }}>
      <button
        className="recording"
        aria-current={isShown}
        title={[id, ...(isExcluded ? ['Excluded from training'] : []), ...problems].join('\n')}
        onClick={() => void showRecording(id)}
      >
        <span className="recording-name">
          <span className="clipped">{name.slice(0, -KEPT_ENDING)}</span>
          <span>{name.slice(-KEPT_ENDING)}</span>
          <span className="grow" />
          {isExcluded && <Ban size={12} className="muted" role="img" aria-label="Excluded from training" />}
          {!files.video && <VideoOff size={12} className="muted" role="img" aria-label="Poses only" />}
          {problems.length > 0 && <TriangleAlert size={13} className="flag" role="img" aria-label="Has a problem" />}
        </span>
        <span className="row muted digits">
          <span className="grow clipped">{details.filter(Boolean).join(' · ')}</span>
          {bouts > 0 && plural(bouts, 'bout')}
        </span>
        <span className="labeled" title={`${Math.round(100 * labeled)}% of the frames have a label`}>
          <span style={{ width: `${100 * labeled}%` }} />
        </span>
      </button>
    </li>
  );
});

function useListed(): { listed: RecordingFiles[]; unchecked: number } {
  const { recordings, settings } = useProject((state) => state.index);
  const { search, filter } = useListing();
  const summaries = useProject((state) => (filter === 'all' ? undefined : state.summaries));
  const isCounting = useProject((state) => !state.isCounted) && (filter === 'labeled' || filter === 'unlabeled');
  const facts = useQueries({ queries: filter === 'problems' ? recordings.map(factsQuery) : [] });
  const found = useMemo(() => {
    const words = comparable(search).split(/\s+/);
    return new Set(recordings.filter(({ id }) => words.every((word) => comparable(id).includes(word))));
  }, [recordings, search]);
  const passes = ({ id }: RecordingFiles, i: number) => {
    if (filter === 'problems')
      return summaries?.get(id)?.problem ?? problemsOf(id, facts[i]?.data, settings).length > 0;
    return filter === 'all' || (filter === 'labeled') === Boolean(summaries?.get(id)?.labeledFrames);
  };
  if (isCounting) return { listed: [], unchecked: recordings.length };
  return {
    listed: recordings.filter((files, i) => found.has(files) && passes(files, i)),
    unchecked: facts.filter(({ isPending }) => isPending).length,
  };
}

function BareVideos() {
  const count = useProject(({ index, session }) =>
    session?.annotator ? 0 : index.recordings.filter(({ pose }) => !pose).length,
  );
  if (count === 0) return null;
  return (
    <CommandButton command="find-poses" look="quiet" className="bare-videos">
      <span className="grow clipped">{plural(count, 'video')} with no pose</span>
      <ChevronRight size={14} />
    </CommandButton>
  );
}

export function RecordingList() {
  const total = useProject((state) => state.index.recordings.length);
  const { search, filter } = useListing();
  const { listed, unchecked } = useListed();
  const shownId = useRecording((state) => state.id);
  // The recording that the user is waiting for is read before the others.
  const canRead = useRecording((state) => Boolean(state.recording));
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualizer({
    count: listed.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
  });
  const shownAt = listed.findIndex(({ id }) => id === shownId);
  useEffect(() => {
    if (shownAt >= 0) rows.scrollToIndex(shownAt);
  }, [rows, shownAt]);
  useEffect(() => {
    useListing.getState().order.current = listed;
  });
  return (
    <nav className="recordings" aria-label="Recordings">
      <header className="row">
        <h2 className="section-title grow">
          Recordings{' '}
          <span className="digits">
            {listed.length < total ? `${formatCount(listed.length)} / ` : ''}
            {formatCount(total)}
          </span>
        </h2>
      </header>
      <div className="row recordings-search">
        <input
          id="recording-search"
          className="grow"
          type="search"
          aria-label="Search recordings"
          placeholder="Search"
          value={search}
          onChange={({ target }) => useListing.setState({ search: target.value })}
          onKeyDown={({ key, currentTarget }) => {
            if (key === 'Enter' && listed.length > 0) void showRecording(listed[0].id);
            if (key === 'Enter' || key === 'Escape') currentTarget.blur();
          }}
        />
        <select
          aria-label="Filter recordings"
          value={filter}
          onChange={({ target }) => useListing.setState({ filter: target.value as Filter })}
        >
          {Object.entries(FILTERS).map(([value, name]) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </select>
      </div>
      {unchecked > 0 && <p className="muted">Checking {plural(unchecked, 'more recording')}…</p>}
      {listed.length === 0 && unchecked === 0 && <p className="muted">No recording matches.</p>}
      <div ref={scroller} className="recordings-scroller">
        <ul style={{ height: rows.getTotalSize() }}>
          {rows.getVirtualItems().map(({ index, start }) => (
            <Row key={listed[index].id} files={listed[index]} top={start} canRead={canRead} />
          ))}
        </ul>
      </div>
      <BareVideos />
    </nav>
  );
}
