import { useVirtualizer } from '@tanstack/react-virtual';
import { Check, ChevronDown, ChevronUp, X } from 'lucide-react';
import { useEffect, useMemo, useRef } from 'react';
import { sameCorrections } from '../../core/labels/corrections.ts';
import { describeSide } from '../../core/team/disputes.ts';
import { formatCount, formatFrames, subjectName } from '../../core/words.ts';
import { CommandButton, Key } from '../commands/CommandButton.tsx';
import { shortName } from '../recordings/listing.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { TaskStatus } from '../tasks/TaskStatus.tsx';
import { refreshTasks, useTask } from '../tasks/use-task.ts';
import { reportError } from '../ui/toasts.ts';
import { adjudicationCommands, type Queued, showDispute, startQueue, useQueue } from './adjudication.ts';
import { ComparisonFields, useComparison } from './comparison.tsx';
import { PanelCommands } from './PanelCommands.tsx';
import { RaterLanes } from './RaterLanes.tsx';

const ROW_HEIGHT = 26;

function Sides({ dispute, raters }: { dispute: Queued; raters: readonly string[] }) {
  const animals = useRecording((state) => state.animals);
  return (
    <div className="sides" role="group" aria-label="This disagreement">
      <p>
        <strong>{dispute.behavior}</strong>, {subjectName(animals, dispute.subject)}
        <span className="muted digits">, {formatFrames(dispute)}</span>
      </p>
      {raters.map((name, i) => (
        <CommandButton key={name} command={`take-side-${i + 1}`}>
          <span className="grow clipped">{name}</span> <span>{describeSide(dispute.sides[i], dispute)}</span>
        </CommandButton>
      ))}
      <CommandButton command="keep-edit">
        <span className="grow">Keep my edit</span>
      </CommandButton>
      <small className="muted">
        To edit, label as usual with <Key of="mark-present" /> and <Key of="mark-absent" />. Frames of it that you leave
        unlabeled become absent.
      </small>
    </div>
  );
}

function DisputeList({ disputes, at }: { disputes: readonly Queued[]; at: number }) {
  const recordings = useProject((state) => state.index.recordings);
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualizer({
    count: disputes.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
  });
  useEffect(() => {
    if (at >= 0) rows.scrollToIndex(at);
  }, [rows, at]);
  return (
    <div ref={scroller} className="team-list disputes">
      <ul aria-label="Disagreements" style={{ height: rows.getTotalSize() }}>
        {rows.getVirtualItems().map(({ index, start }) => {
          const dispute = disputes[index];
          return (
            <li key={index} className="row" aria-current={index === at} style={{ top: start }}>
              <button
                className="row grow"
                title={`${dispute.recording}, ${formatFrames(dispute)}`}
                onClick={() => showDispute(index).catch(reportError)}
              >
                <span className="tick">{dispute.settled && <Check size={13} role="img" aria-label="Settled" />}</span>
                <span className="grow clipped">
                  {dispute.behavior} <span className="muted">{shortName(recordings, dispute.recording)}</span>
                </span>
                <span className="muted digits">{dispute.start}</span>
              </button>
            </li>
          );
        })}
      </ul>
    </div>
  );
}

/** The queue names animals as they are shown, so it is made again after a swap of identities. */
const refreshAfterSwaps = () =>
  useRecording.subscribe((now, before) => {
    const isSwap =
      now.recording && now.pose && before.pose && !sameCorrections(now.labels.corrections, before.labels.corrections);
    if (isSwap) void refreshTasks();
  });

export default function AdjudicationPanel() {
  const task = useTask('listDisputes', useComparison());
  const found = task.progress ? undefined : task.data;
  useEffect(() => found && startQueue(found), [found]);
  useEffect(refreshAfterSwaps, []);
  const { raters, disputes, at } = useQueue();
  const commands = useMemo(() => adjudicationCommands(raters), [raters]);
  const settled = disputes.filter((one) => one.settled).length;
  return (
    <section className="section adjudication" aria-label="Adjudication">
      <PanelCommands commands={commands}>
        <header className="row">
          <h2 className="section-title grow">Adjudication</h2>
          <CommandButton command="previous-dispute" look="quiet" icon={<ChevronUp size={15} />} />
          <CommandButton command="next-dispute" look="quiet" icon={<ChevronDown size={15} />} />
          <CommandButton command="stop-adjudicating" look="quiet" icon={<X size={15} />} />
        </header>
        {at >= 0 && <Sides dispute={disputes[at]} raters={raters} />}
      </PanelCommands>
      <TaskStatus work={task} />
      {found && (
        <p role="status" className="digits">
          {disputes.length === 0
            ? 'No disagreements in the frames that several annotators have covered.'
            : `${formatCount(settled)} of ${formatCount(disputes.length)} settled`}
        </p>
      )}
      {found && settled === disputes.length && (
        <p className="muted">A consensus now adds the frames on which the annotators agree to the project’s labels.</p>
      )}
      <DisputeList disputes={disputes} at={at} />
      {found?.notes.map((note) => (
        <small key={note} className="caution">
          {note}
        </small>
      ))}
      {found?.problems.slice(0, 3).map((problem) => (
        <small key={problem} className="problem">
          {problem}
        </small>
      ))}
      {raters.length > 0 && <RaterLanes raters={raters} />}
      <ComparisonFields />
      <CommandButton command="consensus" look={found && settled === disputes.length ? 'primary' : undefined}>
        Consensus…
      </CommandButton>
    </section>
  );
}
